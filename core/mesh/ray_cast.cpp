#include "core/mesh/ray_cast.h"

#include "core/base/box_tree.h"
#include "core/mesh/tessellation.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

/// A ray that only grazes the surface keeps the triangle's distance.
FaceHit onSurface(const Surface& surface, const Ray& ray, FaceHit hit) {
    for (int step = 0; step < 3; ++step) {
        hit.uv = descendOnSurface(surface, ray.at(hit.distance), hit.uv);
        const LocalShape shape = shapeAt(surface, hit.uv);
        const double approach = shape.normal.dot(ray.direction);
        if (std::abs(approach) < 0.1) {
            break;
        }
        hit.distance = shape.normal.dot(shape.point - ray.origin) / approach;
    }
    return hit;
}

} // namespace

double hitTriangle(const Ray& ray, const Vec3& a, const Vec3& b, const Vec3& c) {
    const Vec3 normal = (b - a).cross(c - a);
    const double t = normal.dot(a - ray.origin) / normal.dot(ray.direction);
    const Vec3 hit = ray.at(t);
    const double slack = -1e-9 * normal.squaredNorm();
    const bool inside = normal.dot((b - a).cross(hit - a)) > slack &&
                        normal.dot((c - b).cross(hit - b)) > slack &&
                        normal.dot((a - c).cross(hit - c)) > slack;
    return inside && t > ray.start ? t : infinity;
}

FaceHit castRay(const Tessellation& tessellation, const BoxTree& faceBounds, const Ray& ray) {
    FaceHit first;
    for (const int face : faceBounds.passing([&](const Box3& box) { return ray.nears(box); })) {
        const FaceMesh& mesh = *tessellation.face(face);
        for (const auto& [a, b, c] : mesh.triangles) {
            const double distance =
                hitTriangle(ray, mesh.points[a], mesh.points[b], mesh.points[c]);
            if (distance < first.distance) {
                first = {face, distance, (mesh.uvs[a] + mesh.uvs[b] + mesh.uvs[c]) / 3};
            }
        }
    }
    return first.face < 0
               ? first
               : onSurface(*tessellation.model().faces()[first.face]->surface, ray, first);
}

} // namespace selvage
