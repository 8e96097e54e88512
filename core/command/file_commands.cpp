#include "core/command/command.h"

#include "core/io/export.h"
#include "core/io/import.h"

#include <fmt/format.h>

namespace selvage {
namespace {

Document readFile(const Invocation& call) {
    const Path path = call.arguments.get<Path>("file");
    Import import = importFile(path, call.arguments.optional<double>("sew"), call.progress);
    for (const std::string& problem : import.problems) {
        call.report.warnings.push_back(
            fmt::format("{}: not read: {}", path.filename().string(), problem));
    }
    const Faces faces = import.document.faces();
    std::string note = fmt::format("Read {}: {} faces, {} free edges", path.filename().string(),
                                   faces.owners.size(), faces.model.freeEdgeCount());
    for (const auto& [id, entry] : import.document.entries()) {
        if (const ReferenceMeshPtr mesh = entry->object.mesh();
            mesh && import.document.entries().size() == 1) {
            note = fmt::format("Read {}: {} points, {} triangles", path.filename().string(),
                               mesh->positions.size(), mesh->triangles.size());
        }
    }
    if (import.sewingTolerance && !faces.owners.empty()) {
        note += fmt::format(", sewn within {:.3g} mm", *import.sewingTolerance);
    }
    call.report.notes.push_back(std::move(note));
    if (std::ranges::any_of(import.document.derived(), [&](ObjectId id) {
            return import.document.at(id).object.edition() != latestEdition;
        })) {
        call.report.notes.emplace_back(
            "Its fills and matches keep the shape that an earlier Selvage "
            "gave them; 'update' builds them more fairly");
    }
    return std::move(import.document);
}

void runNew(const Invocation& call) {
    call.workspace = {};
}

void runOpen(const Invocation& call) {
    const Path path = call.arguments.get<Path>("file");
    call.workspace = {.document = readFile(call),
                      .file = extensionOf(path) == ".selvage" ? std::filesystem::absolute(path)
                                                              : Path()};
}

void runImport(const Invocation& call) {
    call.document().merge(readFile(call));
}

void runSave(const Invocation& call) {
    const Path path = call.arguments.optional<Path>("file").value_or(call.workspace.file);
    if (path.empty()) {
        fail("the document has no file yet; name one");
    }
    if (extensionOf(path) != ".selvage") {
        fail("{}: a document's name must end in .selvage; use 'export' for other formats",
             path.string());
    }
    exportFile(call.document(), path);
    call.workspace.file = std::filesystem::absolute(path);
    call.workspace.history.markSaved();
    call.report.notes.push_back("Saved " + path.filename().string());
}

void runExport(const Invocation& call) {
    const Arguments& given = call.arguments;

    const ExportOptions options{given.optional<double>("tolerance"),
                                given.optional<double>("angle"),
                                given.optional<double>("longest-edge"),
                                given.isOn("well-shaped"),
                                given.isOn("text"),
                                given.isOn("split-creases"),
                                given.isOn("exact"),
                                given.isOn("texture")};
    const ExportReport report =
        exportFile(call.document(), given.get<Path>("file"), options, call.progress);
    std::string note = "Wrote " + given.get<Path>("file").filename().string();
    if (report.triangles) {
        note += fmt::format(": {} triangles, {} open edges", *report.triangles, report.openEdges);
    }
    if (report.cad) {
        note += fmt::format(": {}", fmt::join(report.cad->lines(), ". "));
        std::ranges::copy(report.cad->warnings, std::back_inserter(call.report.warnings));
    }
    call.report.notes.push_back(std::move(note));
}

} // namespace

std::vector<Command> fileCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const std::vector<Parameter> reading{
        {"file", File, One, "A document, a CAD file, a patch list, a mesh or points."},
        {"sew", Millimetres, Optional, "The widest gap that is sewn; 0 for none."}};
    return {
        {"new", "New", "File", "Ctrl+N", "Starts an empty document.", Workspace, {}, runNew},
        {"open", "Open", "File", "Ctrl+O", "Replaces the document with a file's contents.",
         Workspace, reading, runOpen},
        {"import", "Import", "File", "Ctrl+I", "Adds a file's contents to the document.", Edit,
         reading, runImport},
        {"save",
         "Save",
         "File",
         "Ctrl+S",
         "Saves the document.",
         Write,
         {{"file", File, Optional, "A .selvage file; by default the document's own."}},
         runSave},
        {"export",
         "Export mesh",
         "File",
         "Ctrl+E",
         "Writes the faces as a mesh, or everything as STEP or IGES.",
         Write,
         {{"file", File, One, "An .stl, .obj, .ply, .3mf, .glb, .step or .iges file."},
          {"tolerance", Millimetres, Optional, "The largest distance from the exact surface."},
          {"angle", Number, Optional,
           "In degrees: the normal's largest turn along a mesh edge, or its error in STEP or "
           "IGES."},
          {"longest-edge", Millimetres, Optional, "Of any triangle."},
          {"well-shaped", Switch, Optional, "Near-equilateral triangles, for analysis."},
          {"text", Switch, Optional, "Text STL or PLY instead of binary."},
          {"split-creases", Switch, Optional, "In PLY, one vertex for each normal at a crease."},
          {"exact", Switch, Optional, "In STEP or IGES, ABC-surfaces as exact rational pieces."},
          {"texture", Switch, Optional, "In OBJ, PLY or glTF, texture coordinates."}},
         runExport},
    };
}

} // namespace selvage
