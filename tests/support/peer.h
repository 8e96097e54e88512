#pragma once

// Open CASCADE as the source of answers that are found another way.

#include "core/io/files.h"
#include "core/spline/nurbs_surface.h"

#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Shape.hxx>

namespace selvage::test {

inline Vec3 fromPeer(const gp_XYZ& xyz) {
    return {xyz.X(), xyz.Y(), xyz.Z()};
}

Handle(Geom_BSplineSurface) peerSurface(const NurbsSurface& surface);

/// A STEP or IGES file as Open CASCADE reads it, in millimetres.
TopoDS_Shape peerRead(const Path& path);

/// Writes STEP or IGES, by the extension. `unit` is "MM", "M" or "INCH".
void peerWrite(const TopoDS_Shape& shape, const Path& path, const char* unit = "MM");

/// A point of a face on the file's own surface, with how far the file lets it be from its edges.
struct PeerSample {
    Vec3 point;
    double gap;
};

/// About `total` points, shared among the faces by area and by number, and more along the edges.
std::vector<PeerSample> peerSamples(const TopoDS_Shape& shape, int total);

double peerArea(const TopoDS_Shape& shape);

} // namespace selvage::test
