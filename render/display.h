#pragma once

#include "core/analysis/curvature.h"
#include "core/analysis/joins.h"
#include "core/analysis/lights.h"
#include "core/base/quantity.h"
#include "core/document/point_edit.h"

namespace selvage {

enum class DisplayMode : int {
    Shaded,
    // In the order of LightPattern.
    Highlight,
    Isophote,
    Silhouette,
    Reflection,
    Zebra,
    Studio,
    // In the order of CurvatureKind.
    Gaussian,
    Mean,
    Largest,
    Smallest,
    Radius,
    Joins,
    Draft,
    Cutter,
    Deviation,
};

struct DisplayModeInfo {
    DisplayMode mode;
    std::string_view name;
    std::string_view title;
    std::string_view unit; ///< Of its colour scale; empty if it has none.
    std::string_view key;
};

inline constexpr std::array<DisplayModeInfo, 16> displayModes{{
    {DisplayMode::Shaded, "shaded", "Shaded", "", "1"},
    {DisplayMode::Highlight, "highlight", "Highlight lines", "", "3"},
    {DisplayMode::Isophote, "isophote", "Isophotes", "", "4"},
    {DisplayMode::Silhouette, "silhouette", "Silhouette pattern", "", ""},
    {DisplayMode::Reflection, "reflection", "Reflection lines", "", "7"},
    {DisplayMode::Zebra, "zebra", "Zebra", "", "2"},
    {DisplayMode::Studio, "studio", "Studio", "", "8"},
    {DisplayMode::Gaussian, "gaussian", "Gaussian curvature", "1/mm\u00B2", "5"},
    {DisplayMode::Mean, "mean", "Mean curvature", "1/mm", "6"},
    {DisplayMode::Largest, "largest", "Largest curvature", "1/mm", ""},
    {DisplayMode::Smallest, "smallest", "Smallest curvature", "1/mm", ""},
    {DisplayMode::Radius, "radius", "Radius", "mm", ""},
    {DisplayMode::Joins, "joins", "Joins", "", "9"},
    {DisplayMode::Draft, "draft", "Draft angle", "", ""},
    {DisplayMode::Cutter, "cutter", "Ball cutter", "", ""},
    {DisplayMode::Deviation, "deviation", "Deviation", "mm", ""},
}};

inline bool usesLights(DisplayMode mode) {
    return mode >= DisplayMode::Highlight && mode <= DisplayMode::Studio;
}

inline std::optional<CurvatureKind> curvatureIn(DisplayMode mode) {
    const int kind = static_cast<int>(mode) - static_cast<int>(DisplayMode::Gaussian);
    return kind >= 0 && kind < count(curvatureKinds) ? std::optional(curvatureKinds[kind].kind)
                                                     : std::nullopt;
}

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

/// Okabe and Ito's colours, which stay apart in each kind of colour blindness: for a fault, for a
/// lesser or other case, for another still, and for what is right.
inline constexpr std::array<Colour, 4> classColours{
    {{213, 94, 0}, {240, 228, 66}, {204, 121, 167}, {86, 180, 233}}};

/// By `joinClassNames`.
inline constexpr std::array<Colour, 4> joinColours{classColours[2], classColours[0],
                                                   classColours[1], classColours[3]};

inline constexpr Colour backgroundColour{43, 46, 52};
inline constexpr Colour lightBackgroundColour{222, 226, 232};
inline constexpr std::array<Colour, 3> axisColours{
    {{224, 96, 88}, {112, 200, 104}, {104, 150, 240}}};
inline constexpr Colour stripeColour{255, 120, 90};

struct AnalysisSettings {
    Lights lights;
    JoinTolerance tolerance;
    Vec3 pull = Vec3::UnitZ();
    double draft = 3;       ///< That is needed, in degrees.
    double cutter = 5;      ///< See `BallCutter`.
    ObjectId reference = 0; ///< From which deviation is measured.
    bool directions = false;

    bool operator==(const AnalysisSettings&) const = default;
};

/// How the model is shown.
struct Display {
    DisplayMode mode = DisplayMode::Shaded;
    std::optional<Interval> range; ///< Of the colour scale; automatic if unset.
    AnalysisSettings analysis;
    Colour background = backgroundColour;
    LengthUnit unit = lengthUnits[0]; ///< Of the legend.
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
    std::vector<Vec3> region;    ///< Within which shape locks let the selected point move.
    std::optional<Vec3> found;   ///< The place that a measurement has pointed out.
    std::optional<Vec3> snapped; ///< Where the pointer has snapped to.
    std::string_view snapKind;
    std::set<ObjectId> omitted; ///< Left out, since they are drawn separately.
    bool coveredCurves = false; ///< Whether curves show faintly through surfaces.

    bool operator==(const Marks&) const = default;
};

enum class Quality : int {
    Moving,  ///< Normals and curvatures are evaluated at vertices, and interpolated.
    Resting, ///< They are evaluated at each pixel, with finer triangles and multisampling.
};

} // namespace selvage
