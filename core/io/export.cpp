#include "core/io/export.h"

#include "core/base/stopwatch.h"
#include "core/io/mesh_writers.h"
#include "core/io/native_format.h"
#include "core/mesh/float_repair.h"

#include <fmt/format.h>

#include <ostream>

namespace selvage {
namespace {

constexpr std::array<std::string_view, 6> exportExtensions{".selvage", ".stl", ".obj",
                                                           ".ply",     ".3mf", ".glb"};
constexpr double defaultAngle = 20;

void writeMesh(std::ostream& out, const LabelledMesh& mesh, const std::string& extension,
               const ExportOptions& options) {
    if (extension == ".stl") {
        (options.text ? writeTextStl : writeBinaryStl)(out, mesh);
    } else if (extension == ".ply") {
        writePly(out, mesh, options.text, options.splitCreases);
    } else if (extension == ".obj") {
        writeObj(out, mesh);
    } else {
        (extension == ".3mf" ? write3mf : writeGlb)(out, mesh);
    }
}

} // namespace

MeshOptions ExportOptions::meshOptions(const Document& document) const {
    return {tolerance ? *tolerance : defaultMeshDistance(document.faces().model),
            angle.value_or(tolerance ? MeshOptions::widestAngle : defaultAngle),
            longestEdge.value_or(infinity), wellShaped};
}

void requireExportFormat(const Path& path) {
    if (std::ranges::find(exportExtensions, extensionOf(path)) == exportExtensions.end()) {
        fail("{}: Selvage does not write this kind of file; it writes {}", path.string(),
             fmt::join(exportExtensions, " "));
    }
}

ExportReport exportFile(const Document& document, const Path& path, const ExportOptions& options,
                        Progress& progress) {
    requireExportFormat(path);
    return withContext(path.string(), [&] {
        ExportReport report{.faces = count(document.faces().owners)};
        Stopwatch stopwatch;
        if (extensionOf(path) == ".selvage") {
            writeAtomically(path, [&](std::ostream& out) { out << documentText(document); });
            report.writeSeconds = stopwatch.lap();
            return report;
        }
        const MeshOptions meshOptions = options.meshOptions(document);
        LabelledMesh mesh = meshDocument(document, meshOptions, progress);
        // Where floats are too coarse for the tolerance, formats that have no better still get a
        // sound mesh.
        const bool keepsDoubles = extensionOf(path) == ".obj" || extensionOf(path) == ".3mf";
        if (!keepsDoubles && floatsAreCoarse(mesh.mesh, meshOptions.distance)) {
            makeSoundInFloat(mesh.mesh);
        }
        report.meshSeconds = stopwatch.lap();
        writeAtomically(path, [&](std::ostream& out) {
            writeMesh(out, mesh, extensionOf(path), options);
            progress.throwIfCancelled();
        });
        report.writeSeconds = stopwatch.lap();
        report.triangles = mesh.mesh.triangleCount();
        report.openEdges = mesh.mesh.openEdgeCount();
        return report;
    });
}

} // namespace selvage
