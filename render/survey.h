#pragma once

#include "core/analysis/deviation.h"
#include "core/analysis/line_bending.h"
#include "render/camera.h"
#include "render/scene.h"

namespace selvage {

/// Values at the nodes of an even grid over a face's domain, for what a shader cannot compute.
struct Field {
    Box2 box;
    int nodes = 0; ///< Each way.
    std::vector<double> values;
};

/// The lights as the view shows them. A zebra's travel with the camera.
LightRig rigFor(const Display& display, const Scene& scene, const Camera& camera);

/// What a display mode needs to know of a scene beyond what the shaders evaluate. It needs no
/// OpenGL, so a worker can make it.
class Survey {
public:
    static const Survey& none();

    /// Shares with this survey whatever has not changed. While `dragging` it samples coarsely, and
    /// keeps the colour scale. Throws an Error if the settings are invalid.
    Survey updated(const Scene& scene, const Display& display, bool dragging = false,
                   Progress& progress = Progress::unwatched()) const;

    /// The automatic range of the colour scale.
    Interval range() const { return range_; }
    const std::vector<Figure>& figures() const { return figures_; }
    /// In the joins mode only. Their faces are those of the scene.
    const std::vector<Join>& joins() const { return joins_; }
    const Join* joinOn(EdgeId edge) const;
    // Each is null where the mode has no use for it.
    std::shared_ptr<const Field> fieldOf(ObjectId face) const;
    std::shared_ptr<const std::vector<LocalShape>> shapesOf(ObjectId mesh) const;
    bool estimatesMeshes() const { return !meshes_.empty(); }

    double directionSpacing() const { return size_ / 50; }
    void forEachDirection(const std::function<void(const LocalShape&)>& visit) const;

private:
    struct Findings {
        FacePtr face;
        bool rough = false;
        std::shared_ptr<const NearestPointFinder> finder;
        std::shared_ptr<const Field> field;
        std::vector<CurvatureSample> samples;
        std::vector<LocalShape> directions;
        LineBending bending;
        FaceValue worst;
    };
    struct MeshFindings {
        ReferenceMeshPtr mesh;
        std::shared_ptr<const std::vector<LocalShape>> shapes;
    };

    void surveyFaces(const Scene& scene, const Survey& old, bool dragging, Progress& progress);
    void examine(const Scene& scene, int face, Findings& findings) const;
    void surveyJoins(const Scene& scene, const Survey& old, Progress& progress);
    void surveyMeshes(const Scene& scene, const Survey& old);
    void chooseRange();
    void sumUp();

    DisplayMode mode_ = DisplayMode::Shaded;
    AnalysisSettings settings_;
    double size_ = 1;
    EntryPtr reference_;
    std::shared_ptr<const Target> target_;
    std::map<ObjectId, std::shared_ptr<Findings>> faces_;
    std::map<ObjectId, MeshFindings> meshes_;
    std::vector<Join> joins_;
    std::vector<std::array<FacePtr, 2>> joinedFaces_;
    std::unordered_map<EdgeId, int> joinIndices_;
    Interval range_{-1, 1};
    std::vector<Figure> figures_;
};

} // namespace selvage
