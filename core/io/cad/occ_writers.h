#pragma once

#include "core/io/cad/cad_reader.h"
#include "core/io/cad/occ_bodies.h"

#include <Interface_FloatWriter.hxx>

namespace selvage {

// Each gives a whole file, in millimetres. They throw an Error or a Standard_Failure.

/// AP214, with the groups as assemblies and parts.
std::string stepText(const OccGroup& root, const std::string& fileName);

/// In B-rep form, which alone keeps faces joined.
std::string igesText(const OccGroup& root, const std::string& fileName);

/// Open CASCADE writes 9 digits to IGES and 12 to STEP, which spoils the curvature of a fine net.
inline void writeAllDigits(Interface_FloatWriter& writer) {
    writer.SetFormat("%.15E");
    writer.SetZeroSuppress(false);
}

} // namespace selvage
