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

std::pair<Scene, Model> Scene::successor(const Document& document) const {
    Faces faces = document.faces();
    Scene next;
    next.document_ = document;
    next.owners_ = std::move(faces.owners);
    for (const auto& [id, entry] : document.entries()) {
        if (entry->annotation && !entry->object.hidden) {
            next.annotated_.push_back(id);
        }
    }
    next.roughBounds_ = roughBounds_;
    next.bounds_ = bounds_;
    next.stage_ = stage_;
    next.origin_ = origin_;
    next.scale_ = scale_;
    return {std::move(next), std::move(faces.model)};
}

void Scene::findStage(const Model& model) {
    RoughBounds boxes(model.faces().size());
    stage_.setEmpty();
    for (const FacePtr& face : model.faces()) {
        const auto known = roughBounds_->find(face);
        stage_.extend(boxes[face] =
                          known == roughBounds_->end() ? roughBounds(*face) : known->second);
    }
    roughBounds_ = std::make_shared<const RoughBounds>(std::move(boxes));
}

Scene Scene::narrowed(const Document& part) const {
    auto [next, model] = successor(part);
    next.layout_ = layout_.updated(std::move(model), Progress::unwatched());
    next.faceBounds_ = std::make_shared<const BoxTree>(next.layout_.faceBounds());
    return std::move(next);
}

Scene Scene::updated(const Document& document, bool dragging, Progress& progress) const {
    auto [next, model] = successor(document);
    const Box3 others = dragging ? bounds_ : boundsOfCurvesAndMeshes(document);
    std::optional<Tessellation> rescaled;
    if (!dragging) {
        next.findStage(model);
        const Box3 rough = others.merged(next.stage_);
        const double size = diagonalOf(rough);
        if (size > 0 && (size > 2 * scale_ || size < scale_ / 2 ||
                         (rough.center() - origin_).norm() > 2 * size)) {
            next.scale_ = size;
            next.origin_ = rough.center();
            rescaled.emplace(layoutOptions(size));
        }
    }
    next.layout_ = (rescaled ? *rescaled : layout_)
                       .updated(std::move(model), progress,
                                dragging ? Tessellation::Changed::KeepTriangles
                                         : Tessellation::Changed::Remesh);
    next.faceBounds_ = std::make_shared<const BoxTree>(next.layout_.faceBounds());
    next.bounds_ = dragging ? others : others.merged(next.faceBounds_->bounds());
    return std::move(next);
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
