#include "core/io/cad/cad_reader.h"

#include "core/base/text.h"
#include "core/io/cad/cad_text.h"
#include "core/io/cad/occ_faces.h"
#include "core/io/cad/occ_transfer.h"
#include "core/io/text_input.h"

#include <BRep_Tool.hxx>
#include <Quantity_Color.hxx>
#include <Standard_Failure.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>

namespace selvage {
namespace {

/// Empty where the label has only a name that Open CASCADE made up.
std::string nameOf(const TDF_Label& label) {
    Handle(TDataStd_Name) attribute;
    if (!label.FindAttribute(TDataStd_Name::GetID(), attribute)) {
        return {};
    }
    std::string name(trimmed(onOneLine(TCollection_AsciiString(attribute->Get()).ToCString())));
    constexpr std::array<std::string_view, 9> kinds{
        "ASSEMBLY", "COMPOUND", "COMPSOLID", "SOLID", "SHELL", "FACE", "WIRE", "EDGE", "NONE"};
    if (name.starts_with("Open CASCADE") || name.starts_with("=>") ||
        std::ranges::find(kinds, name) != kinds.end()) {
        return {};
    }
    std::ranges::replace(name, '/', '-');
    return name;
}

bool hasFaces(const TopoDS_Shape& shape) {
    return TopExp_Explorer(shape, TopAbs_FACE).More();
}

/// Where a part stands in the assembly, and what it inherits.
struct Placement {
    TopLoc_Location location;
    std::string group;
    std::string name;
    std::optional<Colour> colour;
    std::optional<Colour> instanceColour; ///< Takes precedence over the part's own.
};

using ShapeColours = NCollection_DataMap<TopoDS_Shape, Colour, TopTools_ShapeMapHasher>;

class AssemblyWalker {
public:
    AssemblyWalker(CadAssembly source, Import& import)
        : source_(std::move(source)),
          shapes_(XCAFDoc_DocumentTool::ShapeTool(source_.document->Main())),
          colours_(XCAFDoc_DocumentTool::ColorTool(source_.document->Main())), import_(&import) {}

    void walk(const std::string& fileName) {
        TDF_LabelSequence roots;
        shapes_->GetFreeShapes(roots);
        for (const TDF_Label& root : roots) {
            visit(root, {}, fileName);
        }
    }

private:
    std::optional<Colour> colourOf(const TDF_Label& label) const {
        Quantity_Color colour;
        for (const XCAFDoc_ColorType type :
             {XCAFDoc_ColorSurf, XCAFDoc_ColorGen, XCAFDoc_ColorCurv}) {
            if (type == XCAFDoc_ColorCurv && hasFaces(XCAFDoc_ShapeTool::GetShape(label))) {
                continue;
            }
            if (!colours_->GetColor(label, type, colour)) {
                continue;
            }
            Vec3 srgb;
            colour.Values(srgb.x(), srgb.y(), srgb.z(), Quantity_TOC_sRGB);
            const auto channel = [&](int i) {
                return static_cast<std::uint8_t>(std::lround(255 * srgb[i]));
            };
            return Colour{channel(0), channel(1), channel(2)};
        }
        return std::nullopt;
    }

    std::string ownNameOf(const TopoDS_Shape& shape) const {
        const auto named = source_.names.find(shape.TShape().get());
        return named != source_.names.end() ? named->second : "";
    }

    std::string uniqueGroup(const std::string& parent, const std::string& name) {
        const std::string path = parent.empty() ? name : parent + "/" + name;
        const int number = ++groupCounts_[path];
        return number == 1 ? path : fmt::format("{} ({})", path, number);
    }

    void visit(const TDF_Label& label, Placement placement, const std::string& fileName) {
        TDF_Label part = label;
        if (XCAFDoc_ShapeTool::GetReferredShape(label, part)) {
            placement.location = placement.location * XCAFDoc_ShapeTool::GetLocation(label);
            if (!placement.instanceColour) {
                placement.instanceColour = colourOf(label);
            }
        }
        if (const std::optional<Colour> colour = colourOf(part)) {
            placement.colour = colour;
        }
        const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(part);
        const bool ownCurve = source_.isOwn && !XCAFDoc_ShapeTool::IsAssembly(part) &&
                              !hasFaces(shape) && ownNameOf(shape).empty();
        const bool loose = !shape.IsNull() && (shape.ShapeType() >= TopAbs_FACE || ownCurve);
        if (const std::string name = ownNameOf(shape).empty() ? nameOf(part) : ownNameOf(shape);
            !name.empty()) {
            placement.name = name;
            if (!loose) {
                placement.group = uniqueGroup(placement.group, name);
            }
        }
        if (XCAFDoc_ShapeTool::IsAssembly(part)) {
            TDF_LabelSequence components;
            XCAFDoc_ShapeTool::GetComponents(part, components);
            for (const TDF_Label& component : components) {
                visit(component, placement, fileName);
            }
        } else if (!shape.IsNull()) {
            if (placement.group.empty()) {
                placement.group = fileName;
            }
            addPart(shape, subShapeColours(part), placement);
        }
    }

