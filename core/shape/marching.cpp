#include "core/shape/marching.h"

#include "core/base/box_tree.h"
#include "core/base/placed_error.h"
#include "core/spline/curve.h"
#include "core/spline/descent.h"
#include "core/spline/extended_surface.h"
#include "core/spline/local_shape.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// The most that the tangent may turn in one step.
const double mostTurn = radians(5);
/// Of a parameter's range: how far beyond it still counts as on its end.
constexpr double borderSlack = 1e-9;

struct SeedCells {
    std::vector<Vec2> centres;
    std::vector<Box3> boxes;
};

SeedCells seedCells(const Surface& surface) {
    std::array<std::vector<double>, 2> lines;
    for (const Direction d : {U, V}) {
        const int spans = count(surface.breaks(d)) - 1;
        const int parts = roundUp(ratio(surface.degree(d) == 1 ? 6 : 16, spans));
        lines[d] = subdivided(surface.breaks(d), 2 * parts);
    }
    std::vector<Vec3> grid;
    for (const double u : lines[U]) {
        for (const double v : lines[V]) {
            grid.push_back(surface.evaluate({u, v}).value);
        }
    }
    SeedCells cells;
    for (int i = 1; i < count(lines[U]); i += 2) {
        for (int j = 1; j < count(lines[V]); j += 2) {
            const auto at = [&](int di, int dj) {
                return grid[(i + di) * count(lines[V]) + j + dj];
            };
            Box3 box;
            for (int k = 0; k < 9; ++k) {
                box.extend(at(k / 3 - 1, k % 3 - 1));
            }
            const double bulge = (at(-1, 0) + at(1, 0) - 2 * at(0, 0)).norm() +
                                 (at(0, -1) + at(0, 1) - 2 * at(0, 0)).norm();
            cells.centres.emplace_back(lines[U][i], lines[V][j]);
            cells.boxes.push_back(inflated(box, bulge / 4 + 1e-6 * diagonalOf(box)));
        }
    }
    return cells;
}

Box3 boxOfSamples(const Surface& surface) {
    Box3 box;
    for (int k = 0; k < 25; ++k) {
        box.extend(surface
                       .evaluate({surface.range(U).at(ratio(k / 5, 4)),
                                  surface.range(V).at(ratio(k % 5, 4))})
                       .value);
    }
    return box;
}

} // namespace

Marcher::Marcher(const Surface& first, const Surface& second) : surfaces_{&first, &second} {
    low_ << first.domain().min(), second.domain().min();
    high_ << first.domain().max(), second.domain().max();
    const Box3 a = boxOfSamples(first);
    const Box3 b = boxOfSamples(second);
    size_ = std::min(diagonalOf(a), diagonalOf(b));
    precision_ = 1e-13 * (diagonalOf(a.merged(b)) + a.center().norm());
}

std::optional<CommonPoint> Marcher::settle(Vec4 uvs, const Vec4& held) const {
    const Vec4 sizes = high_ - low_;
    for (int iteration = 0; iteration < 12; ++iteration) {
        const SurfaceJet a = surfaces_[0]->evaluate(uvs.head<2>());
        const SurfaceJet b = surfaces_[1]->evaluate(uvs.tail<2>());
        const Vec3 across = a.du.cross(a.dv).normalized().cross(b.du.cross(b.dv).normalized());
        const Vec3 miss = a.value - b.value;
        const Vec3 tangent = across.normalized();
        const Vec4 rates = (Vec4() << stepFor(a, tangent), stepFor(b, tangent)).finished();
        if (!rates.allFinite() || !isRegular(a) || !isRegular(b)) {
            break;
        }
        if (miss.norm() <= precision_) {
            if (across.norm() < 1e-4 && firstExit(uvs, uvs).first < 0) {
                failAt(a.value, "the surfaces touch rather than cross");
            }
            return CommonPoint{uvs, a.value, tangent, rates};
        }
        Eigen::Matrix4d system;
        system.topRows<3>() << a.du, a.dv, -b.du, -b.dv;
        system.row(3) = held.isZero() ? Vec4(tangent.dot(a.du), tangent.dot(a.dv), 0, 0) : held;
        const Vec4 step = system.inverse().leftCols<3>() * miss;
        if (!(step.cwiseQuotient(sizes).norm() < 0.5)) {
            break;
        }
        uvs -= step;
    }
    return std::nullopt;
}

