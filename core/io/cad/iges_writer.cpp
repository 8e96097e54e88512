#include "core/io/cad/cad_names.h"
#include "core/io/cad/occ_writers.h"

#include <BRepBndLib.hxx>
#include <BRepToIGESBRep_Entity.hxx>
#include <BRepToIGES_BRWire.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <IGESBasic_GroupWithoutBackP.hxx>
#include <IGESBasic_Name.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Writer.hxx>
#include <IGESData_HArray1OfIGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <IGESData_IGESWriter.hxx>
#include <IGESData_Protocol.hxx>
#include <IGESGraph_Color.hxx>
#include <IGESSelect_WorkLibrary.hxx>
#include <IGESSolid_Shell.hxx>
#include <Interface_Static.hxx>
#include <Precision.hxx>
#include <TCollection_HAsciiString.hxx>
#include <TopoDS.hxx>
#include <TransferBRep.hxx>
#include <TransferBRep_ShapeMapper.hxx>
#include <Transfer_FinderProcess.hxx>

#include <sstream>

namespace selvage {
namespace {

using IgesEntity = Handle(IGESData_IGESEntity);

Handle(TCollection_HAsciiString) igesString(const std::string& text) {
    return new TCollection_HAsciiString(igesEscaped(text).c_str());
}

class IgesBuilder {
public:
    IgesBuilder() : writer_("MM", 1) {}

    void addTopLevel(const OccGroup& root) {
        for (const IgesEntity& entity : membersOf(root)) {
            writer_.AddEntity(entity);
        }
    }

    std::string text(const std::string& product, const std::string& fileName) {
        const Handle(IGESData_IGESModel)& model = writer_.Model();
        IGESData_GlobalSection header = model->GlobalSection();
        header.SetFileName(igesString(fileName));
        header.SetSendName(igesString(product));
        header.SetReceiveName(igesString(product));
        header.SetSystemId(igesString(ownSystemName));
        header.SetAuthorName(igesString(""));
        header.SetCompanyName(igesString(""));
        header.SetResolution(resolution_);
        header.MaxMaxCoords(bounds_.CornerMin().XYZ());
        header.MaxMaxCoords(bounds_.CornerMax().XYZ());
        model->SetGlobalSection(header);
        writer_.ComputeModel();

        IGESData_IGESWriter printer(model);
        writeAllDigits(printer.FloatWriter());
        printer.SendModel(IGESSelect_WorkLibrary::DefineProtocol());
        std::ostringstream text;
        if (!printer.Print(text)) {
            fail("Open CASCADE cannot print the model as IGES");
        }
        return std::move(text).str();
    }

private:
    /// The label of a directory entry holds only eight characters, so a property holds the name.
    void label(const IgesEntity& entity, const std::string& name, std::optional<Colour> colour) {
        if (!name.empty()) {
            const Handle(IGESBasic_Name) property = new IGESBasic_Name;
            property->Init(1, igesString(name));
            entity->AddProperty(property);
        }
        if (colour) {
            Handle(IGESGraph_Color)& definition = colours_[*colour];
            if (!definition) {
                definition = new IGESGraph_Color;
                definition->Init((*colour)[0] / 2.55, (*colour)[1] / 2.55, (*colour)[2] / 2.55, {});
            }
            entity->InitColor(definition);
        }
    }

    IgesEntity entityOf(const OccBody& body) {
        BRepToIGESBRep_Entity converter;
        converter.SetModel(writer_.Model());
        converter.SetTransferProcess(new Transfer_FinderProcess);
        IgesEntity entity =
            body.faces.empty()
                ? BRepToIGES_BRWire(converter).TransferEdge(TopoDS::Edge(body.shape), false)
                : converter.TransferShape(body.shape);
        if (!entity) {
            fail("Open CASCADE cannot write '{}'", body.name);
        }
        if (const auto shell = Handle(IGESSolid_Shell)::DownCast(entity)) {
            shell->SetClosed(false);
        }
        label(entity, body.name, body.colour);
        for (const LabelledFace& face : body.faces) {
            const Handle(Transfer_FinderProcess) written = converter.GetTransferProcess();
            const auto faceEntity = IgesEntity::DownCast(
                written->FindTransient(TransferBRep::ShapeMapper(written, face.face)));
            if (!faceEntity) {
                fail("Open CASCADE cannot write a face of '{}'",
                     face.name.empty() ? body.name : face.name);
            }
            label(faceEntity, face.name, face.colour);
        }
        BRepBndLib::Add(body.shape, bounds_, false);
        resolution_ = std::max(resolution_, BRep_Tool::MaxTolerance(body.shape, TopAbs_EDGE));
        return entity;
    }

    IgesEntity entityOf(const OccGroup& group) {
        const std::vector<IgesEntity> members = membersOf(group);
        if (group.children.empty() && members.size() == 1 && group.bodies[0].name == group.name) {
            return members[0];
        }
        const Handle(IGESData_HArray1OfIGESEntity) list =
            new IGESData_HArray1OfIGESEntity(1, count(members));
        std::ranges::copy(members, &list->ChangeFirst());
        Handle(IGESBasic_GroupWithoutBackP) entity = new IGESBasic_GroupWithoutBackP;
        entity->Init(list);
        label(entity, group.name, std::nullopt);
        return entity;
    }

    std::vector<IgesEntity> membersOf(const OccGroup& group) {
        std::vector<IgesEntity> members;
        members.reserve(group.bodies.size() + group.children.size());
        for (const OccBody& body : group.bodies) {
            members.push_back(entityOf(body));
        }
        for (const OccGroup& child : group.children) {
            members.push_back(entityOf(child));
        }
        return members;
    }

    IGESControl_Writer writer_;
    std::map<Colour, Handle(IGESGraph_Color)> colours_;
    Bnd_Box bounds_;
    double resolution_ = Precision::Confusion();
};

} // namespace

std::string igesText(const OccGroup& root, const std::string& fileName) {
    IGESControl_Controller::Init();
    Interface_Static::SetCVal("write.iges.unit", "MM");
    Interface_Static::SetIVal("write.iges.brep.mode", 1);
    IgesBuilder builder;
    builder.addTopLevel(root);
    return builder.text(root.name, fileName);
}

} // namespace selvage
