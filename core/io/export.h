#pragma once

#include "core/io/cad_report.h"
#include "core/io/files.h"
#include "core/io/mesh_bodies.h"

namespace selvage {

/// What a user asked for; whatever is unset has a default.
struct ExportOptions {
    std::optional<double> tolerance; ///< In mm.
    std::optional<double> angle;     ///< In degrees.
    std::optional<double> longestEdge;
    bool wellShaped = false;
    bool text = false;         ///< For STL and PLY.
    bool splitCreases = false; ///< For PLY.
    bool exact = false;        ///< For STEP and IGES: ABC-surfaces as rational pieces.
    bool texture = false;      ///< For OBJ, PLY and glTF.

    /// With a tolerance and no angle, distance is the only criterion.
    MeshOptions meshOptions(const Document& document) const;
};

struct ExportReport {
    int faces = 0;
    double meshSeconds = 0; ///< For STEP and IGES, of approximating and measuring.
    double writeSeconds = 0;
    std::optional<std::size_t> triangles; ///< Set for a mesh.
    std::size_t openEdges = 0;
    std::optional<CadReport> cad; ///< Set for STEP and IGES.
};

/// Writes a document, a CAD file or a mesh, by the extension. Throws an Error that names the file
/// and the cause, and then an existing file is as it was.
ExportReport exportFile(const Document& document, const Path& path,
                        const ExportOptions& options = {},
                        Progress& progress = Progress::unwatched());

/// Throws the Error that `exportFile` would for an unknown extension, before any work is done.
void requireExportFormat(const Path& path);

} // namespace selvage