std::pair<int, double> Marcher::firstExit(const Vec4& from, const Vec4& to) const {
    std::pair<int, double> exit{-1, infinity};
    for (int k = 0; k < 4; ++k) {
        const double bound = std::clamp(to[k], low_[k], high_[k]);
        if (std::abs(to[k] - bound) > borderSlack * (high_[k] - low_[k])) {
            const double share = from[k] == to[k] ? 0 : (bound - from[k]) / (to[k] - from[k]);
            exit = share < exit.second ? std::pair(k, std::max(share, 0.0)) : exit;
        }
    }
    return exit;
}

std::optional<CommonPoint> Marcher::advance(const CommonPoint& from, double step) const {
    std::optional<CommonPoint> next = settle(from.uvs + step * from.rates, Vec4::Zero());
    for (int attempt = 0; attempt < 4 && next; ++attempt) {
        const auto [parameter, share] = firstExit(from.uvs, next->uvs);
        if (parameter < 0) {
            return next;
        }
        Vec4 onBorder = from.uvs + share * (next->uvs - from.uvs);
        onBorder[parameter] = std::clamp(next->uvs[parameter], low_[parameter], high_[parameter]);
        next = settle(onBorder, Vec4::Unit(parameter));
    }
    return std::nullopt;
}

std::optional<CommonPoint> Marcher::poleWithin(const CommonPoint& from, double step) const {
    const auto [parameter, share] = firstExit(from.uvs, from.uvs + step * from.rates);
    if (parameter < 0) {
        return std::nullopt;
    }
    CommonPoint pole = from;
    pole.uvs = (from.uvs + share * step * from.rates).cwiseMax(low_).cwiseMin(high_);
    const int side = parameter / 2;
    const SurfaceJet jet = surfaces_[side]->evaluate(pole.uvs.segment<2>(side == 0 ? 0 : 2));
    pole.point = jet.value;
    if (isRegular(jet) ||
        angleBetween(step * from.tangent, pole.point - from.point) > mostTurn / 2) {
        return std::nullopt;
    }
    const Surface& other = *surfaces_[1 - side];
    auto foot = pole.uvs.segment<2>(side == 0 ? 2 : 0);
    foot = descendOnSurface(other, pole.point, foot);
    if ((other.evaluate(foot).value - pole.point).norm() > 1e-7 * size_) {
        return std::nullopt;
    }
    return pole;
}

bool Marcher::passes(const CommonPoint& a, const CommonPoint& b, const CommonPoint& point) const {
    const double slack = 0.03 * (b.point - a.point).norm() + 1e-7 * size_;
    const double share = nearestOnSegment(point.point, a.point, b.point);
    const Vec4 apart = a.uvs + share * (b.uvs - a.uvs) - point.uvs;
    return distanceToSegment(point.point, a.point, b.point) <= slack &&
           apart.cwiseQuotient(high_ - low_).norm() < 0.1 && a.tangent.dot(point.tangent) > 0.9;
}

