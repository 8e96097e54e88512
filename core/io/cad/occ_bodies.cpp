#include "core/io/cad/occ_bodies.h"

#include "core/base/disjoint_sets.h"
#include "core/base/text.h"
#include "core/io/cad/occ_topology.h"
#include "core/shape/integrals.h"

#include <BRepClass3d_SolidClassifier.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Curve.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Solid.hxx>

namespace selvage {
namespace {

/// The volume of the cone from an apex to one face.
using ConeVolume = std::function<double(int face, const Vec3& apex)>;

/// Connected faces, by their indices.
struct FaceSet {
    std::vector<int> members;
    TopoDS_Shape shape;
    double volume = 0; ///< Zero unless it is closed.
};

TopoDS_Shell shellOf(std::span<const LabelledFace> faces, std::span<const int> members) {
    TopoDS_Shell shell;
    BRep_Builder().MakeShell(shell);
    for (const int member : members) {
        BRep_Builder().Add(shell, faces[member].face);
    }
    shell.Closed(BRep_Tool::IsClosed(shell));
    return shell;
}

gp_Pnt somePointOf(const TopoDS_Shape& shape) {
    return BRep_Tool::Pnt(TopoDS::Vertex(TopExp_Explorer(shape, TopAbs_VERTEX).Current()));
}

std::vector<FaceSet> shellsOf(std::span<const LabelledFace> faces, const ConeVolume& coneVolume) {
    DisjointSets sets(count(faces));
    TopTools_DataMapOfShapeInteger firstUsers;
    for (int i = 0; i < count(faces); ++i) {
        for (TopExp_Explorer edges(faces[i].face, TopAbs_EDGE); edges.More(); edges.Next()) {
            if (const int* first = firstUsers.Seek(edges.Current())) {
                sets.merge(i, *first);
            } else {
                firstUsers.Bind(edges.Current(), i);
            }
        }
    }
    std::map<int, std::vector<int>> membersOfSet;
    for (int i = 0; i < count(faces); ++i) {
        membersOfSet[sets.find(i)].push_back(i);
    }
    std::vector<FaceSet> shells;
    for (const auto& [first, members] : membersOfSet) {
        FaceSet shell{members, shellOf(faces, members)};
        if (shell.shape.Closed()) {
            const gp_Pnt apex = somePointOf(shell.shape);
            for (const int member : members) {
                shell.volume += coneVolume(member, {apex.X(), apex.Y(), apex.Z()});
            }
        }
        shells.push_back(std::move(shell));
    }
    return shells;
}

TopoDS_Solid solidWithin(const TopoDS_Shape& shell) {
    TopoDS_Solid solid;
    BRep_Builder().MakeSolid(solid);
    BRep_Builder().Add(solid, shell);
    return solid;
}

/// By points on the shell's edges, all over it: bodies may run into each other.
bool holds(const TopoDS_Shape& solid, const TopoDS_Shape& shell) {
    constexpr int mostPoints = 64;
    TopTools_IndexedMapOfShape edges;
    TopExp::MapShapes(shell, TopAbs_EDGE, edges);
    BRepClass3d_SolidClassifier classifier(solid);
    for (int i = 1; i <= edges.Extent(); i += 1 + edges.Extent() / mostPoints) {
        Interval range;
        const Handle(Geom_Curve) curve =
            BRep_Tool::Curve(TopoDS::Edge(edges(i)), range.from, range.to);
        if (!curve) {
            continue;
        }
        classifier.Perform(curve->Value(range.at(0.5)), Precision::Confusion());
        if (classifier.State() != TopAbs_IN) {
            return false;
        }
    }
    return true;
}

/// The smallest solid that holds a cavity, or null.
FaceSet* solidRound(const FaceSet& cavity, std::span<FaceSet> sets) {
    FaceSet* smallest = nullptr;
    for (FaceSet& set : sets) {
        if (set.volume > -cavity.volume && (smallest == nullptr || set.volume < smallest->volume) &&
            holds(set.shape, cavity.shape)) {
            smallest = &set;
        }
    }
    return smallest;
}

/// Solids and open shells. The faces of a solid that was inside out are turned.
std::vector<FaceSet> solidsAndShells(std::span<LabelledFace> faces, const ConeVolume& coneVolume) {
    std::vector<FaceSet> sets = shellsOf(faces, coneVolume);
    for (FaceSet& set : sets) {
        if (set.volume > 0) {
            set.shape = solidWithin(set.shape);
        }
    }
    for (FaceSet& set : sets) {
        if (set.volume >= 0) {
            continue;
        }
        for (const int member : set.members) {
            faces[member].face.Reverse();
        }
        const TopoDS_Shell outward = shellOf(faces, set.members);
        if (FaceSet* solid = solidRound(set, sets)) {
            solid->shape.Free(true);
            BRep_Builder().Add(solid->shape, outward.Reversed());
            std::ranges::copy(std::exchange(set.members, {}), std::back_inserter(solid->members));
        } else {
            set.shape = solidWithin(outward);
        }
    }
    std::erase_if(sets, [](const FaceSet& set) { return set.members.empty(); });
    return sets;
}

OccBody bodyOf(const FaceSet& set, std::span<const LabelledFace> faces, std::string name) {
    OccBody body{set.shape, std::move(name), faces[set.members[0]].colour};
    for (const int member : set.members) {
        body.faces.push_back(faces[member]);
        if (faces[member].colour != body.colour) {
            body.colour.reset();
        }
    }
    return body;
}

OccGroup& groupAt(OccGroup& root, std::string_view path) {
    OccGroup* group = &root;
    for (const std::string_view name : splitAt(path, "/")) {
        const auto found = std::ranges::find(group->children, name, &OccGroup::name);
        group = found != group->children.end()
                    ? &*found
                    : &group->children.emplace_back(OccGroup{.name = std::string(name)});
    }
    return *group;
}

void addFaceBodies(const Document& document, double edgeTolerance, OccGroup& root) {
    const Faces given = document.faces();
    const auto objectOf = [&](int face) -> const Object& {
        return document.at(given.owners[face]).object;
    };
    std::vector<LabelledFace> faces;
    for (const TopoDS_Face& face : occFaces(given.model, edgeTolerance)) {
        faces.push_back({face, objectOf(count(faces)).name, objectOf(count(faces)).colour});
    }
    const auto coneVolume = [&](int face, const Vec3& apex) {
        return integrate(*given.model.faces()[face], apex).volume;
    };
    for (const FaceSet& set : solidsAndShells(faces, coneVolume)) {
        const auto grouped = std::ranges::find_if(
            set.members, [&](int face) { return !objectOf(face).group.empty(); });
        OccGroup& group =
            grouped == set.members.end() ? root : groupAt(root, objectOf(*grouped).group);
        const bool standsAlone = &group == &root && set.members.size() == 1;
        group.bodies.push_back(
            bodyOf(set, faces, standsAlone ? faces[set.members[0]].name : group.name));
    }
}

void addMeshBodies(const Object& object, const ReferenceMesh& mesh, OccGroup& root) {
    const std::vector<OccFacet> facets = occFacets(mesh);
    std::vector<LabelledFace> faces;
    faces.reserve(facets.size());
    for (const OccFacet& facet : facets) {
        faces.push_back({facet.face, {}, object.colour});
    }
    const auto coneVolume = [&](int face, const Vec3& apex) {
        const auto [a, b, c] = mesh.triangles[facets[face].triangle];
        return (mesh.positions[a] - apex)
                   .dot((mesh.positions[b] - apex).cross(mesh.positions[c] - apex)) /
               6;
    };
    for (const FaceSet& set : solidsAndShells(faces, coneVolume)) {
        OccGroup& group = groupAt(root, object.group);
        group.bodies.emplace_back(bodyOf(set, faces, object.name)).isObject = true;
    }
}

} // namespace

int OccGroup::solidCount() const {
    int solids = 0;
    for (const OccBody& body : bodies) {
        solids += body.shape.ShapeType() == TopAbs_SOLID ? 1 : 0;
    }
    for (const OccGroup& child : children) {
        solids += child.solidCount();
    }
    return solids;
}

OccGroup occBodies(const Document& document, const std::string& name, double edgeTolerance) {
    OccGroup root{.name = name};
    addFaceBodies(document, edgeTolerance, root);
    for (const auto& [id, entry] : document.entries()) {
        const Object& object = entry->object;
        if (const auto* curve = std::get_if<CurvePtr>(&object.definition)) {
            groupAt(root, object.group)
                .bodies.push_back({.shape = occEdge(**curve, edgeTolerance),
                                   .name = object.name,
                                   .colour = object.colour,
                                   .isObject = true});
        } else if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&object.definition)) {
            addMeshBodies(object, **mesh, root);
        }
    }
    return root;
}

} // namespace selvage
