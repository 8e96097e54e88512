#pragma once

#include "core/base/box_tree.h"
#include "core/mesh/face_mesh.h"

#include <map>

namespace selvage {

/// A model's edges sampled once each, and its faces triangulated within those samples.
/// The result does not depend on the number of threads.
class Tessellation {
public:
    /// What an update does with faces that changed and still have the same edges.
    enum class Changed : int {
        Remesh,
        /// Keep their triangles in the domain, where they follow the trims as long as they stay
        /// sound, and leave their points in space out of date.
        KeepTriangles,
    };

    explicit Tessellation(const MeshOptions& options = {}) : options_(options) {}

    /// A tessellation of `model` that shares with this one whatever has not changed.
    Tessellation updated(Model model, Progress& progress, Changed changed = Changed::Remesh) const;

    const Model& model() const { return model_; }
    const MeshOptions& options() const { return options_; }
    const EdgeSamples& edge(int index) const { return *edges_[index]; }
    const std::shared_ptr<const FaceMesh>& face(int index) const { return faces_[index]; }
    BoxTree faceBounds() const;

private:
    /// Edge index to the segments of it that must be halved.
    using Halvings = std::map<int, std::vector<int>>;

    std::shared_ptr<const EdgeSamples> samplesFor(const Edge& edge, const Tessellation& old,
                                                  const std::vector<int>& oldFaces,
                                                  Changed changed) const;
    /// Whether an end of an edge still lies where the samples of the old edge have it.
    bool keepsEnd(const Edge& edge, int end, const Tessellation& old, int oldEdge) const;
    std::vector<int> matchFaces(const Tessellation& old, Changed changed) const;
    bool reuseFace(int face, const Tessellation& old, int oldFace, Changed changed);
    void partTwinChords();
    void meshFaces(std::vector<int> pending, Progress& progress);
    void requestHalving(int face, const FaceBorder& border, const std::vector<int>& vertices,
                        Halvings& halvings) const;
    std::vector<int> halve(const Halvings& halvings);

    MeshOptions options_;
    Model model_;
    SampledEdges edges_;
    std::vector<std::shared_ptr<const FaceMesh>> faces_;
    /// For each face, the version that its mesh and its edges' samples were made for; null
    /// if they were carried along.
    std::vector<FacePtr> meshedFrom_;
};

} // namespace selvage
