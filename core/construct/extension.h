#pragma once

#include "core/construct/patch_border.h"

namespace selvage {

enum class Extension : int {
    Natural,    ///< The last span's own formula goes on, so a conic stays that conic.
    Linear,     ///< Straight on along the tangent.
    Reflection, ///< The last stretch, mirrored in the plane square to the end.
};

inline constexpr std::array<std::string_view, 3> extensionNames{"natural", "linear", "reflection"};

// The three methods of Wolters, "Extensions: Extrapolation Methods for CAD". They work on
// homogeneous points, so quadrics and tori stay exact. The given part keeps its parameters.

NurbsCurve3 extended(const NurbsCurve3& curve, bool atEnd, double length, Extension method);
/// `length` is measured from the middle of the border.
NurbsSurface extended(const NurbsSurface& surface, PatchBorder border, double length,
                      Extension method);

} // namespace selvage
