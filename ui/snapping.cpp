#include "ui/snapping.h"

#include "render/guides.h"
#include "ui/picking.h"
#include "ui/preferences.h"

namespace selvage {
namespace {

// In pixels.
constexpr double pointSnapReach = 9;
constexpr double lineSnapReach = 5;

/// The parameter that halves the length of the polyline through a path's samples.
double halfwayAlong(const std::vector<double>& ts, const std::vector<Vec3>& points) {
    std::vector<double> lengths{0};
    for (int i = 1; i < count(points); ++i) {
        lengths.push_back(lengths.back() + (points[i] - points[i - 1]).norm());
    }
    if (!(lengths.back() > 0)) {
        return ts[0];
    }
    const int i = spanAt(lengths, lengths.back() / 2);
    return std::lerp(ts[i], ts[i + 1],
                     Interval{lengths[i], lengths[i + 1]}.fraction(lengths.back() / 2));
}

} // namespace

double roundedForView(double value, const Camera& camera) {
    const double spacing = gridSpacing(camera);
    const bool onLine =
        snapGrid.on() && std::abs(std::remainder(value, spacing)) < 4 * camera.pixelSize();
    const double step = onLine                              ? spacing
                        : spacing > 40 * camera.pixelSize() ? spacing / 100
                                                            : spacing / 10;
    return step < 1 ? std::round(value / step) / std::round(1 / step) + 0.0
                    : std::round(value / step) * step + 0.0;
}

Snapper::Snapper(Scene scene, std::set<ObjectId> moving)
    : scene_(std::move(scene)), moving_(std::move(moving)) {
    const Model& model = scene_.model();
    std::vector<Box3> boxes;
    for (int i = 0; i < count(model.edges()); ++i) {
        const Edge& edge = model.edges()[i];
        if (std::ranges::none_of(edge.uses, [&](TrimRef use) {
                return moving_.contains(scene_.ownerOf(use.face));
            })) {
            const Box3 chords = boundsOf(scene_.layout().edge(i).points);
            lines_.push_back(
                {{model.faces()[edge.uses[0].face], model.trim(edge.uses[0])}, !edge.free()});
            boxes.push_back(inflated(chords, 0.2 * diagonalOf(chords)));
        }
    }
    for (const auto& [id, entry] : scene_.document().entries()) {
        if (entry->object.hidden) {
            continue;
        }
        for (const CurvePtr& curve :
             moving_.contains(id) ? std::span<const CurvePtr>() : entry->curves) {
            lines_.push_back({{.trim = {.range = curve->domain()}, .curve = curve}, false});
            boxes.push_back(boundsOf(curve->control().points));
        }
        // The nets of other surfaces are not shown, so they would surprise.
        if (entry->object.construction() != nullptr || !entry->curves.empty() ||
            moving_.contains(id)) {
            points_.insert(points_.end(), entry->controlPoints().begin(),
                           entry->controlPoints().end());
        }
    }
    lineTree_ = BoxTree(boxes);
    pointTree_ = BoxTree(std::vector<Box3>(points_.begin(), points_.end()));
}

bool Snapper::isCovered(const Camera& camera, const Vec3& point) const {
    const Ray ray = camera.ray(camera.project(point).value_or(Vec2::Zero()));
    return scene_.castRay(ray).distance <
           ray.direction.dot(point - ray.origin) - 10 * camera.pixelSizeAt(point);
}

std::optional<Snap> Snapper::at(const Camera& camera, const Vec2& pixel,
                                std::span<const Vec3> avoided) const {
    std::optional<Snap> best;
    double least = infinity;
    const auto offer = [&](const Toggle& kind, const Vec3& point, bool mustShow) {
        const bool onLine = &kind == &snapCurves;
        const double miss =
            (camera.project(point).value_or(Vec2::Constant(infinity)) - pixel).norm();
        const double rank = miss + (onLine ? pointSnapReach : 0);
        const auto isIt = [&](const Vec3& other) {
            return (other - point).norm() < 1e-3 * camera.pixelSize();
        };
        if (miss < (onLine ? lineSnapReach : pointSnapReach) && rank < least - 1e-6 && kind.on() &&
            std::ranges::none_of(avoided, isIt) && !(mustShow && isCovered(camera, point))) {
            least = rank;
            best = {point, kind.title};
        }
    };
    const auto nearness = camera.nearness(pixel, pointSnapReach);
    for (const int index : lineTree_.passing(nearness)) {
        const NeighbourPath path(lines_[index].along);
        const std::vector<double> ts = path.samples(48);
        std::vector<Vec3> points(ts.size());
        std::ranges::transform(ts, points.begin(), [&](double t) { return path.point(t); });
        if (const LineHit hit = hitLine(camera, pixel, points); hit.miss < pointSnapReach) {
            const bool joined = lines_[index].joined;
            offer(snapEnds, points.front(), joined);
            offer(snapEnds, points.back(), joined);
            offer(snapMidpoints, path.point(halfwayAlong(ts, points)), joined);
            offer(snapCurves, path.point(path.nearest(hit.point)), joined);
        }
    }
    for (const int index : pointTree_.passing(nearness)) {
        offer(snapControlPoints, points_[index], false);
    }
    const Ray ray = camera.ray(pixel);
    const FaceHit hit = best || !snapSurfaces.on() ? FaceHit() : scene_.castRay(ray);
    if (hit.face >= 0 && !moving_.contains(scene_.ownerOf(hit.face))) {
        best = {scene_.model().faces()[hit.face]->shapeAt(hit.uv).point, snapSurfaces.title};
    }
    return best;
}

} // namespace selvage
