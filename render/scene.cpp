#include "render/scene.h"

#include "core/construct/curves.h"
#include "core/document/extent.h"
#include "core/spline/polyline.h"

namespace selvage {
namespace {

/// Patches need only be simple enough for their corners to tell the GPU how they bend.
MeshOptions layoutOptions(double size) {
    return {.distance = 5e-3 * size, .angle = 42, .curvedBorder = true};
}

} // namespace

Scene Scene::updated(const Document& document, bool dragging, Progress& progress) const {
    Faces faces = document.faces();
    Scene next{*this};
    next.document_ = document;
    next.owners_ = std::move(faces.owners);
    const Box3 others = dragging ? bounds_ : boundsOfCurvesAndMeshes(document);
    if (!dragging) {
        Box3 rough = others;
        for (const FacePtr& face : faces.model.faces()) {
            rough.extend(roughBounds(*face));
        }
        const double size = diagonalOf(rough);
        if (size > 0 && (size > 2 * scale_ || size < scale_ / 2 ||
                         (rough.center() - origin_).norm() > 2 * size)) {
            next.scale_ = size;
            next.origin_ = rough.center();
            next.layout_ = Tessellation(layoutOptions(size));
        }
    }
    next.layout_ = next.layout_.updated(std::move(faces.model), progress,
                                        dragging ? Tessellation::Changed::KeepDomain
                                                 : Tessellation::Changed::Remesh);
    next.bounds_ = others;
    for (int face = 0; face < count(next.owners_) && !dragging; ++face) {
        next.bounds_.extend(next.layout_.face(face)->bounds);
    }
    return next;
}

std::vector<Vec3> Scene::outline(const std::set<ObjectId>& objects) const {
    const auto wanted = [&](ObjectId id) { return objects.empty() || objects.contains(id); };
    std::vector<Vec3> points;
    const auto append = [&](std::span<const Vec3> more) {
        points.insert(points.end(), more.begin(), more.end());
    };
    for (int face = 0; face < count(owners_); ++face) {
        if (wanted(owners_[face])) {
            append(layout_.face(face)->points);
        }
    }
    for (const auto& [id, entry] : document_.entries()) {
        if (!wanted(id) || (objects.empty() && entry->object.hidden)) {
            continue;
        }
        for (const CurvePtr& curve : entry->curves) {
            append(
                polylineOf(*curve, [size = sizeOf(*curve)](const Box3&) { return 0.002 * size; }));
        }
        if (entry->object.hidden) {
            append(entry->controlPoints());
        }
        if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition)) {
            append((*mesh)->positions);
        }
    }
    return points;
}

Interval Scene::curvatureRange(DisplayMode mode) const {
    std::vector<std::pair<double, double>> valuesAndAreas;
    double total = 0;
    for (int face = 0; face < count(owners_); ++face) {
        const FaceMesh& mesh = *layout_.face(face);
        for (const auto& [a, b, c] : mesh.triangles) {
            const LocalShape shape =
                model().faces()[face]->shapeAt((mesh.uvs[a] + mesh.uvs[b] + mesh.uvs[c]) / 3);
            const double area =
                (mesh.points[b] - mesh.points[a]).cross(mesh.points[c] - mesh.points[a]).norm();
            valuesAndAreas.emplace_back(
                mode == DisplayMode::Gaussian ? shape.gaussian() : shape.mean(), area);
            total += area;
        }
    }
    std::ranges::sort(valuesAndAreas);
    Interval range{0, 0};
    double below = 0;
    for (const auto& [value, area] : valuesAndAreas) {
        if (below <= 0.02 * total) {
            range.from = value;
        }
        if (below <= 0.98 * total) {
            range.to = value;
        }
        below += area;
    }
    // A constant curvature must come out as one colour, not as magnified round-off.
    const double unit = std::pow(scale_ > 0 ? scale_ : 1, mode == DisplayMode::Gaussian ? -2 : -1);
    const double half = std::max({range.length() / 2, 0.1 * std::abs(range.at(0.5)), 0.01 * unit});
    return {range.at(0.5) - half, range.at(0.5) + half};
}

} // namespace selvage
