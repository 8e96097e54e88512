#pragma once

#include "render/camera.h"
#include "render/survey.h"
#include "render/texel_pool.h"

namespace selvage {

/// Ranges of vertices for one glMultiDrawArrays.
class DrawList {
public:
    void add(int first, int size);
    bool empty() const { return firsts_.empty(); }
    void draw(int verticesPerPatch) const;

private:
    std::vector<GLint> firsts_;
    std::vector<GLsizei> sizes_;
};

/// A scene's copy on the GPU. An update uploads only what has changed.
class SceneBuffers {
public:
    /// A run of segments along one edge or curve.
    struct Stroke {
        ObjectId owner;
        EdgeId edge; ///< `noEdge` for a curve.
        bool leads;  ///< Each edge has a stroke in each of its faces; one of them leads.
        bool free;
        int first;
        int size;
    };

    struct Reference {
        ReferenceMeshPtr mesh;
        GlVertexArray array;
        GlBuffer positions;
        GlBuffer triangles;
        GlBuffer curvatures;
        std::shared_ptr<const std::vector<LocalShape>> shapes; ///< That those came from.
    };

    void update(const Scene& scene, const Survey& survey, const Camera& camera, const Marks& marks);

    const TexelPool& pool() const { return pool_; }
    const DrawList& patches(bool abc) const { return abc ? abcPatches_ : nurbsPatches_; }
    const std::vector<Stroke>& strokes() const { return strokes_; }
    const std::map<ObjectId, Reference>& references() const { return references_; }

    /// The object whose face record lies at `address`.
    ObjectId ownerOfRecord(int address) const;
    /// How many faces have had their patches uploaded, as opposed to their control data.
    int patchUploads() const { return patchUploads_; }

    static Colour colourOf(const Scene& scene, const Marks& marks, ObjectId id);

private:
    struct Slot {
        TexelPool::Block header;
        TexelPool::Block surface;
        TexelPool::Block segments;
        TexelPool::Block patches;
        TexelPool::Block field;
        std::array<Texel, 4> headerTexels{Texel::Zero(), Texel::Zero(), Texel::Zero(),
                                          Texel::Zero()};
        // What the blocks were made from.
        FacePtr face;
        std::shared_ptr<const FaceMesh> mesh;
        std::shared_ptr<const Field> values;
        std::vector<CurvePtr> curves;
        Camera camera;
        int curveSegments = 0;
    };

    void dropWhatIsGone(const Scene& scene);
    std::vector<bool> staleBorders(const Scene& scene);
    void updateFace(const Scene& scene, int face, bool staleBorder, const Colour& colour,
                    const std::shared_ptr<const Field>& field);
    void listFace(const Scene& scene, int face);
    void updateCurves(ObjectId id, const std::vector<CurvePtr>& curves, const Camera& camera);
    void updateReference(ObjectId id, const ReferenceMeshPtr& mesh,
                         const std::shared_ptr<const std::vector<LocalShape>>& shapes);

    TexelPool pool_;
    Vec3 origin_ = Vec3::Zero();
    std::map<ObjectId, Slot> slots_;
    std::map<ObjectId, Reference> references_;
    DrawList nurbsPatches_;
    DrawList abcPatches_;
    std::vector<Stroke> strokes_;
    int patchUploads_ = 0;
};

} // namespace selvage
