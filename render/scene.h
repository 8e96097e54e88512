#pragma once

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

    const Document& document() const { return document_; }
    const Tessellation& layout() const { return layout_; }
    const Model& model() const { return layout_.model(); }
    ObjectId ownerOf(int face) const { return owners_[face]; }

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
    Document document_;
    std::vector<ObjectId> owners_;
    std::vector<ObjectId> annotated_;
    Tessellation layout_;
    Box3 bounds_;
    Box3 stage_;
    Vec3 origin_ = Vec3::Zero();
    double scale_ = 0; ///< The model's size when the origin and the layout's options were chosen.
};

} // namespace selvage
