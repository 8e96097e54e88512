#include "ui/picking.h"

#include "core/spline/polyline.h"
#include "ui/preferences.h"

namespace selvage {
namespace {

constexpr double pointReach = 8;
constexpr double lineReach = 4;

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

double depthOfLines(const Camera& camera, const Vec2& pixel, const Entry& entry) {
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
    return depth;
}

double depthOfMesh(const Camera& camera, const Vec2& pixel, const ReferenceMesh& mesh,
                   std::span<const int> parts) {
    const Ray ray = camera.ray(pixel);
    const std::vector<Vec3>& p = mesh.positions;
    double depth = infinity;
    for (const int part : parts) {
        if (!mesh.triangles.empty()) {
            const auto& [a, b, c] = mesh.triangles[part];
            depth = std::min(depth, hitTriangle(ray, p[a], p[b], p[c]));
        } else if (const double along = ray.direction.dot(p[part] - ray.origin);
                   along > ray.start) {
            depth = std::min(depth, along);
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

bool isSelectable(const Entry& entry) {
    const Toggle& kind = entry.face             ? pickSurfaces
                         : entry.object.mesh()  ? pickMeshes
                         : entry.curves.empty() ? pickAnnotations
                                                : pickCurves;
    return !entry.object.locked && !entry.object.hidden && kind.on();
}

bool Picker::accepts(ObjectId id) const {
    return !selecting || isSelectable(scene.document().at(id));
}

std::optional<PointRef> Picker::pointAt(const Vec2& pixel) const {
    std::optional<PointRef> best;
    double least = pointReach;
    for (const PointRef point :
         pointsWithin({pixel.array() - pointReach, pixel.array() + pointReach})) {
        const Vec3& place = scene.document().at(point.object).controlPoints()[point.index];
        const double distance = (camera.project(place).value_or(pixel) - pixel).norm();
        if (distance < least) {
            least = distance;
            best = point;
        }
    }
    return best;
}

Pick Picker::pick(const Vec2& pixel) const {
    Pick best{.point = pointAt(pixel)};
    if (best.point) {
        return best;
    }
    double least = infinity;
    const auto offer = [&](double depth, const Pick& pick) {
        if (depth < least) {
            least = depth;
            best = pick;
        }
    };
    if (const FaceHit hit = scene.castRay(camera.ray(pixel));
        hit.face >= 0 && accepts(scene.ownerOf(hit.face))) {
        offer(hit.distance, {.object = scene.ownerOf(hit.face)});
    }
    const PickIndex::BoxTest nearness = camera.nearness(pixel, 2 * lineReach);
    for (const ObjectId id : index.objectsPassing(nearness)) {
        if (scene.document().contains(id) && accepts(id)) {
            const Entry& entry = scene.document().at(id);
            const ReferenceMeshPtr mesh = entry.object.mesh();
            offer(mesh ? depthOfMesh(camera, pixel, *mesh, index.partsPassing(mesh, nearness))
                       : depthOfLines(camera, pixel, entry),
                  {.object = id});
        }
    }
    const bool onShownCurve = best.object && shown.contains(*best.object) &&
                              !scene.document().at(*best.object).curves.empty();
    for (const int item :
         selecting&& pickHoles.on() ? index.holesPassing(nearness) : std::vector<int>()) {
        const HoleOutline& hole = index.holes()[item];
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
        const Entry& entry = scene.document().at(id);
        if (entry.object.locked || !pickPoints.on()) {
            continue;
        }
        const std::span<const Vec3> points = entry.controlPoints();
        const std::vector<bool> visible = entry.shownPoints();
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
    if (const FaceHit hit = scene.castRay(camera.ray(box.center())); hit.face >= 0) {
        found.insert(scene.ownerOf(hit.face));
    }
    std::erase_if(found, [&](ObjectId id) { return !accepts(id); });
    return found;
}

} // namespace selvage
