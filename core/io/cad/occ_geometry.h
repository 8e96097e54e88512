#pragma once

// Internal to core/io/cad: the only headers that name Open CASCADE's types are in this folder.

#include "core/spline/arcs.h"
#include "core/spline/nurbs_surface.h"

#include <Geom2d_Curve.hxx>
#include <Geom_Curve.hxx>
#include <Geom_Surface.hxx>
#include <gp_XYZ.hxx>

#include <optional>

namespace selvage {

/// How a parameter of an Open CASCADE shape becomes that of its NURBS form; unset if unchanged.
using ParameterMap = std::optional<ArcParameter>;

struct ConvertedSurface {
    NurbsSurface surface;
    std::array<ParameterMap, 2> maps;
};

inline Vec3 toVec(const gp_XYZ& xyz) {
    return {xyz.X(), xyz.Y(), xyz.Z()};
}

/// Exact for lines, ellipses, parabolas and splines; otherwise within 1e-8 of the curve's size.
NurbsCurve3 convertCurve(const Handle(Geom_Curve) & curve, Interval range);

/// The part over `used`, or more. Exact but for offsets of free-form surfaces, and for surfaces
/// swept from curves that are not.
ConvertedSurface convertSurface(const Handle(Geom_Surface) & surface, const Box2& used);

/// A trim curve, carried into the domain of the converted surface.
NurbsCurve2 convertTrim(const Handle(Geom2d_Curve) & curve, Interval range,
                        const ConvertedSurface& on);

} // namespace selvage
