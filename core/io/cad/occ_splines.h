#pragma once

#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>

namespace selvage {

inline gp_Pnt2d toPoint(const Vec2& point) {
    return {point.x(), point.y()};
}
inline gp_Pnt toPoint(const Vec3& point) {
    return {point.x(), point.y(), point.z()};
}

// These keep the parameters, and give clamped splines. The degree must be at most 25.

Handle(Geom2d_BSplineCurve) toOcc(const NurbsCurve2& curve);
Handle(Geom_BSplineCurve) toOcc(const NurbsCurve3& curve);
Handle(Geom_BSplineSurface) toOcc(const NurbsSurface& surface);

} // namespace selvage
