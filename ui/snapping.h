#pragma once

#include "core/document/edge_picking.h"
#include "render/camera.h"
#include "render/scene.h"

namespace selvage {

struct Snap {
    Vec3 point;
    std::string_view kind;
};

/// To a grid line if one is close and the grid snaps, and else to a round number near the size of a
/// pixel.
double roundedForView(double value, const Camera& camera);

/// Finds what the pointer snaps to in a scene, among the kinds that the user has switched on.
class Snapper {
public:
    /// The lines and faces of the `moving` objects do not count.
    explicit Snapper(Scene scene, std::set<ObjectId> moving = {});

    /// Points win over lines, and lines over surfaces. None of `avoided` is snapped to.
    std::optional<Snap> at(const Camera& camera, const Vec2& pixel,
                           std::span<const Vec3> avoided = {}) const;

private:
    struct Line {
        Neighbour along;
        bool joined; ///< Such a line counts only where it can be seen.
    };

    bool isCovered(const Camera& camera, const Vec3& point) const;

    Scene scene_;
    std::set<ObjectId> moving_;
    std::vector<Line> lines_;
    BoxTree lineTree_;
    std::vector<Vec3> points_;
    BoxTree pointTree_;
};

} // namespace selvage
