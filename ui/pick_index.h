#pragma once

#include "render/camera.h"
#include "render/scene.h"

namespace selvage {

/// A loop of free edges, as the pointer meets it.
struct HoleOutline {
    std::set<EdgeId> edges;
    std::vector<Vec3> points;
    Vec3 near; ///< A point by which the fill command finds this loop.
    Vec3 centre;
    Vec3 axis;
    /// False for the outer border of a sheet, which only its edges pick.
    bool opening = true;
};

/// Box trees over what a scene shows beside its faces, for which it has a tree of its own.
class PickIndex {
public:
    PickIndex() = default;
    /// Takes the trees of unchanged meshes from `earlier`.
    PickIndex(const Scene& scene, const PickIndex& earlier);

    using BoxTest = std::function<bool(const Box3&)>;

    const std::vector<HoleOutline>& holes() const { return holes_; }
    std::vector<int> holesPassing(const BoxTest& test) const { return holeTree_.passing(test); }
    /// Curves, meshes and annotations.
    std::vector<ObjectId> objectsPassing(const BoxTest& test) const;
    /// A mesh's triangles, or without any its points.
    std::vector<int> partsPassing(const ReferenceMeshPtr& mesh, const BoxTest& test) const {
        return meshes_.contains(mesh) ? meshes_.at(mesh)->passing(test) : std::vector<int>();
    }

private:
    std::vector<HoleOutline> holes_;
    BoxTree holeTree_;
    std::vector<ObjectId> objects_;
    BoxTree objectTree_;
    std::map<ReferenceMeshPtr, std::shared_ptr<const BoxTree>> meshes_;
};

} // namespace selvage
