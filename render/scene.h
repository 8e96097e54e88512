#pragma once

#include "core/base/box_tree.h"
#include "core/mesh/ray_cast.h"
#include "core/mesh/tessellation.h"
#include "render/display.h"

namespace selvage {

/// A document prepared for drawing and picking: each face's domain is cut into a few triangular
/// patches, which the GPU refines for the view. It needs no OpenGL, so a worker can build it.
class Scene {
public:
    /// Shares with this scene whatever has not changed. While `dragging`, reshaped surfaces keep
    /// their patches, and only their control data go to the GPU.
    Scene updated(const Document& document, bool dragging = false,
                  Progress& progress = Progress::unwatched()) const;

    /// A part of this scene's document, under the same bounds, origin and lights.
    Scene narrowed(const Document& part) const;

    const Document& document() const { return document_; }
    const Tessellation& layout() const { return layout_; }
    const Model& model() const { return layout_.model(); }
    ObjectId ownerOf(int face) const { return owners_[face]; }

    /// During a drag, faces are met where they were.
    FaceHit castRay(const Ray& ray) const { return selvage::castRay(layout_, *faceBounds_, ray); }

    /// The objects that show an annotation.
    const std::vector<ObjectId>& annotated() const { return annotated_; }
    /// Empty for an empty scene.
    const Box3& bounds() const { return bounds_; }
    /// The box round which the lights stand. It is the one that a script's commands take.
    const Box3& stage() const { return stage_; }
    /// Subtracted before positions are narrowed to float. It changes only with the model's scale.
    const Vec3& origin() const { return origin_; }

    /// Points on the given objects, or on all if none is given, for fitting a view.
    std::vector<Vec3> outline(const std::set<ObjectId>& objects = {}) const;

private:
    using RoughBounds = std::unordered_map<FacePtr, Box3>;

    /// A scene of `document` in this one's place, and the model that is yet to be laid out.
    std::pair<Scene, Model> successor(const Document& document) const;
    void findStage(const Model& model);

    Document document_;
    std::vector<ObjectId> owners_;
    std::vector<ObjectId> annotated_;
    Tessellation layout_;
    std::shared_ptr<const BoxTree> faceBounds_ = std::make_shared<const BoxTree>();
    std::shared_ptr<const RoughBounds> roughBounds_ = std::make_shared<const RoughBounds>();
    Box3 bounds_;
    Box3 stage_;
    Vec3 origin_ = Vec3::Zero();
    double scale_ = 0; ///< The model's size when the origin and the layout's options were chosen.
};

} // namespace selvage
