#include "render/scene_buffers.h"

#include "core/abc/abc_surface.h"
#include "render/face_records.h"
#include "render/program.h"

namespace selvage {
namespace {

constexpr Colour surfaceColour{186, 192, 200};
constexpr Colour fillColour{150, 190, 214};
constexpr Colour referenceColour{176, 164, 146};
constexpr Colour selectedColour{255, 196, 92};

Colour mixed(const Colour& a, const Colour& b, double share) {
    Colour result{};
    for (int i = 0; i < 3; ++i) {
        result[i] =
            static_cast<std::uint8_t>(std::lround(std::lerp(1.0 * a[i], 1.0 * b[i], share)));
    }
    return result;
}

std::vector<Texel> fieldTexels(const Field& field, const ParameterFrame& frame) {
    std::vector<Texel> texels{(Vec4() << frame.toShader(field.box.min()),
                               (field.nodes - 1) * frame.unit.cwiseQuotient(field.box.sizes()))
                                  .finished()
                                  .cast<float>()};
    for (const double value : field.values) {
        texels.emplace_back(static_cast<float>(value), 0, 0, 0);
    }
    return texels;
}

float asFloat(int address) {
    return static_cast<float>(address);
}

} // namespace

void DrawList::add(int first, int size) {
    if (!empty() && firsts_.back() + sizes_.back() == first) {
        sizes_.back() += size;
    } else if (size > 0) {
        firsts_.push_back(first);
        sizes_.push_back(size);
    }
}

void DrawList::draw(int verticesPerPatch) const {
    glPatchParameteri(GL_PATCH_VERTICES, verticesPerPatch);
    glMultiDrawArrays(GL_PATCHES, firsts_.data(), sizes_.data(), count(firsts_));
}

Colour SceneBuffers::colourOf(const Scene& scene, const Marks& marks, ObjectId id) {
    const Object& object = scene.document().at(id).object;
    Colour colour = object.colour.value_or(object.isFill() ? fillColour : surfaceColour);
    if (std::holds_alternative<ReferenceMeshPtr>(object.definition)) {
        colour = object.colour.value_or(referenceColour);
    }
    if (marks.objects.contains(id) || marks.picked.contains(id)) {
        colour = mixed(colour, selectedColour, 0.4);
    }
    return marks.hoveredObject == id ? mixed(colour, {255, 255, 255}, 0.2) : colour;
}

void SceneBuffers::update(const Scene& scene, const Survey& survey, const Camera& camera,
                          const Marks& marks) {
    dropWhatIsGone(scene);
    nurbsPatches_ = abcPatches_ = {};
    strokes_.clear();
    const std::vector<bool> stale = staleBorders(scene);
    for (int face = 0; face < count(stale); ++face) {
        updateFace(scene, face, stale[face], colourOf(scene, marks, scene.ownerOf(face)),
                   survey.fieldOf(scene.ownerOf(face)));
        if (!marks.omitted.contains(scene.ownerOf(face))) {
            listFace(scene, face);
        }
    }
    for (const auto& [id, entry] : scene.document().entries()) {
        // A hidden curve shows while it is selected, so that it can be edited.
        if (!entry->curves.empty() && !marks.omitted.contains(id) &&
            (!entry->object.hidden || marks.objects.contains(id))) {
            updateCurves(id, entry->curves, camera);
        }
        const auto* mesh = std::get_if<ReferenceMeshPtr>(&entry->object.definition);
        if (mesh != nullptr && !entry->object.hidden) {
            updateReference(id, *mesh, survey.shapesOf(id));
        }
    }
}

void SceneBuffers::dropWhatIsGone(const Scene& scene) {
    const bool originMoved = std::exchange(origin_, scene.origin()) != scene.origin();
    const auto& entries = scene.document().entries();
    std::erase_if(references_, [&](const auto& item) {
        return originMoved || !entries.contains(item.first) ||
               entries.at(item.first)->object.hidden ||
               !std::holds_alternative<ReferenceMeshPtr>(entries.at(item.first)->object.definition);
    });
    for (auto item = slots_.begin(); item != slots_.end();) {
        if (!originMoved && entries.contains(item->first)) {
            ++item;
            continue;
        }
        Slot& slot = item->second;
        for (TexelPool::Block* block :
             {&slot.header, &slot.surface, &slot.segments, &slot.patches, &slot.field}) {
            pool_.release(*block);
        }
        item = slots_.erase(item);
    }
}

/// A face's border depends on every face that shares a vertex with it.
std::vector<bool> SceneBuffers::staleBorders(const Scene& scene) {
    const Model& model = scene.model();
    std::vector<bool> movedVertices(model.vertexCount());
    std::vector<bool> stale(model.faces().size());
    for (int face = 0; face < count(stale); ++face) {
        const Slot& slot = slots_[scene.ownerOf(face)];
        if (slot.face != model.faces()[face] || slot.mesh != scene.layout().face(face)) {
            forEachTrim(model, face, [&](TrimRef ref, const Trim&) {
                movedVertices[model.startVertex(ref)] = true;
            });
        }
    }
    for (int face = 0; face < count(stale); ++face) {
        forEachTrim(model, face, [&](TrimRef ref, const Trim&) {
            stale[face] = stale[face] || movedVertices[model.startVertex(ref)];
        });
    }
    return stale;
}

void SceneBuffers::updateFace(const Scene& scene, int face, bool staleBorder, const Colour& colour,
                              const std::shared_ptr<const Field>& field) {
    Slot& slot = slots_[scene.ownerOf(face)];
    const FacePtr& current = scene.model().faces()[face];
    const std::shared_ptr<const FaceMesh>& mesh = scene.layout().face(face);
    std::array<Texel, 4> header = slot.headerTexels;
    pool_.reserve(slot.header, count(header));
    if (slot.face != current) {
        const Texel offset = (Vec4() << mesh->bounds.center() - origin_, current->flipped ? -1 : 1)
                                 .finished()
                                 .cast<float>();
        const SurfaceRecord record =
            surfaceRecord(*current->surface, origin_ + offset.head<3>().cast<double>());
        pool_.write(slot.surface, record.texels);
        header[0] = {asFloat(slot.surface.at), header[0].y(),
                     asFloat(slot.surface.at + record.sidesAt), asFloat(record.sides)};
        header[1] = offset;
        slot.face = current;
        slot.curves.clear();
    }
    if (staleBorder) {
        pool_.write(slot.segments, borderSegments(scene.layout(), face, origin_));
        header[0].y() = asFloat(slot.segments.at);
    }
    if (slot.mesh != mesh) {
        pool_.write(slot.patches, patchCorners(scene.layout(), face, slot.header.at));
        slot.mesh = mesh;
        ++patchUploads_;
    }
    if (field && std::exchange(slot.values, field) != field) {
        pool_.write(slot.field, fieldTexels(*field, ParameterFrame::of(*current->surface)));
    }
    header[3] << asFloat(field ? slot.field.at : 0), asFloat(field ? field->nodes : 0), 0, 0;
    header[2] << channelsOf(colour), static_cast<float>(AbcSurface::baseWeight);
    if (header != slot.headerTexels) {
        slot.headerTexels = header;
        pool_.write(slot.header, header);
    }
}

void SceneBuffers::listFace(const Scene& scene, int face) {
    const Model& model = scene.model();
    const Slot& slot = slots_.at(scene.ownerOf(face));
    (slot.headerTexels[0].w() > 0 ? abcPatches_ : nurbsPatches_)
        .add(slot.patches.at / 2, 3 * count(slot.mesh->triangles));
    const FaceBorder& border = slot.mesh->border;
    for (int i = 0; i < count(border);) {
        if (border[i].collapsed()) {
            ++i;
            continue;
        }
        const TrimRef ref{face, border[i].loop, border[i].trim};
        const int index = model.findEdge(model.trim(ref).edge);
        const Edge& edge = model.edges()[index];
        const int size = scene.layout().edge(index).segments();
        strokes_.push_back({scene.ownerOf(face), edge.id, edge.uses[0] == ref, edge.free(),
                            slot.segments.at / 4 + i, size});
        i += size;
    }
}

void SceneBuffers::updateCurves(ObjectId id, const std::vector<CurvePtr>& curves,
                                const Camera& camera) {
    Slot& slot = slots_[id];
    if (slot.curves != curves || slot.camera != camera || slot.face) {
        std::vector<Texel> texels;
        for (const CurvePtr& curve : curves) {
            std::ranges::copy(curveSegments(*curve, camera, origin_), std::back_inserter(texels));
        }
        pool_.write(slot.segments, texels);
        slot.curves = curves;
        slot.camera = camera;
        slot.curveSegments = count(texels) / 4;
        slot.face = nullptr;
    }
    strokes_.push_back({id, noEdge, true, false, slot.segments.at / 4, slot.curveSegments});
}

void SceneBuffers::updateReference(ObjectId id, const ReferenceMeshPtr& mesh,
                                   const std::shared_ptr<const std::vector<LocalShape>>& shapes) {
    Reference& reference = references_[id];
    glBindVertexArray(reference.array.name());
    if (shapes && std::exchange(reference.shapes, shapes) != shapes) {
        std::vector<Eigen::Vector2f> curvatures;
        curvatures.reserve(shapes->size());
        for (const LocalShape& shape : *shapes) {
            curvatures.emplace_back(shape.mean(), shape.principal()[0] - shape.mean());
        }
        fillBuffer(GL_ARRAY_BUFFER, reference.curvatures, curvatures);
        glVertexAttribPointer(1, 2, GL_FLOAT, GL_FALSE, 0, nullptr);
    }
    shapes ? glEnableVertexAttribArray(1) : glDisableVertexAttribArray(1);
    if (std::exchange(reference.mesh, mesh) == mesh) {
        return;
    }
    std::vector<Eigen::Vector3f> positions;
    positions.reserve(mesh->positions.size());
    for (const Vec3& position : mesh->positions) {
        positions.emplace_back((position - origin_).cast<float>());
    }
    fillBuffer(GL_ARRAY_BUFFER, reference.positions, positions);
    fillBuffer(GL_ELEMENT_ARRAY_BUFFER, reference.triangles, mesh->triangles);
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 3, GL_FLOAT, GL_FALSE, 0, nullptr);
}

ObjectId SceneBuffers::ownerOfRecord(int address) const {
    const auto found =
        std::ranges::find(slots_, address, [](const auto& item) { return item.second.header.at; });
    return found == slots_.end() ? 0 : found->first;
}

} // namespace selvage
