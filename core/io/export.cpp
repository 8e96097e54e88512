#include "core/io/export.h"

#include "core/base/stopwatch.h"
#include "core/io/cad_document.h"
#include "core/io/cad_process.h"
#include "core/io/mesh_writers.h"
#include "core/io/native_format.h"
#include "core/mesh/float_repair.h"

#include <fmt/format.h>

#include <ostream>

namespace selvage {
namespace {

constexpr std::array<std::string_view, 10> exportExtensions{
    ".selvage", ".step", ".stp", ".iges", ".igs", ".stl", ".obj", ".ply", ".3mf", ".glb"};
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

/// "step", "iges", or empty for another kind of file.
std::string cadFormatOf(const Path& path) {
    const std::string extension = extensionOf(path);
    if (extension == ".step" || extension == ".stp") {
        return "step";
    }
    return extension == ".iges" || extension == ".igs" ? "iges" : "";
}

SurfaceError cadTolerance(const ExportOptions& options) {
    SurfaceError tolerance = defaultCadTolerance;
    tolerance.distance = options.tolerance.value_or(tolerance.distance);
    tolerance.angle = options.angle.value_or(tolerance.angle);
    if (!(tolerance.distance >= finestCadTolerance && std::isfinite(tolerance.distance))) {
        fail("the tolerance is {} mm, but must be at least {} mm", tolerance.distance,
             finestCadTolerance);
    }
    if (!(tolerance.angle > 0 && tolerance.angle <= 90)) {
        fail("the angle is {} degrees, but must be above 0 and at most 90", tolerance.angle);
    }
    return tolerance;
}

ExportReport exportCad(const Document& document, const Path& path, const ExportOptions& options,
                       Progress& progress) {
    Stopwatch stopwatch;
    CadDocument prepared = prepareForCad(document, cadTolerance(options), options.exact, progress);
    ExportReport report{.faces = prepared.report.faces, .meshSeconds = stopwatch.lap()};
    const CadText written =
        writeCadInChildProcess(prepared.document, cadFormatOf(path), path.filename().string(),
                               prepared.report.tolerance.distance, progress);
    writeAtomically(path, [&](std::ostream& out) {
        out << written.text;
        progress.throwIfCancelled();
    });
    report.writeSeconds = stopwatch.lap();
    report.cad = std::move(prepared.report);
    report.cad->solids = written.solids;
    report.cad->valid = written.faults.empty();
    std::ranges::copy(written.faults, std::back_inserter(report.cad->warnings));
    return report;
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
        if (const std::string extension = extensionOf(path);
            options.texture && extension != ".obj" && extension != ".ply" && extension != ".glb") {
            fail("only OBJ, PLY and glTF files can hold texture coordinates");
        }
        if (!cadFormatOf(path).empty()) {
            return exportCad(document, path, options, progress);
        }
        if (options.exact) {
            fail("only STEP and IGES files can be written as exact pieces");
        }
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
        if (options.texture) {
            mesh.texture = textureAtlas(mesh.mesh, progress);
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
