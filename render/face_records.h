#pragma once

// What the shaders read, as texels of four floats. Counts and addresses are stored as floats.
//
// Face: (surface, segments, sides, number of sides), (origin, 1 or -1 if flipped), (colour, the
// base's weight), (field or 0, its nodes each way, 0, 0).
//
// Polynomial: (degree u, degree v, spans u, spans v); for each span in u, then in v, (start, pivot,
// 2 / length, 0); then each cell's homogeneous coefficients. The first is the point at the pivot,
// and the others are relative to that.
//
// Side: (origin, axis), (length, overhang, width, 0), (graphs, ribbon, kind of weight, its order),
// with addresses from the first side. Graphs are a polynomial with no spans in v.
//
// Segment: four Bezier points; beside the first the turn of the normal, beside the second the sag.
//
// Corner: (u, v, face, 1 + the border vertex or 0; negative if the side is not its segment), (the
// even and the odd part of the side's bulge).
//
// Field: (the first node, the inverse spacing); then one value for each node, with v fastest.

#include "core/mesh/tessellation.h"
#include "core/spline/nurbs_curve.h"
#include "render/camera.h"
#include "render/texel_pool.h"

namespace selvage {

/// Takes a surface's parameters to the shaders': a NURBS domain becomes -1 to 1, to suit floats.
struct ParameterFrame {
    Vec2 centre = Vec2::Zero();
    Vec2 unit = Vec2::Ones();

    static ParameterFrame of(const Surface& surface);
    Vec2 toShader(const Vec2& uv) const { return (uv - centre).cwiseQuotient(unit); }
    Vec2 fromShader(const Vec2& uv) const { return centre + uv.cwiseProduct(unit); }
};

struct SurfaceRecord {
    std::vector<Texel> texels; ///< The polynomial, then any sides.
    int sidesAt = 0;
    int sides = 0;
};

/// Positions are relative to `origin`, which should lie near the surface.
SurfaceRecord surfaceRecord(const Surface& surface, const Vec3& origin);

/// One segment for each border vertex of the face, from the edge's leader.
std::vector<Texel> borderSegments(const Tessellation& layout, int face, const Vec3& origin);

/// Straight segments that are proven to lie within a quarter of a pixel of what the camera sees.
std::vector<Texel> curveSegments(const NurbsCurve3& curve, const Camera& camera,
                                 const Vec3& origin);

/// Three corners for each of the face's triangles.
std::vector<Texel> patchCorners(const Tessellation& layout, int face, int faceRecord);

} // namespace selvage
