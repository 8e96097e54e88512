#pragma once

#include "core/shape/continuity.h"
#include "core/spline/row_spline.h"

namespace selvage {

/// With evenly spaced knots, and as high a degree up to `degree` as the points allow. A closed one
/// repeats its first points.
NurbsCurve3 curveByControlPoints(const ControlPoints<3>& control, int degree, bool closed);
NurbsCurve3 curveThroughPoints(std::span<const Vec3> points, int degree, bool closed);

NurbsCurve3 arcThrough(const Vec3& start, const Vec3& middle, const Vec3& end);
/// `rho` places the shoulder between the chord (0) and the apex (1): below 0.5 it is an ellipse.
NurbsCurve3 conicArc(const Vec3& start, const Vec3& apex, const Vec3& end, double rho);

inline Vec3 startOf(const Curve3& curve) {
    return curve.evaluate(curve.domain().from).value;
}
inline Vec3 endOf(const Curve3& curve) {
    return curve.evaluate(curve.domain().to).value;
}
/// The diagonal of a box round the control points.
double sizeOf(const NurbsCurve3& curve);
/// Throws an Error if all its control points lie at one place.
void requireLength(const NurbsCurve3& curve);
inline bool isClosed(const NurbsCurve3& curve) {
    return (startOf(curve) - endOf(curve)).norm() <= 1e-7 * sizeOf(curve);
}
NurbsCurve3 reversed(const NurbsCurve3& curve);
/// The area that it encloses with its chord, as a vector; zero for a straight one.
Vec3 areaVector(const Curve3& curve);
double nearestBreak(const Curve3& curve, double t);
/// Parameters at which it has a corner, and its ends.
std::vector<double> cornersOf(const Curve3& curve);

/// Strings together, in any order and direction, curves whose ends lie within `gap` of each other.
std::vector<NurbsCurve3> chained(std::vector<NurbsCurve3> curves, double gap);

struct BlendEnd {
    CurveJet<3> jet; ///< Its derivative points into the blend.
    Continuity continuity = Continuity::G2;
};

/// The Bezier curve of least degree between two ends. `bulge` scales its handles.
NurbsCurve3 blendCurve(const BlendEnd& from, const BlendEnd& to, double bulge);

/// A polynomial spline over 0 to 1 within `tolerance`, parametrised by length, with its corners.
NurbsCurve3 refittedByLength(const Curve3& curve, double tolerance);
/// The curve itself if its speed and weights are smooth, and else the above. Surfaces through
/// several curves would show such jumps as creases.
NurbsCurve3 withSmoothParameter(const NurbsCurve3& curve, double tolerance);

} // namespace selvage
