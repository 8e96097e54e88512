#include "core/mesh/face_mesh.h"

#include "core/mesh/frontal_refiner.h"

namespace selvage {
namespace {

std::vector<MeshVertex> borderVertices(const Face& face, const FaceBorder& border,
                                       const VertexMaker& maker, std::vector<Segment2>& poles) {
    std::vector<MeshVertex> vertices;
    vertices.reserve(2 * border.size());
    for (const BorderVertex& vertex : border) {
        vertices.push_back(maker.at(vertex.uv));
    }
    for (int i = 0; i < count(border); ++i) {
        if (!border[i].collapsed()) {
            continue;
        }
        const Trim& trim = face.loops[border[i].loop][border[i].trim];
        if (vertices[i].pole < 0) { // Collapsed trims in a row make one pole.
            poles.push_back({border[i].uv, trim.curve->evaluate(trim.range.to).value});
        }
        vertices[i].pole = vertices[border[i].next].pole = count(poles) - 1;
    }
    return vertices;
}

/// Triangulates the border in the domain, stretched to suit the mean metric along it.
Triangulation firstTriangulation(std::vector<MeshVertex> vertices, const FaceBorder& border,
                                 const VertexMaker& maker) {
    Vec2 stretch = Vec2::Constant(1e-150);
    for (const MeshVertex& vertex : vertices) {
        stretch += Vec2(vertex.metric.uu, vertex.metric.vv).cwiseAbs().cwiseSqrt();
    }
    // A power of two keeps points that are in line exactly so.
    stretch = stretch.unaryExpr([](double x) { return std::ldexp(1.0, std::ilogb(x)); });
    std::vector<std::array<double, 2>> points;
    std::vector<int> next;
    for (const BorderVertex& vertex : border) {
        points.push_back({vertex.uv.x() * stretch.x(), vertex.uv.y() * stretch.y()});
        next.push_back(vertex.next);
    }
    HalfEdges halfEdges = triangulatePolygons(points, next);
    for (const auto& [u, v] : std::span(points).subspan(border.size())) {
        vertices.push_back(maker.at({u / stretch.x(), v / stretch.y()}));
    }
    return {std::move(vertices), std::move(halfEdges)};
}

} // namespace

FaceMesh meshFace(const Face& face, FaceBorder border, const MeshOptions& options,
                  const Progress& progress) {
    Box3 box;
    for (const BorderVertex& vertex : border) {
        box.extend(vertex.point);
    }
    const VertexMaker maker(*face.surface, options, std::max(diagonalOf(box), options.distance));
    std::vector<Segment2> poles;
    Triangulation mesh =
        firstTriangulation(borderVertices(face, border, maker, poles), border, maker);
    TriangleError error(*face.surface, std::move(poles), mesh);

    FaceMesh result;
    result.overlongSegments =
        refine({options, diagonalOf(box), maker, mesh, error,
                options.curvedBorder ? tangentsOf(face, border) : BorderTangents()},
               progress);
    result.uvs.reserve(mesh.vertices().size());
    result.points.reserve(mesh.vertices().size());
    result.normals.reserve(mesh.vertices().size());
    for (const MeshVertex& vertex : mesh.vertices()) {
        result.points.push_back(result.uvs.size() < border.size() ? border[result.uvs.size()].point
                                                                  : vertex.point);
        result.bounds.extend(result.points.back());
        result.uvs.push_back(vertex.uv);
        result.normals.emplace_back(vertex.normal.cast<float>());
    }
    result.triangles.reserve(mesh.triangleCount());
    for (int first = 0; first < 3 * mesh.triangleCount(); first += 3) {
        result.triangles.push_back(
            {mesh.originIndex(first), mesh.originIndex(first + 1), mesh.originIndex(first + 2)});
    }
    result.border = std::move(border);
    return result;
}

} // namespace selvage
