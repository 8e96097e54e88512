#include "core/fill/unfolding.h"

#include "core/spline/curve_fit.h"

namespace selvage {
namespace {

/// The search takes cubic time.
constexpr int mostCorners = 150;

/// A corner of the polygon that stands in for the loop.
struct LoopCorner {
    Vec3 point;
    Vec3 normal;   ///< Zero where the side leaves it open.
    double length; ///< Along the loop.
    Vec2 uv = Vec2::Zero();
};

/// Small, plump triangles that face as the neighbours do cost least.
double triangleCost(const LoopCorner& a, const LoopCorner& b, const LoopCorner& c) {
    const Vec3 area = (b.point - a.point).cross(c.point - a.point);
    double cost = area.norm();
    for (const LoopCorner* corner : {&a, &b, &c}) {
        cost += corner->normal.squaredNorm() * area.norm() - corner->normal.dot(area);
    }
    return cost + 0.05 * (a.point - c.point).squaredNorm();
}

/// For corners i < k, the third corner of the best triangle on their diagonal.
Eigen::MatrixXi cheapestTriangles(std::span<const LoopCorner> corners) {
    const int size = count(corners);
    Eigen::MatrixXd costs = Eigen::MatrixXd::Zero(size, size);
    Eigen::MatrixXi thirds = Eigen::MatrixXi::Zero(size, size);
    for (int reach = 2; reach < size; ++reach) {
        for (int i = 0, k = reach; k < size; ++i, ++k) {
            std::pair<double, int> best{infinity, i + 1};
            for (int j = i + 1; j < k; ++j) {
                if (const double rest = costs(i, j) + costs(j, k); rest < best.first) {
                    best = std::min(best,
                                    {rest + triangleCost(corners[i], corners[j], corners[k]), j});
                }
            }
            std::tie(costs(i, k), thirds(i, k)) = best;
        }
    }
    return thirds;
}

void openOut(std::span<LoopCorner> corners, const Eigen::MatrixXi& thirds, int i, int k) {
    if (k - i < 2) {
        return;
    }
    const int j = thirds(i, k);
    const Vec3 along = (corners[k].point - corners[i].point).normalized();
    const Vec3 toThird = corners[j].point - corners[i].point;
    const Vec2 flatAlong = (corners[k].uv - corners[i].uv).normalized();
    corners[j].uv = corners[i].uv + along.dot(toThird) * flatAlong -
                    along.cross(toThird).norm() * turnedLeft(flatAlong);
    openOut(corners, thirds, i, j);
    openOut(corners, thirds, j, k);
}

/// Within `tolerance` of the corners, if a spline with a few of them in each span can be.
NurbsCurve2 smoothThrough(std::span<const LoopCorner> corners, double tolerance) {
    std::vector<double> lengths;
    std::vector<Vec2> uvs;
    for (const LoopCorner& corner : corners) {
        lengths.push_back(corner.length);
        uvs.push_back(corner.uv);
    }
    const int degree = std::min(4, count(corners) - 1);
    for (int spans = 1;; spans *= 2) {
        std::vector<double> breaks;
        for (int i = 0; i <= spans; ++i) {
            breaks.push_back(lengths[i * (count(corners) - 1) / spans]);
        }
        NurbsCurve2 curve = fitCurve<2>(Basis::clamped(degree, breaks), lengths, uvs);
        if (4 * spans + degree > count(corners) ||
            std::ranges::all_of(corners, [&](const LoopCorner& corner) {
                return (curve.evaluate(corner.length).value - corner.uv).norm() < tolerance;
            })) {
            return curve;
        }
    }
}

} // namespace

void unfoldTriangles(FlatBorder& flat) {
    int total = 0;
    for (const FlatSide& side : flat.sides) {
        total += count(side.samples);
    }
    const int stride = roundUp(ratio(total, mostCorners));
    std::vector<LoopCorner> corners;
    std::vector<int> firstCorners;
    std::vector<std::vector<double>> lengths;
    for (const FlatSide& side : flat.sides) {
        firstCorners.push_back(count(corners));
        std::vector<double>& along =
            lengths.emplace_back(1, lengths.empty() ? 0 : lengths.back().back());
        for (int i = 0; i + 1 < count(side.samples); ++i) {
            const BorderPoint& at = side.samples[i].border;
            if (i == 0 || (i % stride == 0 && i + stride / 2 + 1 < count(side.samples))) {
                corners.push_back(
                    {at.point, side.continuity > Continuity::G0 ? at.shape.normal : Vec3::Zero(),
                     along.back()});
            }
            along.push_back(along.back() + (side.samples[i + 1].border.point - at.point).norm());
        }
    }
    firstCorners.push_back(count(corners));
    corners.back().uv = {(corners.back().point - corners.front().point).norm(), 0};
    openOut(corners, cheapestTriangles(corners), 0, count(corners) - 1);
    corners.push_back(corners.front());
    corners.back().length = lengths.back().back();

    Polygon outline;
    std::ranges::transform(corners, std::back_inserter(outline), &LoopCorner::uv);
    const double tolerance = 0.1 * signedArea(outline) / corners.back().length;
    // The triangles leave the outline jagged, so sides that meet smoothly share one smooth curve.
    for (int first = 0, last = 0; first < count(flat.sides); first = ++last) {
        while (last + 1 < count(flat.sides) &&
               meetSmoothly(flat.sides[last], flat.sides[last + 1])) {
            ++last;
        }
        const NurbsCurve2 curve = smoothThrough(
            std::span(corners).first(firstCorners[last + 1] + 1).subspan(firstCorners[first]),
            tolerance);
        for (int side = first; side <= last; ++side) {
            for (int i = 0; FlatSample & sample : flat.sides[side].samples) {
                const CurveJet<2> jet = curve.evaluate(lengths[side][i++]);
                sample.uv = jet.value;
                sample.inward = turnedLeft(jet.d1).normalized();
            }
        }
    }
}

} // namespace selvage
