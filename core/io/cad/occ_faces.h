#pragma once

#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"

#include <TopTools_DataMapOfShapeInteger.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>

namespace selvage {

/// Turns the faces of one placed part into ours, so that those that shared an edge still do.
class FaceConverter {
public:
    explicit FaceConverter(EdgeIds& ids) : ids_(&ids) {}

    /// Throws an Error or a Standard_Failure that names the cause.
    Face convert(const TopoDS_Face& face);

private:
    EdgeId idOf(const TopoDS_Edge& edge);

    EdgeIds* ids_;
    TopTools_DataMapOfShapeInteger known_;
};

/// An edge that belongs to no face, as a curve in its place.
NurbsCurve3 convertFreeEdge(const TopoDS_Edge& edge);

} // namespace selvage
