#pragma once

#include "core/io/mesh_bodies.h"

#include <iosfwd>

namespace selvage {

// Each of these writes the same bytes for the same mesh: no dates, and no random ids.

void writeBinaryStl(std::ostream& out, const LabelledMesh& labelled);
void writeTextStl(std::ostream& out, const LabelledMesh& labelled);
void writeObj(std::ostream& out, const LabelledMesh& labelled);

/// PLY has one normal for each vertex. On a crease it is the mean of the faces' normals, unless
/// `splitCreases` gives each face vertices of its own there, which opens the mesh by index.
void writePly(std::ostream& out, const LabelledMesh& labelled, bool text, bool splitCreases);

void write3mf(std::ostream& out, const LabelledMesh& labelled);

/// In metres, with Y up.
void writeGlb(std::ostream& out, const LabelledMesh& labelled);

} // namespace selvage
