#include "core/fill/border.h"

#include "core/base/roots.h"

namespace selvage {
namespace {

/// The most that a piece's tangent may differ from its chord.
const double maxSwerve = radians(40);

Interval wayRound(const Neighbour& neighbour) {
    return neighbour.againstTrim ? neighbour.trim.range.reversed() : neighbour.trim.range;
}

/// Whether the neighbour changes too abruptly at `t` for one ribbon to pass. A ribbon carries a
/// jump in the neighbour's third derivative inward as a crease; a corner between two does not.
bool breaksSmoothness(const TrimPath& path, double t, double step, double reach) {
    std::array<LocalShape, 2> limits;
    std::array<Mat3, 2> rates;
    std::array<Vec3, 2> tangents;
    for (const int side : {0, 1}) {
        const double offset = side == 0 ? -step : step;
        const LocalShape near = path.shape(t + offset);
        const LocalShape far = path.shape(t + 2 * offset);
        const CurveJet<3> jet = path.evaluate(t + offset);
        limits[side] = {near.point, (2 * near.normal - far.normal).normalized(),
                        2 * near.curvature - far.curvature};
        rates[side] = (far.curvature - near.curvature) / (offset * jet.d1.norm());
        tangents[side] = jet.d1 - offset * jet.d2;
    }
    return angleBetween(tangents[0], tangents[1]) > 1e-6 ||
           angleBetween(limits[0].normal, limits[1].normal) > 1e-7 ||
           (limits[0].curvature - limits[1].curvature).norm() * reach > 1e-6 ||
           (rates[0] - rates[1]).norm() * square(reach) > 1e-3;
}

std::vector<double> smoothStretches(const Neighbour& neighbour, double reach) {
    const TrimPath path(*neighbour.face, neighbour.trim);
    const std::vector<double> breaks = path.breaks();
    std::vector<double> cuts{breaks.front()};
    const double shortest = 1e-4 * std::abs(path.range().length());
    for (int i = 1; i + 1 < count(breaks); ++i) {
        if (std::min(std::abs(breaks[i] - cuts.back()), std::abs(breaks.back() - breaks[i])) <
            shortest) {
            continue;
        }
        const double room = std::max(shortest, std::min(std::abs(breaks[i] - breaks[i - 1]),
                                                        std::abs(breaks[i + 1] - breaks[i])));
        if (breaksSmoothness(path, breaks[i], 1e-5 * room, reach)) {
            cuts.push_back(breaks[i]);
        }
    }
    cuts.push_back(breaks.back());
    if (neighbour.againstTrim) {
        std::ranges::reverse(cuts);
    }
    return cuts;
}

bool bendsLittle(const TrimPath& path, Interval range, double longest) {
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

void addHalved(const Neighbour& neighbour, int index, Interval range, double longest, int depth,
               Border& border) {
    const TrimPath path(*neighbour.face, neighbour.trim);
    if (bendsLittle(path, range, longest)) {
        border.emplace_back(neighbour, index, range);
        return;
    }
    if (depth == 0) {
        const Vec3 at = path.point(range.from);
        fail("the border turns back on itself near {:.6g},{:.6g},{:.6g}", at.x(), at.y(), at.z());
    }
    addHalved(neighbour, index, {range.from, range.at(0.5)}, longest, depth - 1, border);
    addHalved(neighbour, index, {range.at(0.5), range.to}, longest, depth - 1, border);
}

void requireClosed(std::span<const Neighbour> neighbours, double perimeter) {
    if (neighbours.empty() || !(perimeter > 0)) {
        fail("the hole has no border");
    }
    for (int i = 0; i < count(neighbours); ++i) {
        const Neighbour& a = neighbours[i];
        const Neighbour& b = neighbours[(i + 1) % neighbours.size()];
        const Vec3 end = TrimPath(*a.face, a.trim).point(wayRound(a).to);
        const double gap = (TrimPath(*b.face, b.trim).point(wayRound(b).from) - end).norm();
        if (gap > 1e-3 * perimeter) {
            fail("the border is open by {:.3g} mm at {:.6g},{:.6g},{:.6g}", gap, end.x(), end.y(),
                 end.z());
        }
    }
}

} // namespace

BorderPiece::BorderPiece(const Neighbour& neighbour, int neighbourIndex, Interval range)
    : path_(*neighbour.face, neighbour.trim), range_(range), start_(path_.point(range.from)),
      neighbour_(neighbourIndex), continuity_(neighbour.continuity),
      againstTrim_(neighbour.againstTrim) {
    const Vec3 chord = path_.point(range.to) - start_;
    gradient_ = chord / chord.squaredNorm();
}

BorderPoint BorderPiece::at(double p) const {
    const auto beyond = [&](double t) {
        const CurveJet<3> jet = path_.evaluate(t);
        return ValueAndSlope{chordParameter(jet.value) - p, gradient_.dot(jet.d1)};
    };
    const double t = p <= 0 || p >= 1 ? range_.at(p) : findRoot(beyond, range_, range_.at(p));
    // At an end, take directions from just inside: the neighbour may break or stand still there.
    const double inside = p <= 0 || p >= 1 ? range_.at(std::clamp(p, 1e-10, 1 - 1e-10)) : t;
    const Vec3 tangent = path_.evaluate(inside).d1;
    const LocalShape shape = path_.shape(inside);
    return {path_.point(t), tangent / gradient_.dot(tangent),
            againstTrim_ ? shape : shape.flipped()};
}

std::vector<double> BorderPiece::breaks() const {
    std::vector<double> all = path_.breaks();
    std::ranges::sort(all);
    std::vector<double> result{0};
    for (const double t : breaksWithin(all, range_)) {
        const double p = chordParameter(path_.point(t));
        if (p > result.back() + 1e-6 && p < 1 - 1e-6) {
            result.push_back(p);
        }
    }
    result.push_back(1);
    return result;
}

Border cutBorder(std::span<const Neighbour> neighbours, double longestShare) {
    double perimeter = 0;
    for (const Neighbour& neighbour : neighbours) {
        perimeter += TrimPath(*neighbour.face, neighbour.trim).roughLength();
    }
    requireClosed(neighbours, perimeter);
    Border border;
    for (int i = 0; i < count(neighbours); ++i) {
        const std::vector<double> cuts = smoothStretches(neighbours[i], perimeter / 20);
        for (int k = 0; k + 1 < count(cuts); ++k) {
            addHalved(neighbours[i], i, {cuts[k], cuts[k + 1]}, longestShare * perimeter, 12,
                      border);
        }
    }
    return border;
}

} // namespace selvage