    /// The colours of a part's faces and curves, where they or their shell or solid have one.
    ShapeColours subShapeColours(const TDF_Label& part) const {
        ShapeColours found;
        TDF_LabelSequence labels;
        XCAFDoc_ShapeTool::GetSubShapes(part, labels);
        for (const bool singleFaces : {false, true}) {
            for (const TDF_Label& label : labels) {
                const TopoDS_Shape shape = XCAFDoc_ShapeTool::GetShape(label);
                const std::optional<Colour> colour = colourOf(label);
                if (!colour || shape.IsNull() ||
                    (shape.ShapeType() == TopAbs_FACE) != singleFaces) {
                    continue;
                }
                const TopAbs_ShapeEnum kind = hasFaces(shape) ? TopAbs_FACE : TopAbs_EDGE;
                for (TopExp_Explorer members(shape, kind); members.More(); members.Next()) {
                    found.Bind(members.Current(), *colour);
                }
            }
        }
        return found;
    }

    /// The groups of an IGES file arrive as compounds within one part.
    void addMembers(const TopoDS_Shape& group, const ShapeColours& colours,
                    const Placement& placement) {
        for (TopoDS_Iterator members(group); members.More(); members.Next()) {
            Placement own = placement;
            if (const std::string name = ownNameOf(members.Value()); !name.empty()) {
                own.name = name;
                if (members.Value().ShapeType() < TopAbs_FACE && name != placement.name) {
                    own.group = uniqueGroup(placement.group, name);
                }
            }
            addPart(members.Value(), colours, own);
        }
    }

    void addPart(const TopoDS_Shape& shape, const ShapeColours& colours,
                 const Placement& placement) {
        if (shape.ShapeType() == TopAbs_COMPOUND && !ownNameOf(shape).empty()) {
            addMembers(shape, colours, placement);
            return;
        }
        const auto coloured = [&](const TopoDS_Shape& member) {
            Placement own = placement;
            if (colours.IsBound(member)) {
                own.colour = colours.Find(member);
            }
            return own;
        };
        FaceConverter converter(import_->document.edgeIds());
        TopTools_MapOfShape seen;
        for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
            if (!seen.Add(faces.Current())) {
                continue;
            }
            add("face", ownNameOf(faces.Current()), coloured(faces.Current()), [&] {
                return std::make_shared<const Face>(
                    converter.convert(TopoDS::Face(faces.Current().Moved(placement.location))));
            });
        }
        for (TopExp_Explorer edges(shape, TopAbs_EDGE, TopAbs_FACE); edges.More(); edges.Next()) {
            if (!seen.Add(edges.Current()) ||
                BRep_Tool::Degenerated(TopoDS::Edge(edges.Current()))) {
                continue;
            }
            add("curve", source_.isOwn ? placement.name : "", coloured(edges.Current()), [&] {
                return std::make_shared<const NurbsCurve3>(
                    convertFreeEdge(TopoDS::Edge(edges.Current().Moved(placement.location))));
            });
        }
    }

    /// Without a name of its own, the object is numbered after its part.
    void add(const std::string& kind, const std::string& ownName, const Placement& placement,
             const std::function<Definition()>& convert) {
        const std::string stem = placement.name.empty() ? kind : placement.name + ".";
        const std::string name =
            !ownName.empty() ? ownName : fmt::format("{}{}", stem, ++nameCounts_[stem]);
        try {
            import_->document.add(
                {name, placement.group,
                 placement.instanceColour ? placement.instanceColour : placement.colour,
                 convert()});
        } catch (const Error& error) {
            import_->problems.push_back(fmt::format("{} '{}': {}", kind, name, error.what()));
        } catch (const Standard_Failure& failure) {
            import_->problems.push_back(fmt::format("{} '{}': its geometry is invalid ({})", kind,
                                                    name, failure.GetMessageString()));
        }
    }

    CadAssembly source_;
    Handle(XCAFDoc_ShapeTool) shapes_;
    Handle(XCAFDoc_ColorTool) colours_;
    Import* import_;
    std::map<std::string, int> groupCounts_;
    std::map<std::string, int> nameCounts_;
};

} // namespace

std::mutex& cadSettingsLock() {
    static std::mutex lock;
    return lock;
}

Import readCad(const Path& path, CadFormat format, const std::string& name) {
    const std::scoped_lock lock(cadSettingsLock());
    try {
        Import import;
        CadAssembly assembly =
            transferCad((format == CadFormat::Step ? regularStep : regularIges)(readText(path)),
                        format, import.problems);
        AssemblyWalker(std::move(assembly), import).walk(name);
        return import;
    } catch (const Standard_Failure& failure) {
        fail("the file is damaged: {} {}", failure.DynamicType()->Name(),
             failure.GetMessageString());
    }
}

} // namespace selvage
