#include "core/io/cad/occ_check.h"

#include "core/io/cad/occ_transfer.h"

#include <BRepCheck_Analyzer.hxx>
#include <BRepCheck_Result.hxx>
#include <BRep_Tool.hxx>
#include <TDF_LabelSequence.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

namespace selvage {
namespace {

std::string_view meaningOf(BRepCheck_Status status, TopAbs_ShapeEnum type) {
    switch (status) {
    case BRepCheck_SelfIntersectingWire:
        return "its border crosses itself";
    case BRepCheck_IntersectingWires:
    case BRepCheck_InvalidImbricationOfWires:
        return "its loops cross, or one lies outside another";
    case BRepCheck_InvalidMultiConnexity:
        return "more than two faces share an edge";
    case BRepCheck_NotClosed:
    case BRepCheck_NotConnected:
        return type == TopAbs_WIRE ? "its border is not closed" : "its shell is not closed";
    case BRepCheck_UnorientableShape:
    case BRepCheck_BadOrientation:
    case BRepCheck_BadOrientationOfSubshape:
        return type >= TopAbs_FACE ? "its border runs the wrong way"
                                   : "its shell has no consistent outside";
    default:
        return type > TopAbs_WIRE ? "an edge does not fit it" : "its topology is faulty";
    }
}

BRepCheck_Status firstFaultIn(const BRepCheck_ListOfStatus& statuses) {
    for (BRepCheck_ListOfStatus::Iterator status(statuses); status.More(); status.Next()) {
        if (status.Value() != BRepCheck_NoError) {
            return status.Value();
        }
    }
    return BRepCheck_NoError;
}

/// What is wrong with the smallest faulty part of a shape, and where.
std::string faultOf(const TopoDS_Shape& shape, const BRepCheck_Analyzer& analyzer) {
    for (const TopAbs_ShapeEnum type :
         {TopAbs_VERTEX, TopAbs_EDGE, TopAbs_WIRE, TopAbs_FACE, TopAbs_SHELL, TopAbs_SOLID}) {
        for (TopExp_Explorer parts(shape, type); parts.More(); parts.Next()) {
            const Handle(BRepCheck_Result)& result = analyzer.Result(parts.Current());
            BRepCheck_Status status = firstFaultIn(result->Status());
            for (result->InitContextIterator();
                 status == BRepCheck_NoError && result->MoreShapeInContext();
                 result->NextShapeInContext()) {
                status = firstFaultIn(result->StatusOnShape());
            }
            if (const TopExp_Explorer corner(parts.Current(), TopAbs_VERTEX);
                status != BRepCheck_NoError && corner.More()) {
                const gp_Pnt place = BRep_Tool::Pnt(TopoDS::Vertex(corner.Current()));
                return fmt::format("{} (from {:.6g},{:.6g},{:.6g}, with gaps of up to {:.2g} mm)",
                                   meaningOf(status, type), place.X(), place.Y(), place.Z(),
                                   BRep_Tool::MaxTolerance(parts.Current(), TopAbs_VERTEX));
            }
        }
    }
    return "its topology is faulty";
}

using FaceNames = decltype(CadAssembly::names);

void addFaults(const TopoDS_Shape& body, const FaceNames& names, std::vector<std::string>& faults) {
    const BRepCheck_Analyzer analyzer(body);
    if (analyzer.IsValid()) {
        return;
    }
    const auto describe = [&](const TopoDS_Shape& face, const std::string& fault) {
        const auto name = names.find(face.TShape().get());
        return fmt::format("{} is not valid as written: {}",
                           name != names.end() ? "'" + name->second + "'" : "a face", fault);
    };
    const int known = count(faults);
    for (TopExp_Explorer faces(body, TopAbs_FACE); faces.More(); faces.Next()) {
        if (const BRepCheck_Analyzer own(faces.Current()); !own.IsValid()) {
            faults.push_back(describe(faces.Current(), faultOf(faces.Current(), own)));
        }
    }
    if (count(faults) == known) {
        const TopExp_Explorer face(body, TopAbs_FACE);
        faults.push_back(describe(face.More() ? face.Current() : body, faultOf(body, analyzer)));
    }
}

/// Gives the number of bodies that were checked.
int addFaults(const OccGroup& group, std::vector<std::string>& faults) {
    int checked = 0;
    for (const OccBody& body : group.bodies) {
        if (!body.isObject) {
            FaceNames names;
            for (const LabelledFace& face : body.faces) {
                names[face.face.TShape().get()] = face.name;
            }
            addFaults(body.shape, names, faults);
            ++checked;
        }
    }
    for (const OccGroup& child : group.children) {
        checked += addFaults(child, faults);
    }
    return checked;
}

std::vector<std::string> faultsInFile(std::string_view text, CadFormat format) {
    std::vector<std::string> faults;
    const CadAssembly assembly = transferCad(text, format, faults);
    for (std::string& fault : faults) {
        fault.insert(0, "the file does not read back whole: ");
    }
    TDF_LabelSequence roots;
    XCAFDoc_DocumentTool::ShapeTool(assembly.document->Main())->GetFreeShapes(roots);
    for (int i = 1; i <= roots.Length(); ++i) {
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(roots(i));
        for (const auto& [type, within] :
             {std::pair(TopAbs_SOLID, TopAbs_SHAPE), std::pair(TopAbs_SHELL, TopAbs_SOLID),
              std::pair(TopAbs_FACE, TopAbs_SHELL)}) {
            for (TopExp_Explorer bodies(shape, type, within); bodies.More(); bodies.Next()) {
                addFaults(bodies.Current(), assembly.names, faults);
            }
        }
    }
    return faults;
}

} // namespace

std::vector<std::string> faultsOf(const OccGroup& root, std::string_view text, CadFormat format) {
    std::vector<std::string> faults;
    if (addFaults(root, faults) > 0 && faults.empty()) {
        faults = faultsInFile(text, format);
    }
    constexpr int mostListed = 10;
    if (const int more = count(faults) - mostListed; more > 1) {
        faults.resize(mostListed);
        faults.push_back(fmt::format("{} more faces are not valid as written", more));
    }
    return faults;
}

} // namespace selvage
