#include "core/io/cad_report.h"

namespace selvage {
namespace {

std::string counted(int number, std::string_view one, std::string_view many) {
    return fmt::format("{} {}", number, number == 1 ? one : many);
}

} // namespace

std::vector<std::string> CadReport::lines() const {
    std::string counts = counted(faces, "face", "faces") + ", " +
                         counted(solids, "solid", "solids") + ", " +
                         counted(freeEdges, "free edge", "free edges");
    if (curves > 0) {
        counts += ", " + counted(curves, "curve", "curves");
    }
    if (meshes > 0) {
        counts += ", " + counted(meshes, "mesh", "meshes");
    }
    std::vector<std::string> lines{std::move(counts)};
    if (pieces && pieces->exact + pieces->approximated > 0) {
        lines.push_back(fmt::format("{}, within {:.2g} of the surface's size; {} approximated",
                                    counted(pieces->exact, "exact piece", "exact pieces"),
                                    pieces->error, counted(pieces->approximated, "cell", "cells")));
    }
    if (approximatedFaces > 0) {
        lines.push_back(fmt::format(
            "{} approximated within {:.2g} mm, {:.2g} deg and {:.2g}% of the largest curvature",
            counted(approximatedFaces, "face", "faces"), error.distance, error.angle,
            100 * error.curvature));
    }
    if (flatFaces > 0) {
        lines.push_back(fmt::format(
            "Curvature is not compared on {} flat within the tolerance, and written as {}",
            counted(flatFaces, "face that is", "faces that are"),
            flatFaces == 1 ? "a plane" : "planes"));
    }
    if (joins.gap > 0) {
        lines.push_back(fmt::format("Joins: gap {:.2g} mm; where smooth, angle {:.2g} deg and "
                                    "curvature {:.2g} /mm",
                                    joins.gap, joins.angle, joins.curvature));
    }
    if (!singularPoints.empty()) {
        lines.push_back(fmt::format(
            "Angle and curvature are not measured within {:.2g} mm of {}", singularRadius,
            counted(count(singularPoints), "singular corner", "singular corners")));
    }
    return lines;
}

} // namespace selvage
