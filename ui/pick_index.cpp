#include "ui/pick_index.h"

#include "core/shape/holes.h"

namespace selvage {
namespace {

HoleOutline outlineOf(const Model& model, const Hole& hole) {
    HoleOutline outline{.centre = Vec3::Zero(), .axis = Vec3::Zero()};
    Vec3 facing = Vec3::Zero();
    for (const HoleSide& side : hole) {
        const TrimPath path = model.path(side.trim);
        const Interval range = side.againstTrim ? path.range().reversed() : path.range();
        outline.edges.insert(model.trim(side.trim).edge);
        outline.near = path.point(range.at(0.5));
        constexpr int steps = 24;
        for (int i = 0; i < steps; ++i) {
            const LocalShape shape = path.shape(range.at(ratio(i, steps)));
            outline.points.push_back(shape.point);
            facing += side.againstTrim ? shape.normal : Vec3(-shape.normal);
        }
    }
    const std::vector<Vec3>& points = outline.points;
    for (int i = 0; i < count(points); ++i) {
        outline.centre += points[i] / count(points);
        outline.axis += (points[i] - points[0]).cross(points[(i + 1) % points.size()] - points[0]);
    }
    outline.axis.normalize();
    outline.opening = outline.axis.dot(facing) > -0.3 * count(points);
    return outline;
}

std::shared_ptr<const BoxTree> treeOf(const ReferenceMesh& mesh) {
    const std::vector<Vec3>& p = mesh.positions;
    std::vector<Box3> boxes;
    boxes.reserve(mesh.triangles.size());
    for (const auto& [a, b, c] : mesh.triangles) {
        boxes.push_back(Box3(p[a]).extend(p[b]).extend(p[c]));
    }
    return std::make_shared<const BoxTree>(boxes.empty() ? std::vector<Box3>(p.begin(), p.end())
                                                         : boxes);
}

} // namespace

PickIndex::PickIndex(const Scene& scene, const PickIndex& earlier) {
    std::vector<Box3> boxes;
    for (const Hole& hole : HoleFinder(scene.model()).all()) {
        boxes.push_back(boundsOf(holes_.emplace_back(outlineOf(scene.model(), hole)).points));
    }
    holeTree_ = BoxTree(std::exchange(boxes, {}));
    for (const auto& [id, entry] : scene.document().entries()) {
        if (entry->object.hidden) {
            continue;
        }
        Box3 box;
        for (const CurvePtr& curve : entry->curves) {
            box.extend(boundsOf(curve->control().points));
        }
        for (const Annotation::Line& line : entry->annotation
                                                ? std::span(entry->annotation->lines)
                                                : std::span<const Annotation::Line>()) {
            box.extend(boundsOf(line.points));
        }
        if (const ReferenceMeshPtr mesh = entry->object.mesh()) {
            meshes_[mesh] =
                earlier.meshes_.contains(mesh) ? earlier.meshes_.at(mesh) : treeOf(*mesh);
            box.extend(meshes_[mesh]->bounds());
        }
        if (!box.isEmpty()) {
            objects_.push_back(id);
            boxes.push_back(box);
        }
    }
    objectTree_ = BoxTree(boxes);
}

std::vector<ObjectId> PickIndex::objectsPassing(const BoxTest& test) const {
    std::vector<ObjectId> ids;
    for (const int item : objectTree_.passing(test)) {
        ids.push_back(objects_[item]);
    }
    return ids;
}

} // namespace selvage
