#pragma once

#include "core/shape/arrangement.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// Where a detail lies on its base.
struct Pasting {
    Vec2 at;         ///< In shares of the base's domain.
    double turn = 0; ///< In radians from the base's u, as seen against its normal.
    double scale = 1;
};

struct PastedDetail {
    Face face;
    std::vector<Cut> outline; ///< Its border in the base's domain.
    double gap = 0;           ///< The widest between that border and the base, in mm.
    double angle = 0; ///< The most that it leans there from how the detail does, in degrees.
    Vec3 centre;
    Vec3 rim; ///< The place of the base at the detail's radius along its own x.
};

/// Lays a surface whose border is flat onto a base, with its heights along the base's normals
/// (Conrad & Mann). Its spans are halved `refinements` times, and each halving divides the gap by
/// about 16. Throws an Error if it would not lie within the base.
PastedDetail pasted(const Face& detail, const Face& base, const Pasting& pasting, int refinements);

} // namespace selvage
