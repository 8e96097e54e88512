#include "core/fill/border.h"

#include "core/base/placed_error.h"
#include "core/base/roots.h"

namespace selvage {
namespace {

using PathPtr = std::shared_ptr<const NeighbourPath>;

/// The most that a piece's tangent may differ from its chord.
const double maxSwerve = radians(40);

/// Whether the neighbour changes too abruptly at `t` for one ribbon to pass. A ribbon carries a
/// jump in the neighbour's third derivative inward as a crease; a corner between two does not.
bool breaksSmoothness(const NeighbourPath& path, double t, double step, double reach) {
    std::array<LocalShape, 2> limits;
    std::array<Mat3, 2> rates;
    std::array<Vec3, 2> tangents;
    std::array<Vec3, 2> bends;
    for (const int side : {0, 1}) {
        const double offset = side == 0 ? -step : step;
        const LocalShape near = path.shape(t + offset);
        const LocalShape far = path.shape(t + 2 * offset);
        const CurveJet<3> jet = path.evaluate(t + offset);
        limits[side] = {near.point, (2 * near.normal - far.normal).normalized(),
                        2 * near.curvature - far.curvature};
        rates[side] = (far.curvature - near.curvature) / (offset * jet.d1.norm());
        tangents[side] = jet.d1 - offset * jet.d2;
        bends[side] = jet.d1.cross(jet.d2) / std::pow(jet.d1.norm(), 3);
    }
    if (angleBetween(tangents[0], tangents[1]) > 1e-6) {
        return true;
    }
    if (!path.neighbour().face) {
        return (bends[0] - bends[1]).norm() * reach > 1e-3;
    }
    return angleBetween(limits[0].normal, limits[1].normal) > 1e-7 ||
           (limits[0].curvature - limits[1].curvature).norm() * reach > 1e-6 ||
           (rates[0] - rates[1]).norm() * square(reach) > 1e-3;
}

std::vector<double> smoothStretches(const NeighbourPath& path, double reach) {
    const std::vector<double>& breaks = path.breaks();
    std::vector<double> cuts{breaks.front()};
    const double shortest = 1e-4 * (breaks.back() - breaks.front());
    for (int i = 1; i + 1 < count(breaks); ++i) {
        if (std::min(breaks[i] - cuts.back(), breaks.back() - breaks[i]) < shortest) {
            continue;
        }
        const double room =
            std::max(shortest, std::min(breaks[i] - breaks[i - 1], breaks[i + 1] - breaks[i]));
        if (breaksSmoothness(path, breaks[i], 1e-5 * room, reach)) {
            cuts.push_back(breaks[i]);
        }
    }
    cuts.push_back(breaks.back());
    if (path.neighbour().wayRound().length() < 0) {
        std::ranges::reverse(cuts);
    }
    return cuts;
}

bool bendsLittle(const NeighbourPath& path, Interval range, double longest) {
    const Vec3 chord = path.point(range.to) - path.point(range.from);
    if (chord.norm() > longest) {
        return false;
    }
    constexpr int steps = 12;
    for (int i = 0; i <= steps; ++i) {
        const Vec3 tangent =
            range.length() * path.evaluate(range.at(0.001 + 0.998 * ratio(i, steps))).d1;
        if (!(tangent.dot(chord) > std::cos(maxSwerve) * tangent.norm() * chord.norm())) {
            return false;
        }
    }
    return true;
}

void addHalved(const PathPtr& path, int side, Interval range, double longest, int depth,
               Border& border) {
    if (bendsLittle(*path, range, longest)) {
        border.emplace_back(path, side, range);
        return;
    }
    if (depth == 0) {
        failAt(path->point(range.from), "the border turns back on itself");
    }
    addHalved(path, side, {range.from, range.at(0.5)}, longest, depth - 1, border);
    addHalved(path, side, {range.at(0.5), range.to}, longest, depth - 1, border);
}

} // namespace

BorderPiece::BorderPiece(std::shared_ptr<const NeighbourPath> path, int side, Interval range)
    : path_(std::move(path)), range_(range), start_(path_->point(range.from)), side_(side) {
    const Vec3 chord = path_->point(range.to) - start_;
    gradient_ = chord / chord.squaredNorm();
}

BorderPoint BorderPiece::at(double p) const {
    const auto beyond = [&](double t) {
        const CurveJet<3> jet = path_->evaluate(t);
        return ValueAndSlope{chordParameter(jet.value) - p, gradient_.dot(jet.d1)};
    };
    const double t = p <= 0 || p >= 1 ? range_.at(p) : findRoot(beyond, range_, range_.at(p));
    // At an end, take directions from just inside: the neighbour may break or stand still there.
    const double inside = p <= 0 || p >= 1 ? range_.at(std::clamp(p, 1e-10, 1 - 1e-10)) : t;
    const Vec3 tangent = path_->tangent(inside);
    return {path_->point(t), tangent / gradient_.dot(tangent), path_->shape(inside)};
}

std::vector<double> BorderPiece::breaks() const {
    std::vector<double> result{0};
    for (const double t : breaksWithin(path_->breaks(), range_)) {
        const double p = chordParameter(path_->point(t));
        if (p > result.back() + 1e-6 && p < 1 - 1e-6) {
            result.push_back(p);
        }
    }
    result.push_back(1);
    return result;
}

Border cutBorder(std::span<const Neighbour> neighbours, double longestShare) {
    std::vector<PathPtr> paths;
    double perimeter = 0;
    for (const Neighbour& neighbour : neighbours) {
        paths.push_back(std::make_shared<const NeighbourPath>(neighbour));
        perimeter += paths.back()->roughLength();
    }
    if (!(perimeter > 0)) {
        fail("the border has no length");
    }
    Border border;
    for (int i = 0; i < count(paths); ++i) {
        const std::vector<double> cuts = smoothStretches(*paths[i], perimeter / 20);
        for (int k = 0; k + 1 < count(cuts); ++k) {
            addHalved(paths[i], i, {cuts[k], cuts[k + 1]}, longestShare * perimeter, 12, border);
        }
    }
    return border;
}

int nextInLoop(const Border& border, int piece) {
    const auto inLoop = [&](const BorderPiece& other) {
        return other.neighbour().loop == border[piece].neighbour().loop;
    };
    return piece + 1 < count(border) && inLoop(border[piece + 1])
               ? piece + 1
               : static_cast<int>(std::ranges::find_if(border, inLoop) - border.begin());
}

void requireClosed(const Border& border) {
    double perimeter = 0;
    for (const BorderPiece& piece : border) {
        perimeter += piece.chordLength();
    }
    for (int i = 0; i < count(border); ++i) {
        const Vec3 end = border[i].at(1).point;
        const double gap = (border[nextInLoop(border, i)].at(0).point - end).norm();
        if (gap > widestCornerGap * perimeter) {
            failAt(end, "the border is open by {:.3g} mm", gap);
        }
    }
}

} // namespace selvage
