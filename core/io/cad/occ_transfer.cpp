#include "core/io/cad/occ_transfer.h"

#include "core/base/text.h"
#include "core/io/cad/cad_names.h"

#include <APIHeaderSection_MakeHeader.hxx>
#include <IGESCAFControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_EntityIterator.hxx>
#include <Interface_Graph.hxx>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <STEPCAFControl_Reader.hxx>
#include <StepData_StepModel.hxx>
#include <StepShape_FaceSurface.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XCAFApp_Application.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>

#include <cstdio>

namespace selvage {
namespace {

/// Text under a plain path, in a file that has no name and so cannot be left behind.
class ScratchFile {
public:
    explicit ScratchFile(std::string_view text) : file_(std::tmpfile(), std::fclose) {
        if (!file_ || std::fwrite(text.data(), 1, text.size(), file_.get()) != text.size() ||
            std::fflush(file_.get()) != 0) {
            fail("cannot write a temporary copy: {}", std::generic_category().message(errno));
        }
    }

    std::string path() const { return fmt::format("/dev/fd/{}", fileno(file_.get())); }

private:
    std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
};

std::string causeOf(const XSControl_Reader& reader, const Handle(Standard_Transient) & entity) {
    const Handle(Interface_InterfaceModel) model = reader.Model();
    for (const Handle(Interface_Check) & check :
         {model->Check(model->Number(entity), true),
          reader.WS()->TransferReader()->TransientProcess()->Check(entity)}) {
        if (check && check->NbFails() > 0) {
            return std::string(trimmed(check->CFail(1)));
        }
    }
    const Handle(Interface_Check) check =
        reader.WS()->TransferReader()->TransientProcess()->Check(entity);
    return check && check->NbWarnings() > 0 ? std::string(trimmed(check->CWarning(1)))
                                            : "its surface or border could not be built";
}

bool becameFace(const XSControl_Reader& reader, const Handle(Standard_Transient) & entity) {
    const TopoDS_Shape shape =
        TransferBRep::ShapeResult(reader.WS()->TransferReader()->TransientProcess(), entity);
    return !shape.IsNull() && TopExp_Explorer(shape, TopAbs_FACE).More();
}

bool isOwnSystem(const Handle(TCollection_HAsciiString) & system) {
    return system && system->String() == ownSystemName;
}

void keepName(const XSControl_Reader& reader, const Handle(Standard_Transient) & entity,
              const std::string& name, CadAssembly& assembly) {
    const TopoDS_Shape shape =
        TransferBRep::ShapeResult(reader.WS()->TransferReader()->TransientProcess(), entity);
    const std::string text(trimmed(onOneLine(name)));
    if (!shape.IsNull() && !text.empty()) {
        assembly.names.try_emplace(shape.TShape().get(), text);
    }
}

void transferStep(const std::string& path, CadAssembly& assembly,
                  std::vector<std::string>& problems) {
    STEPCAFControl_Reader reader;
    reader.SetGDTMode(false);
    reader.SetViewMode(false);
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) {
        fail("the STEP data are damaged and cannot be parsed");
    }
    reader.Transfer(assembly.document);
    const Handle(StepData_StepModel) model = reader.Reader().StepModel();
    const APIHeaderSection_MakeHeader header(model);
    assembly.isOwn = isOwnSystem(header.OriginatingSystem());
    for (int i = 1; i <= model->NbEntities(); ++i) {
        const auto entity = Handle(StepShape_FaceSurface)::DownCast(model->Value(i));
        if (!entity) {
            continue;
        }
        if (assembly.isOwn && entity->Name()) {
            keepName(reader.Reader(), entity, entity->Name()->ToCString(), assembly);
        }
        if (!becameFace(reader.Reader(), entity)) {
            problems.push_back(fmt::format("face #{}: {}", model->IdentLabel(entity),
                                           causeOf(reader.Reader(), entity)));
        }
    }
}

/// Whether an IGES entity stands for a face by itself, rather than serving another entity.
bool isIgesFace(const IGESData_IGESEntity& entity, bool referenced) {
    constexpr std::array surfaces{114, 118, 120, 122, 128, 140};
    const int type = entity.TypeNumber();
    if (type == 143 || type == 144 || type == 510) {
        return true;
    }
    return (entity.SubordinateStatus() == 0 || !referenced) &&
           std::ranges::find(surfaces, type) != surfaces.end();
}

void transferIges(const std::string& path, CadAssembly& assembly,
                  std::vector<std::string>& problems) {
    IGESCAFControl_Reader reader;
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) {
        fail("the IGES data are damaged and cannot be parsed");
    }
    reader.Transfer(assembly.document);
    const Handle(IGESData_IGESModel) model = reader.IGESModel();
    assembly.isOwn = isOwnSystem(model->GlobalSection().SystemId());
    for (int i = 1; i <= model->NbEntities(); ++i) {
        const Handle(IGESData_IGESEntity) entity = model->Entity(i);
        if (assembly.isOwn && entity->HasName()) {
            keepName(reader, entity, igesUnescaped(entity->NameValue()->ToCString()), assembly);
        }
        if (isIgesFace(*entity, reader.WS()->Graph().Sharings(entity).NbEntities() > 0) &&
            !becameFace(reader, entity)) {
            problems.push_back(fmt::format("face D{} (type {}): {}", model->DNum(entity),
                                           entity->TypeNumber(), causeOf(reader, entity)));
        }
    }
}

} // namespace

CadAssembly transferCad(std::string_view text, CadFormat format,
                        std::vector<std::string>& problems) {
    Message::DefaultMessenger()->ChangePrinters().Clear();
    const ScratchFile copy(text);
    CadAssembly assembly;
    XCAFApp_Application::GetApplication()->NewDocument("MDTV-XCAF", assembly.document);
    (format == CadFormat::Step ? transferStep : transferIges)(copy.path(), assembly, problems);
    return assembly;
}

} // namespace selvage