bool Marcher::follow(Branch& branch, double direction) const {
    double step = size_ / 200;
    while (count(branch) < 100000) {
        const CommonPoint from = branch.back();
        if (const std::optional<CommonPoint> pole = poleWithin(from, 1.5 * direction * step)) {
            branch.push_back(*pole);
            return false;
        }
        const std::optional<CommonPoint> next = advance(from, direction * step);
        const double turn = next ? angleBetween(from.tangent, next->tangent) : infinity;
        if (turn > mostTurn || (next->point - from.point).norm() > 1.5 * step) {
            step /= 2;
            if (step < 1e-9 * size_) {
                failAt(from.point, "the surfaces touch rather than cross, or one has a crease");
            }
            continue;
        }
        const double length = direction * from.tangent.dot(next->point - from.point);
        if (length < 1e-9 * size_) {
            return false;
        }
        if (count(branch) > 8 && passes(from, *next, branch.front())) {
            if ((from.point - branch.front().point).norm() < length / 4) {
                branch.pop_back();
            }
            branch.push_back(branch.front());
            return true;
        }
        branch.push_back(*next);
        step = std::min(size_ / 30, turn < mostTurn / 2 ? 1.5 * step : step);
    }
    failAt(branch.back().point, "the intersection does not come to an end");
}

std::optional<CommonPoint> Marcher::seedNear(const Vec4& start) const {
    std::optional<CommonPoint> seed = settle(start, Vec4::Zero());
    // A short arc that clips a corner, or runs between two seams, is found by its ends.
    for (int attempt = 0; attempt < 3 && seed; ++attempt) {
        const int parameter = firstExit(start, seed->uvs).first;
        if (parameter < 0) {
            return seed;
        }
        seed = settle(seed->uvs.cwiseMax(low_).cwiseMin(high_), Vec4::Unit(parameter));
    }
    return std::nullopt;
}

std::vector<Branch> Marcher::branches() const {
    const SeedCells first = seedCells(*surfaces_[0]);
    const SeedCells second = seedCells(*surfaces_[1]);
    const BoxTree tree(second.boxes);
    std::vector<Branch> found;
    const auto known = [&](const CommonPoint& seed) {
        return std::ranges::any_of(found, [&](const Branch& branch) {
            return std::ranges::adjacent_find(branch, [&](const auto& a, const auto& b) {
                       return passes(a, b, seed);
                   }) != branch.end();
        });
    };
    const auto grow = [&](const std::optional<CommonPoint>& seed) {
        if (!seed || known(*seed)) {
            return;
        }
        Branch branch{*seed};
        if (!follow(branch, 1)) {
            std::ranges::reverse(branch);
            follow(branch, -1);
            std::ranges::reverse(branch);
        }
        if (count(branch) > 2 || (branch.back().point - branch[0].point).norm() > 1e-6 * size_) {
            found.push_back(std::move(branch));
        }
    };
    for (int a = 0; a < count(first.boxes); ++a) {
        for (const int b : tree.overlapping(first.boxes[a])) {
            grow(seedNear((Vec4() << first.centres[a], second.centres[b]).finished()));
        }
    }
    // An arc that ends at a seam goes on beyond it, however soon it meets the next.
    const std::array extended{ExtendedSurface(*surfaces_[0]), ExtendedSurface(*surfaces_[1])};
    for (int end = 0; end < 2 * count(found); ++end) {
        for (int k = 0; k < 4; ++k) {
            CommonPoint beyond = end % 2 == 0 ? found[end / 2].front() : found[end / 2].back();
            const double share = Interval{low_[k], high_[k]}.fraction(beyond.uvs[k]);
            if (extended[k / 2].closed(static_cast<Direction>(k % 2)) &&
                std::abs(share - 0.5) > 0.5 - borderSlack) {
                beyond.uvs[k] = share < 0.5 ? high_[k] : low_[k];
                grow(settle(beyond.uvs, Vec4::Unit(k)));
            }
        }
    }
    return found;
}

CommonPoint Marcher::between(const CommonPoint& a, const CommonPoint& b) const {
    const std::optional<CommonPoint> middle = settle((a.uvs + b.uvs) / 2, Vec4::Zero());
    if (!middle) {
        failAt(a.point, "the surfaces touch rather than cross");
    }
    return *middle;
}

} // namespace selvage
