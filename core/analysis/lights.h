#pragma once

#include "core/analysis/face_grid.h"

namespace selvage {

enum class LightPattern : int { Highlight, Isophote, Silhouette, Reflection, Zebra };

inline constexpr std::array<std::string_view, 5> lightPatternNames{
    "highlight", "isophote", "silhouette", "reflection", "zebra"};

/// What a designer sets of the lights.
struct Lights {
    Vec3 toward = Vec3::UnitZ(); ///< From the model to the middle light.
    Vec3 along = Vec3::UnitX();  ///< The tubes, as far as that is square to `toward`.
    int count = 24;              ///< In half a turn.
    double width = 0.4;          ///< As a share of their spacing.

    /// Columns: along, across, toward. Throws an Error unless the settings are valid.
    Mat3 frame() const;
    bool operator==(const Lights&) const = default;
};

/// Lights set up round a model. Each pattern gives a point an angle, and has its lines where that
/// is a multiple of half a turn over `count`. shaders/lights.glsl is the same in floats.
struct LightRig {
    /// Tubes stand on a cylinder round the model, with this many times its radius.
    static constexpr double tubeDistance = 3;

    LightPattern pattern = LightPattern::Highlight;
    Mat3 frame = Mat3::Identity();
    int count = 24;
    Vec3 centre = Vec3::Zero();
    double radius = 1;
    Vec4 eye = Vec4::UnitZ(); ///< A position with w = 1, or the direction toward it with w = 0.

    double angle(const Vec3& point, const Vec3& normal) const;
    /// Zero on the lines of one light, and smooth across them.
    double beside(int light, const Vec3& point, const Vec3& normal) const {
        return std::sin(angle(point, normal) - pi * light / count);
    }
    int lightNearest(const LocalShape& shape) const;
    bool operator==(const LightRig&) const = default;
};

/// The lines of one light, in the face's domain.
std::vector<std::vector<Vec2>> lightLines(const FaceGrid& grid, const LightRig& rig, int light);

} // namespace selvage
