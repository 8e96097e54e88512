#pragma once

#include "core/spline/local_shape.h"

#include <string_view>
#include <vector>

namespace selvage {

enum class CurvatureKind : int { Gaussian, Mean, Largest, Smallest, Radius };

struct CurvatureInfo {
    CurvatureKind kind;
    std::string_view name;
    std::string_view unit;
};

inline constexpr std::array<CurvatureInfo, 5> curvatureKinds{{
    {CurvatureKind::Gaussian, "gaussian", "/mm\u00B2"},
    {CurvatureKind::Mean, "mean", "/mm"},
    {CurvatureKind::Largest, "largest", "/mm"},
    {CurvatureKind::Smallest, "smallest", "/mm"},
    {CurvatureKind::Radius, "radius", "mm"},
}};

/// From the larger and the smaller principal curvature. The radius is that of the tightest bend
/// either way, and infinite where the surface is flat.
inline double curvatureOf(CurvatureKind kind, const Vec2& principal) {
    return std::array{principal.prod(), principal.mean(), principal[0], principal[1],
                      1 / principal.cwiseAbs().maxCoeff()}[static_cast<int>(kind)];
}

/// The unit tangent of the larger curvature; that of the smaller is square to it.
Vec3 principalDirection(const LocalShape& shape);

struct CurvatureSample {
    Vec2 principal;
    double area;
};

/// The range that holds the values on all but 2% of the area at each end. It is wide enough, for a
/// model of this size, that a constant curvature does not show as magnified round-off.
Interval robustRange(CurvatureKind kind, std::span<const CurvatureSample> samples, double size);

/// For each vertex of a mesh, the shape of a quadric fitted to two rings of its neighbours.
std::vector<LocalShape> estimateShapes(std::span<const Vec3> positions,
                                       std::span<const std::array<int, 3>> triangles);

} // namespace selvage
