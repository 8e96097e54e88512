#include "core/fill/guides.h"

#include "core/base/placed_error.h"
#include "core/shape/nearest_point.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

constexpr int samplesAlongGuide = 240;
/// Against the energy. A curve's is for each cell of its length; more would make the spline ring.
constexpr double pointWeight = 1e8;
constexpr double curveWeight = 1e5;

std::vector<Vec3> pointsAlong(const NurbsCurve3& curve) {
    std::vector<Vec3> points;
    for (const double t :
         subdivided(curve.breaks(), roundUp(ratio(samplesAlongGuide, curve.basis().spans())))) {
        points.push_back(curve.evaluate(t).value);
    }
    return points;
}

class FootFinder {
public:
    FootFinder(const GridSpline& spline, const OutlineIndex& outline) : surface_(spline.surface()) {
        for (int cell = 0; cell < spline.grid.cellCount(); ++cell) {
            if (const Vec2 uv = spline.grid.uvOf({cell, {0.5, 0.5}});
                outline.depth(uv, spline.grid.cell) > -0.5 * spline.grid.cell) {
                seeds_.emplace_back(uv, surface_.evaluate(uv).value);
            }
        }
    }

    Vec2 footOf(const Vec3& point) const {
        const auto nearest = std::ranges::min_element(
            seeds_, {}, [&](const auto& seed) { return (seed.second - point).squaredNorm(); });
        return descendOnSurface(surface_, point, nearest->first);
    }

private:
    NurbsSurface surface_;
    std::vector<std::pair<Vec2, Vec3>> seeds_;
};

} // namespace

std::vector<Wish> guideWishes(const FillGuides& guides, const GridSpline& unguided,
                              const Outline& outline) {
    const OutlineIndex index(outline);
    const FootFinder finder(unguided, index);
    const double cell = unguided.grid.cell;
    std::vector<Wish> wishes;
    for (const Vec3& point : guides.points) {
        wishes.push_back({finder.footOf(point), Vec2::Zero(), 0, point, pointWeight});
        if (!index.encloses(wishes.back().uv)) {
            failAt(point, "a guide point does not lie over the hole");
        }
    }
    for (const auto& curve : guides.curves) {
        const std::vector<Vec3> points = pointsAlong(*curve);
        const std::size_t before = wishes.size();
        for (int i = 0; i < count(points); ++i) {
            const Vec2 uv = finder.footOf(points[i]);
            const double length =
                (points[std::min(i + 1, count(points) - 1)] - points[std::max(i - 1, 0)]).norm() /
                2;
            // At the border the neighbours decide.
            if (const double depth = index.depth(uv, cell) / cell; depth > 0) {
                wishes.push_back(
                    {uv, Vec2::Zero(), 0, points[i], curveWeight * square(depth) * length / cell});
            }
        }
        if (wishes.size() == before) {
            failAt(points[points.size() / 2], "a guide curve does not pass over the hole");
        }
    }
    return wishes;
}

GuideMiss worstMiss(const FillGuides& guides, const FacePtr& face) {
    const NearestPointFinder finder({face});
    GuideMiss worst;
    const auto include = [&](const Vec3& point, bool mayLeaveHole) {
        const FacePoint foot = finder.nearest(point);
        const LocalShape shape = face->shapeAt(foot.uv);
        const bool over = std::abs(shape.normal.dot(point - shape.point)) > 0.999 * foot.distance;
        if (foot.distance > worst.distance && (over || !mayLeaveHole)) {
            worst = {foot.distance, point};
        }
    };
    for (const Vec3& point : guides.points) {
        include(point, false);
    }
    for (const auto& curve : guides.curves) {
        for (const Vec3& point : pointsAlong(*curve)) {
            include(point, true);
        }
    }
    return worst;
}

} // namespace selvage
