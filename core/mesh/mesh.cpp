#include "core/mesh/mesh.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/mesh/float_repair.h"
#include "core/mesh/mesh_repair.h"
#include "core/mesh/mesh_vertex.h"
#include "core/mesh/tessellation.h"

#include <numeric>

namespace selvage {
namespace {

/// From the metric on a coarse grid over the box round the trims. The median ignores poles.
double estimateTriangles(const Face& face, const MeshOptions& options) {
    constexpr int steps = 3;
    const Box2 box = trimBounds(face);
    const VertexMaker maker(*face.surface, options, infinity);
    std::array<double, static_cast<std::size_t>(steps) * steps> densities{};
    for (int i = 0; i < count(densities); ++i) {
        const int row = i / steps;
        const Vec2 fraction = Vec2(row + 0.5, i % steps + 0.5) / steps;
        densities[i] = std::sqrt(std::max(
            0.0, maker.at(box.min() + fraction.cwiseProduct(box.sizes())).metric.determinant()));
    }
    std::ranges::sort(densities);
    return densities[densities.size() / 2] * box.volume() / (std::numbers::sqrt3 / 4);
}

MeshOptions checked(const Model& model, MeshOptions options) {
    if (!(options.distance > 0 && std::isfinite(options.distance))) {
        fail("the mesh tolerance is {}, but must be a positive number", options.distance);
    }
    if (!(options.angle >= 0.1)) {
        fail("the mesh angle is {}, but must be at least 0.1 degrees", options.angle);
    }
    if (!(options.longestEdge > 0)) {
        fail("the longest edge is {}, but must be positive", options.longestEdge);
    }
    options.angle = std::min(options.angle, MeshOptions::widestAngle);

    Box3 box;
    for (int vertex = 0; vertex < model.vertexCount(); ++vertex) {
        box.extend(model.vertexPoint(vertex));
    }
    // The ordinary case is far from any limit, and needs no estimate.
    const double finest = std::min(
        {options.distance * 1e5, options.longestEdge * 300, options.angle >= 2 ? infinity : 0});
    if (finest > diagonalOf(box) && diagonalOf(box) > 0 && !options.wellShaped) {
        return options;
    }

    const double size = 1e4 * defaultMeshDistance(model);
    if (options.wellShaped && std::isinf(options.longestEdge)) {
        options.longestEdge = size / 25;
    }
    if (options.distance < 1e-9 * size) {
        fail("a mesh tolerance of {:g} mm is too fine for a model of {:.4g} mm; the limit is 1e-9 "
             "of its size",
             options.distance, size);
    }
    std::vector<double> estimates(model.faces().size());
    parallelFor(count(estimates), [&](int face) {
        estimates[face] = estimateTriangles(*model.faces()[face], options);
    });
    const double estimate = std::accumulate(estimates.begin(), estimates.end(), 0.0);
    if (estimate > maxTriangles) {
        fail("the mesh would need about {:.1g} triangles, and the limit is {:.0g}; allow a larger "
             "tolerance",
             estimate, maxTriangles);
    }
    return options;
}

/// Numbers positions as the model's vertices, then inner samples of edges, then insides of faces.
Mesh assemble(const Tessellation& tessellation) {
    const Model& model = tessellation.model();
    Mesh mesh;
    for (int vertex = 0; vertex < model.vertexCount(); ++vertex) {
        mesh.positions.push_back(model.vertexPoint(vertex));
    }
    std::vector<int> edgeOffsets;
    for (int edge = 0; edge < count(model.edges()); ++edge) {
        const std::vector<Vec3>& points = tessellation.edge(edge).points;
        edgeOffsets.push_back(count(mesh.positions) - 1);
        mesh.positions.insert(mesh.positions.end(), points.begin() + 1, points.end() - 1);
    }
    std::vector<int> faceOffsets{count(mesh.positions)};
    for (int face = 0; face < count(model.faces()); ++face) {
        faceOffsets.push_back(faceOffsets.back() + count(tessellation.face(face)->points) -
                              count(tessellation.face(face)->border));
    }
    mesh.positions.resize(faceOffsets.back());
    mesh.parts.resize(model.faces().size());

    parallelFor(count(mesh.parts), [&](int face) {
        const FaceMesh& source = *tessellation.face(face);
        MeshPart& part = mesh.parts[face];
        part.positions.reserve(source.points.size());
        for (const BorderVertex& vertex : source.border) {
            const TrimRef ref{face, vertex.loop, vertex.trim};
            const int edge = model.findEdge(model.trim(ref).edge);
            const bool atEnd = vertex.collapsed() || vertex.sample == 0 ||
                               vertex.sample == tessellation.edge(edge).segments();
            part.positions.push_back(atEnd ? model.startVertex(ref)
                                           : edgeOffsets[edge] + vertex.sample);
        }
        for (int position = faceOffsets[face]; position < faceOffsets[face + 1]; ++position) {
            mesh.positions[position] = source.points[part.positions.size()];
            part.positions.push_back(position);
        }
        const bool flipped = model.faces()[face]->flipped;
        part.normals = source.normals;
        for (Eigen::Vector3f& normal : part.normals) {
            normal *= flipped ? -1.0F : 1.0F;
        }
        part.triangles.reserve(source.triangles.size());
        for (const Triangle& triangle : source.triangles) {
            const auto [a, b, c] = part.positionsOf(triangle);
            if (a != b && b != c && c != a) {
                part.triangles.push_back(
                    {triangle[0], triangle[flipped ? 2 : 1], triangle[flipped ? 1 : 2]});
            }
        }
    });
    separateCoincidentEdges(mesh, tessellation, faceOffsets.front());
    return mesh;
}

} // namespace

std::size_t Mesh::triangleCount() const {
    std::size_t total = 0;
    for (const MeshPart& part : parts) {
        total += part.triangles.size();
    }
    return total;
}

std::size_t Mesh::openEdgeCount() const {
    std::vector<std::pair<int, int>> edges;
    edges.reserve(3 * triangleCount());
    for (const MeshPart& part : parts) {
        for (const Triangle& triangle : part.triangles) {
            const Triangle corners = part.positionsOf(triangle);
            for (int i = 0; i < 3; ++i) {
                edges.emplace_back(std::minmax(corners[i], corners[(i + 1) % 3]));
            }
        }
    }
    std::ranges::sort(edges);
    std::size_t open = 0;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        if ((i == 0 || edges[i - 1] != edges[i]) &&
            (i + 1 == edges.size() || edges[i + 1] != edges[i])) {
            ++open;
        }
    }
    return open;
}

Mesh meshModel(const Model& model, const MeshOptions& options, Progress& progress) {
    Mesh mesh = assemble(Tessellation(checked(model, options)).updated(model, progress));
    if (!floatsAreCoarse(mesh, options.distance)) {
        makeSoundInFloat(mesh);
    }
    return mesh;
}

double defaultMeshDistance(const Model& model) {
    const Box3 box = roughBounds(model.faces());
    return std::max(1e-4 * diagonalOf(box), 1e-12);
}

} // namespace selvage
