#pragma once

#include <QObject>
#include <QSettings>
#include <array>
#include <string_view>

namespace selvage {

/// Where the user's choices are kept between runs.
QSettings& settings();

/// Tells of any change of a preference.
class PreferenceWatch : public QObject {
    Q_OBJECT

signals:
    void changed();
};

PreferenceWatch& preferenceWatch();

/// A number, a switch or the index of a choice.
struct Preference {
    std::string_view key;
    double usual = 0;

    double number() const;
    bool on() const { return number() != 0; }
    /// Always below `choices`, whatever the stored settings say.
    int index(std::size_t choices) const;
    void set(double value) const;
};

/// A preference with a menu item of its own.
struct Toggle {
    std::string_view title;
    Preference preference;

    bool on() const { return preference.on(); }
};

inline constexpr Preference themePreference{"theme"};
inline constexpr std::array<std::string_view, 2> themeNames{"dark", "light"};
inline constexpr Preference unitPreference{"unit"};
inline constexpr Preference navigationPreference{"navigation"};
inline constexpr Toggle fourViews{"Four views", {"four-views"}};
inline constexpr Toggle showGizmo{"Gizmo", {"gizmo", 1}};

enum class PointWay : int { Free, Normal, Polygon };
inline constexpr Preference pointWayPreference{"point-way"};
inline constexpr std::array<std::string_view, 3> pointWayNames{"freely", "along the normal",
                                                               "along the polygon"};
inline constexpr Preference falloffPreference{"falloff"};

inline constexpr Toggle snapEnds{"End", {"snap-ends", 1}};
inline constexpr Toggle snapMidpoints{"Midpoint", {"snap-midpoints", 1}};
inline constexpr Toggle snapControlPoints{"Control point", {"snap-control-points", 1}};
inline constexpr Toggle snapCurves{"Curve", {"snap-curves", 1}};
inline constexpr Toggle snapSurfaces{"Surface", {"snap-surfaces"}};
inline constexpr Toggle snapGrid{"Grid", {"snap-grid", 1}};
inline constexpr Toggle snapDrags{"Also while dragging", {"snap-drags"}};

inline constexpr Toggle pickPoints{"Control points", {"pick-points", 1}};
inline constexpr Toggle pickCurves{"Curves", {"pick-curves", 1}};
inline constexpr Toggle pickSurfaces{"Surfaces", {"pick-surfaces", 1}};
inline constexpr Toggle pickHoles{"Holes", {"pick-holes", 1}};
inline constexpr Toggle pickMeshes{"Meshes and points", {"pick-meshes", 1}};
inline constexpr Toggle pickAnnotations{"Constraints and combs", {"pick-annotations", 1}};

} // namespace selvage
