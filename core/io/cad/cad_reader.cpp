#include "core/io/cad/cad_reader.h"

#include "core/base/text.h"
#include "core/io/cad/occ_faces.h"
#include "core/io/cad/occ_transfer.h"

#include <BRep_Tool.hxx>
#include <Quantity_Color.hxx>
#include <Standard_Failure.hxx>
#include <TDataStd_Name.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_MapOfShape.hxx>
#include <TopoDS.hxx>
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

/// Where a part stands in the assembly, and what it inherits.
struct Placement {
    TopLoc_Location location;
    std::string group;
    std::string name;
    std::optional<Colour> colour;
    std::optional<Colour> instanceColour; ///< Takes precedence over the part's own.
};

class AssemblyWalker {
public:
    AssemblyWalker(const Handle(TDocStd_Document) & source, Import& import)
        : shapes_(XCAFDoc_DocumentTool::ShapeTool(source->Main())),
          colours_(XCAFDoc_DocumentTool::ColorTool(source->Main())), import_(&import) {}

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
        for (const XCAFDoc_ColorType type : {XCAFDoc_ColorSurf, XCAFDoc_ColorGen}) {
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
        const bool loose = !shape.IsNull() && shape.ShapeType() >= TopAbs_FACE;
        if (const std::string name = nameOf(part); !name.empty()) {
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
            addPart(part, shape, placement);
        }
    }

    /// The colours of a part's faces, where they or their shell or solid have one.
    NCollection_DataMap<TopoDS_Shape, Colour, TopTools_ShapeMapHasher>
    faceColours(const TDF_Label& part) const {
        NCollection_DataMap<TopoDS_Shape, Colour, TopTools_ShapeMapHasher> found;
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
                for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
                    found.Bind(faces.Current(), *colour);
                }
            }
        }
        return found;
    }

    void addPart(const TDF_Label& part, const TopoDS_Shape& shape, const Placement& placement) {
        FaceConverter converter(import_->document.edgeIds());
        const auto colours = faceColours(part);
        TopTools_MapOfShape seen;
        for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
            if (!seen.Add(faces.Current())) {
                continue;
            }
            Placement own = placement;
            if (colours.IsBound(faces.Current())) {
                own.colour = colours.Find(faces.Current());
            }
            add("face", own, [&] {
                return std::make_shared<const Face>(
                    converter.convert(TopoDS::Face(faces.Current().Moved(placement.location))));
            });
        }
        for (TopExp_Explorer edges(shape, TopAbs_EDGE, TopAbs_FACE); edges.More(); edges.Next()) {
            if (!seen.Add(edges.Current()) ||
                BRep_Tool::Degenerated(TopoDS::Edge(edges.Current()))) {
                continue;
            }
            add("curve", placement, [&] {
                return std::make_shared<const NurbsCurve3>(
                    convertFreeEdge(TopoDS::Edge(edges.Current().Moved(placement.location))));
            });
        }
    }

    void add(const std::string& kind, const Placement& placement,
             const std::function<Definition()>& convert) {
        const std::string stem = placement.name.empty() ? kind : placement.name + ".";
        const std::string name = fmt::format("{}{}", stem, ++nameCounts_[stem]);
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
        AssemblyWalker(transferCad(path, format, import.problems), import).walk(name);
        return import;
    } catch (const Standard_Failure& failure) {
        fail("the file is damaged: {} {}", failure.DynamicType()->Name(),
             failure.GetMessageString());
    }
}

} // namespace selvage
