#pragma once

#include "core/document/document.h"

#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

namespace selvage {

/// The model's faces in their order, sharing edges and vertices whose tolerances cover the gaps.
/// Requires faces from `prepareForCad`. Edge curves that are fitted keep within `tolerance`.
std::vector<TopoDS_Face> occFaces(const Model& model, double tolerance);

struct OccFacet {
    TopoDS_Face face;
    int triangle = 0;
};

/// A planar face for each triangle that has an area. Two that are oriented alike share their edge.
std::vector<OccFacet> occFacets(const ReferenceMesh& mesh);

/// Exact up to degree 25, and beyond that within `tolerance`.
TopoDS_Edge occEdge(const NurbsCurve3& curve, double tolerance);

} // namespace selvage
