#pragma once

// Open CASCADE as the source of answers that are found another way.

#include "core/io/files.h"
#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <Geom_BSplineSurface.hxx>
#include <TopoDS_Shape.hxx>

#include <optional>

namespace selvage::test {

inline Vec3 fromPeer(const gp_XYZ& xyz) {
    return {xyz.X(), xyz.Y(), xyz.Z()};
}

Handle(Geom_BSplineSurface) peerSurface(const NurbsSurface& surface);

/// The curves of GeomAPI_IntSS, and how long it took.
std::vector<NurbsCurve3> peerIntersection(const NurbsSurface& first, const NurbsSurface& second,
                                          double tolerance, double& seconds);

/// A STEP or IGES file as Open CASCADE reads it, in millimetres.
TopoDS_Shape peerRead(const Path& path);

/// Writes STEP or IGES, by the extension. `unit` is "MM", "M" or "INCH".
void peerWrite(const TopoDS_Shape& shape, const Path& path, const char* unit = "MM");

/// A point of a face on the file's own surface, with how far the file lets it be from its edges.
struct PeerSample {
    Vec3 point;
    double gap;
    std::optional<Vec4> shape; ///< The normal and the mean curvature; not on an edge.
};

/// About `total` points, shared among the faces by area and by number, and more along the edges.
std::vector<PeerSample> peerSamples(const TopoDS_Shape& shape, int total);

double peerArea(const TopoDS_Shape& shape);
double peerVolume(const TopoDS_Shape& shape);

struct PeerSummary {
    bool valid = false;
    int faces = 0;
    int solids = 0;
    int freeEdges = 0;  ///< Of one face.
    int looseEdges = 0; ///< Of none.
    int highestDegree = 0;
};

PeerSummary peerSummary(const TopoDS_Shape& shape);

/// Two faces at one place on their common edge.
struct PeerJoin {
    Vec3 point;
    double gap;
    double angle;     ///< In degrees.
    double curvature; ///< The difference in mean curvature.
};

/// Some places along each edge between two faces.
std::vector<PeerJoin> peerJoins(const TopoDS_Shape& shape);

} // namespace selvage::test
