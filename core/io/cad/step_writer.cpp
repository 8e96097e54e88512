#include "core/io/cad/cad_names.h"
#include "core/io/cad/occ_writers.h"

#include <APIHeaderSection_MakeHeader.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Interface_Static.hxx>
#include <Quantity_Color.hxx>
#include <STEPCAFControl_Controller.hxx>
#include <STEPCAFControl_Writer.hxx>
#include <STEPConstruct.hxx>
#include <StepBasic_UncertaintyMeasureWithUnit.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <TDataStd_Name.hxx>
#include <TDocStd_Document.hxx>
#include <TopoDS_Compound.hxx>
#include <Transfer_FinderProcess.hxx>
#include <XCAFApp_Application.hxx>
#include <XCAFDoc_ColorTool.hxx>
#include <XCAFDoc_DocumentTool.hxx>
#include <XCAFDoc_ShapeTool.hxx>
#include <XSControl_TransferWriter.hxx>
#include <XSControl_WorkSession.hxx>

#include <sstream>

namespace selvage {
namespace {

Handle(TCollection_HAsciiString) stepString(const std::string& text) {
    return new TCollection_HAsciiString(text.c_str());
}

/// Lays groups out as an assembly document.
class AssemblyBuilder {
public:
    explicit AssemblyBuilder(const Handle(TDocStd_Document) & target)
        : shapes_(XCAFDoc_DocumentTool::ShapeTool(target->Main())),
          colours_(XCAFDoc_DocumentTool::ColorTool(target->Main())) {}

    void addTopLevel(const OccGroup& root) {
        for (const OccBody& body : root.bodies) {
            addPart(body.name, std::array{&body});
        }
        for (const OccGroup& child : root.children) {
            addGroup(child);
        }
        shapes_->UpdateAssemblies();
    }

private:
    static void setName(const TDF_Label& label, const std::string& name) {
        TDataStd_Name::Set(label, TCollection_ExtendedString(name.c_str(), true));
    }

    void paint(const TDF_Label& label, const Colour& colour, XCAFDoc_ColorType type) {
        colours_->SetColor(label,
                           Quantity_Color(colour[0] / 255.0, colour[1] / 255.0, colour[2] / 255.0,
                                          Quantity_TOC_sRGB),
                           type);
    }

    TDF_Label addPart(const std::string& name, std::span<const OccBody* const> bodies) {
        TopoDS_Compound all;
        BRep_Builder().MakeCompound(all);
        for (const OccBody* body : bodies) {
            BRep_Builder().Add(all, body->shape);
        }
        const TDF_Label part =
            shapes_->AddShape(bodies.size() == 1 ? bodies[0]->shape : all, false);
        setName(part, name);
        for (const OccBody* body : bodies) {
            if (body->colour) {
                paint(bodies.size() == 1 ? part : shapes_->AddSubShape(part, body->shape),
                      *body->colour, body->faces.empty() ? XCAFDoc_ColorCurv : XCAFDoc_ColorSurf);
                continue;
            }
            for (const LabelledFace& face : body->faces) {
                if (face.colour) {
                    paint(shapes_->AddSubShape(part, face.face), *face.colour, XCAFDoc_ColorSurf);
                }
            }
        }
        return part;
    }

    TDF_Label addGroup(const OccGroup& group) {
        std::vector<const OccBody*> own;
        std::vector<std::pair<std::string, TDF_Label>> components;
        for (const OccBody& body : group.bodies) {
            if (body.isObject) {
                components.emplace_back(body.name, addPart(body.name, std::array{&body}));
            } else {
                own.push_back(&body);
            }
        }
        for (const OccGroup& child : group.children) {
            components.emplace_back(child.name, addGroup(child));
        }
        if (!own.empty()) {
            const TDF_Label part = addPart(group.name, own);
            if (components.empty()) {
                return part;
            }
            components.emplace_back(group.name, part);
        }
        const TDF_Label assembly = shapes_->NewShape();
        setName(assembly, group.name);
        for (const auto& [name, component] : components) {
            setName(shapes_->AddComponent(assembly, component, TopLoc_Location()), name);
        }
        return assembly;
    }

    Handle(XCAFDoc_ShapeTool) shapes_;
    Handle(XCAFDoc_ColorTool) colours_;
};

void nameStepFaces(const OccGroup& group, const Handle(Transfer_FinderProcess) & written) {
    for (const OccBody& body : group.bodies) {
        for (const LabelledFace& face : body.faces) {
            const Handle(StepRepr_RepresentationItem) item =
                STEPConstruct::FindEntity(written, face.face);
            if (!item) {
                fail("Open CASCADE cannot write a face of '{}'",
                     face.name.empty() ? body.name : face.name);
            }
            item->SetName(stepString(face.name));
        }
    }
    for (const OccGroup& child : group.children) {
        nameStepFaces(child, written);
    }
}

double largestGapIn(const OccGroup& group) {
    double largest = 0;
    for (const OccBody& body : group.bodies) {
        largest = std::max(largest, BRep_Tool::MaxTolerance(body.shape, TopAbs_VERTEX));
    }
    for (const OccGroup& child : group.children) {
        largest = std::max(largest, largestGapIn(child));
    }
    return largest;
}

/// Open CASCADE rounds each part's uncertainty, down to 0.6 of its largest gap. A reader then takes
/// the curves along that gap for wrong, and finds them anew: a seam's both on one side.
void coverGaps(const StepData_StepModel& model, double largestGap) {
    for (int i = 1; i <= model.NbEntities(); ++i) {
        if (const auto uncertainty =
                Handle(StepBasic_UncertaintyMeasureWithUnit)::DownCast(model.Value(i))) {
            const double given = uncertainty->ValueComponent();
            uncertainty->SetValueComponent(std::clamp(largestGap, given, 2 * given));
        }
    }
}

} // namespace

std::string stepText(const OccGroup& root, const std::string& fileName) {
    STEPCAFControl_Controller::Init();
    Interface_Static::SetCVal("write.step.unit", "MM");
    Interface_Static::SetCVal("write.step.schema", "AP214IS");
    Interface_Static::SetCVal("write.precision.mode", "Max");
    Handle(TDocStd_Document) document;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", document);
    AssemblyBuilder(document).addTopLevel(root);

    STEPCAFControl_Writer writer;
    if (!writer.Transfer(document)) {
        fail("Open CASCADE cannot turn the model into STEP");
    }
    const Handle(XSControl_WorkSession) session = writer.ChangeWriter().WS();
    nameStepFaces(root, session->TransferWriter()->FinderProcess());

    const Handle(StepData_StepModel) model = writer.ChangeWriter().Model();
    coverGaps(*model, largestGapIn(root));
    APIHeaderSection_MakeHeader header(model);
    header.SetName(stepString(fileName));
    header.SetDescriptionValue(1, stepString(root.name));
    header.SetAuthorValue(1, stepString(""));
    header.SetOrganizationValue(1, stepString(""));
    header.SetOriginatingSystem(stepString(ownSystemName));

    StepData_StepWriter printer(model);
    writeAllDigits(printer.FloatWriter());
    printer.SendModel(Handle(StepData_Protocol)::DownCast(session->Protocol()));
    std::ostringstream text;
    if (!printer.Print(text)) {
        fail("Open CASCADE cannot print the model as STEP");
    }
    return asciiStep(text.view());
}

} // namespace selvage
