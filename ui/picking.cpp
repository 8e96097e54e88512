#include "ui/picking.h"

#include "core/shape/holes.h"
#include "core/spline/polyline.h"

namespace selvage {
namespace {

constexpr double pointReach = 8;
constexpr double lineReach = 4;

HoleOutline outlineOf(const Model& model, const Hole& hole) {
    HoleOutline outline{.centre = Vec3::Zero(), .axis = Vec3::Zero()};
    Vec3 facing = Vec3::Zero();
    for (const HoleSide& side : hole) {
        const TrimPath path = model.path(side.trim);
        const Interval range = side.againstTrim ? path.range().reversed() : path.range();
        outline.edges.insert(model.trim(side.trim).edge);
        outline.near = path.point(range.at(0.5));
        constexpr int steps = 24;
        for (int i = 0; i < steps; ++i) {
            const LocalShape shape = path.shape(range.at(ratio(i, steps)));
            outline.points.push_back(shape.point);
            facing += side.againstTrim ? shape.normal : Vec3(-shape.normal);
        }
    }
    const std::vector<Vec3>& points = outline.points;
    for (int i = 0; i < count(points); ++i) {
        outline.centre += points[i] / count(points);
        outline.axis += (points[i] - points[0]).cross(points[(i + 1) % points.size()] - points[0]);
    }
    outline.axis.normalize();
    outline.opening = outline.axis.dot(facing) > -0.3 * count(points);
    return outline;
}

/// Empty if part of it lies behind the eye.
Polygon projected(const Camera& camera, std::span<const Vec3> points) {
    Polygon polygon;
    for (const Vec3& point : points) {
        const std::optional<Vec2> pixel = camera.project(point);
        if (!pixel) {
            return {};
        }
        polygon.push_back(*pixel);
    }
    return polygon;
}

/// How far along the pointer's ray a polyline is, if it passes within reach; else infinity.
/// Lines count as a little nearer than they are, so that they win over the faces they lie on.
double depthOfLine(const Camera& camera, const Vec2& pixel, std::span<const Vec3> points,
                   bool closed) {
    const LineHit hit = hitLine(camera, pixel, points, closed);
    const Ray ray = camera.ray(pixel);
    return hit.miss > lineReach
               ? infinity
               : ray.direction.dot(hit.point - ray.origin) - 5 * lineReach * camera.pixelSize();
}

double depthOfHole(const Camera& camera, const Vec2& pixel, const HoleOutline& hole) {
    const Ray ray = camera.ray(pixel);
    const bool inside = hole.opening && encloses(projected(camera, hole.points), pixel);
    const double through = hole.axis.dot(hole.centre - ray.origin) / hole.axis.dot(ray.direction);
    return std::min(depthOfLine(camera, pixel, hole.points, true),
                    inside && through > ray.start ? through : infinity);
}

std::vector<Vec3> samplesOf(const NurbsCurve3& curve, const Camera& camera) {
    return polylineOf(curve, [&](const Box3& hull) { return camera.leastPixelSize(hull); });
}

double depthOfCurveOrMesh(const Camera& camera, const Vec2& pixel, const Entry& entry) {
    double depth = infinity;
    for (const CurvePtr& curve : entry.curves) {
        depth = std::min(depth, depthOfLine(camera, pixel, samplesOf(*curve, camera), false));
    }
    for (const Annotation::Line& line : entry.annotation ? std::span(entry.annotation->lines)
                                                         : std::span<const Annotation::Line>()) {
        if (line.role == Annotation::Role::Tooth || line.role == Annotation::Role::Guide ||
            line.role == Annotation::Role::Handle) {
            continue;
        }
        if (line.points.size() > 1) { // A curve wins over a constraint that is drawn along it.
            depth = std::min(depth, depthOfLine(camera, pixel, line.points, false) +
                                        lineReach * camera.pixelSize());
        } else if (hitLine(camera, pixel, line.points, true).miss <= lineReach) {
            return -std::numeric_limits<double>::max(); // Dots are drawn over everything.
        }
    }
    if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry.object.definition)) {
        const Ray ray = camera.ray(pixel);
        const std::vector<Vec3>& p = (*mesh)->positions;
        for (const Vec3& point :
             (*mesh)->triangles.empty() ? std::span(p) : std::span<const Vec3>()) {
            const double along = ray.direction.dot(point - ray.origin);
            if (along > ray.start &&
                (ray.at(along) - point).norm() < 2 * lineReach * camera.pixelSize()) {
                depth = std::min(depth, along);
            }
        }
        for (const auto& [a, b, c] : (*mesh)->triangles) {
            depth = std::min(depth, hitTriangle(ray, p[a], p[b], p[c]));
        }
    }
    return depth;
}

} // namespace

