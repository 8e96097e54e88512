#include "core/mesh/carried_mesh.h"

namespace selvage {
namespace {

bool sameSegments(const FaceBorder& a, const FaceBorder& b) {
    return std::ranges::equal(a, b, [](const BorderVertex& x, const BorderVertex& y) {
        return x.loop == y.loop && x.trim == y.trim && x.segment == y.segment;
    });
}

Box2 boxInDomain(const FaceBorder& border) {
    Box2 box;
    for (const BorderVertex& vertex : border) {
        box.extend(vertex.uv);
    }
    return box;
}

/// Each inner vertex keeps its place in the border's box, and then follows the nearer border
/// vertices, by Shepard's weights.
std::vector<Vec2> carriedUvs(const FaceMesh& mesh, const FaceBorder& border) {
    const Box2 from = boxInDomain(mesh.border);
    const Box2 to = boxInDomain(border);
    const auto sharesIn = [](const Box2& box, const Vec2& uv) -> Vec2 {
        return (uv - box.min()).cwiseQuotient(box.sizes());
    };
    std::vector<Vec2> uvs;
    std::vector<Vec2> places;
    std::vector<Vec2> shifts;
    for (int i = 0; i < count(border); ++i) {
        uvs.push_back(border[i].uv);
        places.push_back(sharesIn(from, mesh.border[i].uv));
        shifts.emplace_back(sharesIn(to, border[i].uv) - places[i]);
    }
    for (const Vec2& uv : std::span(mesh.uvs).subspan(border.size())) {
        const Vec2 place = sharesIn(from, uv);
        Vec3 shift = Vec3::Zero();
        for (int i = 0; i < count(border); ++i) {
            shift += shifts[i].homogeneous() / square((place - places[i]).squaredNorm());
        }
        uvs.emplace_back(to.min() + to.sizes().cwiseProduct(place + shift.hnormalized()));
    }
    return uvs;
}

bool isSound(const FaceMesh& mesh, const Triangle& triangle, const BorderTangents& tangents) {
    const auto onBorder = [&](int side) {
        const int from = triangle[side % 3];
        return from < count(mesh.border) && mesh.border[from].next == triangle[(side + 1) % 3];
    };
    const auto uv = [&](int corner) { return mesh.uvs[triangle[corner % 3]]; };
    for (int side = 0; side < 3; ++side) {
        if (!onBorder(side)) {
            continue;
        }
        const auto& [leaving, entering] = tangents[triangle[side]];
        if ((!onBorder(side + 2) && cross(leaving, uv(side + 2) - uv(side)) < 0) ||
            (!onBorder(side + 1) && cross(entering, uv(side + 2) - uv(side + 1)) < 0)) {
            return false;
        }
    }
    return cross(uv(1) - uv(0), uv(2) - uv(0)) > 0;
}

} // namespace

std::optional<FaceMesh> carriedMesh(const FaceMesh& mesh, const Face& face, FaceBorder border) {
    if (!sameSegments(mesh.border, border)) {
        return std::nullopt;
    }
    FaceMesh carried = mesh;
    carried.uvs = carriedUvs(mesh, border);
    carried.border = std::move(border);
    const BorderTangents tangents = tangentsOf(face, carried.border);
    const bool sound = std::ranges::all_of(carried.triangles, [&](const Triangle& triangle) {
        return isSound(carried, triangle, tangents);
    });
    return sound ? std::optional(std::move(carried)) : std::nullopt;
}

} // namespace selvage
