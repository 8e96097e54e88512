#include "render/scene.h"

#include "core/construct/curves.h"
#include "core/document/extent.h"
#include "core/document/targets.h"
#include "core/spline/polyline.h"

namespace selvage {
namespace {

/// Patches need only be simple enough for their corners to tell the GPU how they bend.
MeshOptions layoutOptions(double size) {
    return {.distance = 5e-3 * size, .angle = 42, .curvedBorder = true};
}

} // namespace

Model Scene::take(const Document& document) {
    Faces faces = document.faces();
    document_ = document;
    owners_ = std::move(faces.owners);
    annotated_.clear();
    for (const auto& [id, entry] : document.entries()) {
        if (entry->annotation && !entry->object.hidden) {
            annotated_.push_back(id);
        }
    }
    return std::move(faces.model);
}

Scene Scene::narrowed(const Document& part) const {
    Scene next{*this};
    next.layout_ = layout_.updated(next.take(part), Progress::unwatched());
    next.faceBounds_ = std::make_shared<const BoxTree>(next.layout_.faceBounds());
    return next;
}

Scene Scene::updated(const Document& document, bool dragging, Progress& progress) const {
    Scene next{*this};
    Model model = next.take(document);
    const Box3 others = dragging ? bounds_ : boundsOfCurvesAndMeshes(document);
    if (!dragging) {
        next.stage_ = boundsOfFaces(model.faces());
        const Box3 rough = others.merged(next.stage_);
        const double size = diagonalOf(rough);
        if (size > 0 && (size > 2 * scale_ || size < scale_ / 2 ||
                         (rough.center() - origin_).norm() > 2 * size)) {
            next.scale_ = size;
            next.origin_ = rough.center();
            next.layout_ = Tessellation(layoutOptions(size));
        }
    }
    next.layout_ = next.layout_.updated(std::move(model), progress,
                                        dragging ? Tessellation::Changed::KeepDomain
                                                 : Tessellation::Changed::Remesh);
    next.faceBounds_ = std::make_shared<const BoxTree>(next.layout_.faceBounds());
    next.bounds_ = dragging ? others : others.merged(next.faceBounds_->bounds());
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
        if (entry->object.hidden || (entry->annotation && !objects.empty())) {
            append(entry->controlPoints());
        }
        if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition)) {
            append((*mesh)->positions);
        }
    }
    return points;
}

} // namespace selvage
