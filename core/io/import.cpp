#include "core/io/import.h"

#include "core/base/text.h"
#include "core/document/joining.h"
#include "core/io/cad_process.h"
#include "core/io/native_format.h"
#include "core/io/obj_reader.h"
#include "core/io/patch_list.h"
#include "core/io/ply_reader.h"
#include "core/io/point_file.h"
#include "core/io/stl_reader.h"
#include "core/io/text_input.h"

#include <fmt/format.h>

namespace selvage {
namespace {

/// The file's name as a name for what it holds.
std::string stemOf(const Path& path) {
    const std::string stem = onOneLine(trimmed(decodeText(path.stem().string())));
    return stem.empty() ? "import" : stem;
}

Import referenceImport(const Path& path, ReferenceMesh mesh) {
    if (mesh.positions.empty() || (mesh.triangles.empty() && extensionOf(path) == ".stl")) {
        fail("the file holds no triangles");
    }
    Import import;
    import.document.add({.name = stemOf(path),
                         .definition = std::make_shared<const ReferenceMesh>(std::move(mesh))});
    return import;
}

Import readByExtension(const Path& path, Progress& progress) {
    requireReadable(path);
    const std::string extension = extensionOf(path);
    if (extension == ".selvage") {
        return {.document = parseDocument(readText(path))};
    }
    // Newell's own patch lists have no extension.
    if (extension == ".bpt" || extension.empty()) {
        return {.document = parsePatchList(readText(path), stemOf(path))};
    }
    if (extension == ".obj") {
        return parseObj(readText(path), stemOf(path));
    }
    if (extension == ".stl") {
        return referenceImport(path, parseStl(readBytes(path)));
    }
    if (extension == ".ply") {
        return referenceImport(path, parsePly(readBytes(path)));
    }
    if (extension == ".xyz" || extension == ".csv" || extension == ".txt" || extension == ".dat") {
        return referenceImport(path, {parsePoints(readText(path)), {}});
    }
    if (extension == ".step" || extension == ".stp") {
        return readCadInChildProcess(path, "step", stemOf(path), progress);
    }
    if (extension == ".iges" || extension == ".igs") {
        return readCadInChildProcess(path, "iges", stemOf(path), progress);
    }
    fail("Selvage does not read {} files; it reads {}", extension,
         fmt::join(importExtensions(), " "));
}

} // namespace

Import importFile(const Path& path, std::optional<double> sewingTolerance, Progress& progress) {
    return withContext(path.string(), [&] {
        Import import = readByExtension(path, progress);
        progress.throwIfCancelled();
        if (extensionOf(path) != ".selvage") {
            if (import.document.entries().empty()) {
                fail("the file holds no geometry that can be read{}",
                     import.problems.empty() ? "" : ": " + import.problems.front());
            }
            import.sewingTolerance = joinSurfaces(import.document, sewingTolerance);
        }
        import.document.regenerate();
        return import;
    });
}

std::vector<std::string_view> importExtensions() {
    return {".selvage", ".step", ".stp", ".iges", ".igs", ".bpt", ".obj",
            ".stl",     ".ply",  ".xyz", ".csv",  ".txt", ".dat"};
}

} // namespace selvage
