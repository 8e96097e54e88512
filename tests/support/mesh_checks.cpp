#include "tests/support/mesh_checks.h"

#include "core/shape/trim_region.h"

#include <map>
#include <ostream>

namespace selvage::test {
namespace {

MeshFaults faultsOf(const std::vector<Vec3>& positions, std::vector<Triangle> triangles) {
    MeshFaults faults;
    std::vector<std::pair<int, int>> edges;
    for (Triangle& triangle : triangles) {
        const auto [a, b, c] = triangle;
        edges.insert(edges.end(), {{a, b}, {b, c}, {c, a}});
        if ((positions[b] - positions[a]).cross(positions[c] - positions[a]) == Vec3::Zero()) {
            ++faults.zeroAreas;
        }
        std::ranges::sort(triangle);
    }
    std::ranges::sort(edges);
    std::ranges::sort(triangles);
    for (int i = 0; i < count(edges); ++i) {
        if (i > 0 && edges[i] == edges[i - 1]) {
            ++faults.overusedEdges;
        }
        if (!std::ranges::binary_search(edges, std::pair(edges[i].second, edges[i].first))) {
            ++faults.openEdges;
        }
    }
    faults.duplicates = count(std::ranges::unique(triangles));
    return faults;
}

double distanceToTriangle(const Vec3& p, const std::array<Vec3, 3>& corners) {
    const Vec3 normal = (corners[1] - corners[0]).cross(corners[2] - corners[0]);
    bool over = normal != Vec3::Zero();
    double toSides = infinity;
    for (int i = 0; i < 3; ++i) {
        const Vec3& next = corners[(i + 1) % 3];
        over = over && normal.dot((next - corners[i]).cross(p - corners[i])) >= 0;
        toSides = std::min(toSides, distanceToSegment(p, corners[i], next));
    }
    return over ? std::abs(normal.normalized().dot(p - corners[0])) : toSides;
}

} // namespace

std::ostream& operator<<(std::ostream& out, const MeshFaults& faults) {
    return out << faults.openEdges << " open, " << faults.overusedEdges << " overused, "
               << faults.zeroAreas << " without area, " << faults.duplicates << " duplicates";
}

std::vector<Triangle> trianglesOf(const Mesh& mesh) {
    std::vector<Triangle> triangles;
    for (const MeshPart& part : mesh.parts) {
        for (const Triangle& triangle : part.triangles) {
            triangles.push_back(part.positionsOf(triangle));
        }
    }
    return triangles;
}

MeshFaults faultsByIndex(const Mesh& mesh) {
    return faultsOf(mesh.positions, trianglesOf(mesh));
}

MeshFaults faultsInFloat(const Mesh& mesh) {
    std::vector<Triangle> triangles = trianglesOf(mesh);
    std::vector<Vec3> positions;
    std::map<std::array<float, 3>, int> merged;
    for (Triangle& triangle : triangles) {
        for (int& corner : triangle) {
            const Eigen::Vector3f p = mesh.positions[corner].cast<float>();
            const auto [entry, isNew] = merged.try_emplace({p.x(), p.y(), p.z()}, count(positions));
            if (isNew) {
                positions.emplace_back(entry->first[0], entry->first[1], entry->first[2]);
            }
            corner = entry->second;
        }
    }
    return faultsOf(positions, std::move(triangles));
}

double areaOf(const Mesh& mesh) {
    const std::vector<Vec3>& p = mesh.positions;
    double area = 0;
    for (const auto& [a, b, c] : trianglesOf(mesh)) {
        area += (p[b] - p[a]).cross(p[c] - p[a]).norm() / 2;
    }
    return area;
}

double volumeOf(const Mesh& mesh) {
    const std::vector<Vec3>& p = mesh.positions;
    double volume = 0;
    for (const auto& [a, b, c] : trianglesOf(mesh)) {
        volume += (p[a] - p[0]).dot((p[b] - p[a]).cross(p[c] - p[a])) / 6;
    }
    return volume;
}

DistanceToMesh::DistanceToMesh(const Mesh& mesh) {
    std::vector<Box3> boxes;
    for (const auto& [a, b, c] : trianglesOf(mesh)) {
        triangles_.push_back({mesh.positions[a], mesh.positions[b], mesh.positions[c]});
        boxes.push_back(
            Box3(mesh.positions[a]).extend(mesh.positions[b]).extend(mesh.positions[c]));
    }
    tree_ = BoxTree(boxes);
}

double DistanceToMesh::operator()(const Vec3& point) const {
    double least = infinity;
    tree_.minimise([&](const Box3& box) { return box.exteriorDistance(point); },
                   [&](int triangle) {
                       return least =
                                  std::min(least, distanceToTriangle(point, triangles_[triangle]));
                   });
    return least;
}

double deviationOf(const Model& model, const Mesh& mesh, int pointsPerFace) {
    const DistanceToMesh distance(mesh);
    double worst = 0;
    for (int index = 0; index < count(model.faces()); ++index) {
        const Face& face = *model.faces()[index];
        const TrimRegion region(face);
        const Box2 box = trimBounds(face);
        for (int i = 0; i < pointsPerFace; ++i) {
            const Vec2 scatter(std::fmod(0.5 + i * 0.7548776662466927, 1),
                               std::fmod(0.5 + i * 0.5698402909980532, 1));
            const Vec2 uv = box.min() + scatter.cwiseProduct(box.sizes());
            if (region.contains(uv)) {
                worst = std::max(worst, distance(face.surface->evaluate(uv).value));
            }
        }
        forEachTrim(model, index, [&](TrimRef ref, const Trim&) {
            for (const double t : model.path(ref).samples(pointsPerFace / 20)) {
                worst = std::max(worst, distance(model.path(ref).point(t)));
            }
        });
    }
    return worst;
}

} // namespace selvage::test
