#pragma once

#include "core/document/point_edit.h"

namespace selvage {

enum class DisplayMode : int { Shaded, Zebra, Highlight, Isophote, Gaussian, Mean };

struct DisplayModeInfo {
    DisplayMode mode;
    std::string_view name;
    std::string_view title;
    std::string_view unit; ///< Of its legend; empty if it has none.
};

inline constexpr std::array<DisplayModeInfo, 6> displayModes{{
    {DisplayMode::Shaded, "shaded", "Shaded", ""},
    {DisplayMode::Zebra, "zebra", "Zebra", ""},
    {DisplayMode::Highlight, "highlight", "Highlight lines", ""},
    {DisplayMode::Isophote, "isophote", "Isophotes", ""},
    {DisplayMode::Gaussian, "gaussian", "Gaussian curvature", "1/mm\u00B2"},
    {DisplayMode::Mean, "mean", "Mean curvature", "1/mm"},
}};

inline const DisplayModeInfo& infoOf(DisplayMode mode) {
    return displayModes[static_cast<int>(mode)];
}

/// Evenly spaced colours of Viridis (Smith and van der Walt, CC0), for curvature from low to high.
inline constexpr std::array<Colour, 9> curvatureRamp{{
    {68, 1, 84},
    {71, 45, 123},
    {59, 82, 139},
    {44, 114, 142},
    {33, 145, 140},
    {40, 174, 128},
    {94, 201, 98},
    {173, 220, 48},
    {253, 231, 37},
}};

inline constexpr Colour backgroundColour{43, 46, 52};
inline constexpr Colour stripeColour{255, 120, 90};

/// How the model is shown.
struct Display {
    DisplayMode mode = DisplayMode::Shaded;
    Interval curvatureRange{-1, 1};
    bool edges = true;
    bool freeEdges = true;  ///< In a colour of their own.
    bool meshEdges = false; ///< Of reference meshes.
    bool grid = true;
    // The parts of the selected ABC-surfaces, or of all if nothing is selected.
    bool base = false;
    bool ribbons = false;
    bool stripes = false;
    double pixelRatio = 1; ///< Device pixels for each of the camera's.
};

/// What is marked on top of the model.
struct Marks {
    std::set<ObjectId> objects; ///< Selected; their control nets are shown.
    std::set<PointRef> points;
    std::set<EdgeId> edges;
    std::optional<ObjectId> hoveredObject;
    std::optional<PointRef> hoveredPoint;
    std::set<EdgeId> hoveredEdges;
    std::set<ObjectId> picked;   ///< Highlighted, without their control nets.
    std::vector<Vec3> placed;    ///< The points that a tool has been given so far.
    std::optional<Vec3> failure; ///< Where the last command was refused.
    bool coveredCurves = false;  ///< Whether curves show faintly through surfaces.

    bool operator==(const Marks&) const = default;
};

enum class Quality : int {
    Moving,  ///< Normals and curvatures are evaluated at vertices, and interpolated.
    Resting, ///< They are evaluated at each pixel, with finer triangles and multisampling.
};

} // namespace selvage