LineHit hitLine(const Camera& camera, const Vec2& pixel, std::span<const Vec3> points,
                bool closed) {
    const Polygon line = projected(camera, points);
    const Vec3 forward = camera.ray(pixel).direction;
    LineHit best;
    for (int i = 0; i + (closed ? 0 : 1) < count(line); ++i) {
        const int next = (i + 1) % count(line);
        const LineHit hit{distanceToSegment(pixel, line[i], line[next]),
                          points[i] + nearestOnSegment(pixel, line[i], line[next]) *
                                          (points[next] - points[i])};
        // Where a line passes the pointer twice, the nearer pass counts.
        const bool bothNear = std::max(hit.miss, best.miss) <= lineReach;
        if (bothNear ? forward.dot(hit.point - best.point) < 0 : hit.miss < best.miss) {
            best = hit;
        }
    }
    return best;
}

std::vector<HoleOutline> holeOutlines(const Scene& scene) {
    std::vector<HoleOutline> outlines;
    for (const Hole& hole : HoleFinder(scene.model()).all()) {
        outlines.push_back(outlineOf(scene.model(), hole));
    }
    return outlines;
}

Pick Picker::pick(const Vec2& pixel, const std::vector<HoleOutline>& holes) const {
    Pick best;
    double least = pointReach;
    for (const PointRef point :
         pointsWithin({pixel.array() - pointReach, pixel.array() + pointReach})) {
        const Vec3& place = scene.document().at(point.object).controlPoints()[point.index];
        const double distance = (camera.project(place).value_or(pixel) - pixel).norm();
        if (distance < least) {
            least = distance;
            best = {.point = point};
        }
    }
    if (best.point) {
        return best;
    }

    least = infinity;
    const auto offer = [&](double depth, const Pick& pick) {
        if (depth < least) {
            least = depth;
            best = pick;
        }
    };
    if (const FaceHit hit = castRay(scene.layout(), camera.ray(pixel)); hit.face >= 0) {
        offer(hit.distance, {.object = scene.ownerOf(hit.face)});
    }
    for (const auto& [id, entry] : scene.document().entries()) {
        if (!entry->object.hidden) {
            offer(depthOfCurveOrMesh(camera, pixel, *entry), {.object = id});
        }
    }
    const bool onShownCurve = best.object && shown.contains(*best.object) &&
                              !scene.document().at(*best.object).curves.empty();
    for (const HoleOutline& hole : holes) {
        // A curve wins over the edge that was made from it, until it is selected.
        offer(depthOfHole(camera, pixel, hole) +
                  (onShownCurve ? -1 : 1) * lineReach * camera.pixelSize(),
              {.hole = &hole});
    }
    return best;
}

std::set<PointRef> Picker::pointsWithin(const Box2& box) const {
    std::set<PointRef> found;
    for (const ObjectId id : shown) {
        const std::span<const Vec3> points = scene.document().at(id).controlPoints();
        const std::vector<bool> visible = scene.document().at(id).shownPoints();
        for (int i = 0; i < count(points); ++i) {
            if (const std::optional<Vec2> pixel = camera.project(points[i]);
                visible[i] && pixel && box.contains(*pixel)) {
                found.insert({id, i});
            }
        }
    }
    return found;
}

std::set<ObjectId> Picker::objectsWithin(const Box2& box) const {
    std::set<ObjectId> found;
    const auto offer = [&](ObjectId id, std::span<const Vec3> points) {
        if (std::ranges::any_of(projected(camera, points),
                                [&](const Vec2& pixel) { return box.contains(pixel); })) {
            found.insert(id);
        }
    };
    for (int face = 0; face < count(scene.model().faces()); ++face) {
        offer(scene.ownerOf(face), scene.layout().face(face)->points);
    }
    for (const auto& [id, entry] : scene.document().entries()) {
        if (entry->object.hidden) {
            continue;
        }
        for (const CurvePtr& curve : entry->curves) {
            offer(id, samplesOf(*curve, camera));
        }
        if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition)) {
            offer(id, (*mesh)->positions);
        }
    }
    // A box can lie wholly inside one large triangle.
    if (const FaceHit hit = castRay(scene.layout(), camera.ray(box.center())); hit.face >= 0) {
        found.insert(scene.ownerOf(hit.face));
    }
    return found;
}

} // namespace selvage
