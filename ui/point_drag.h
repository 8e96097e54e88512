#pragma once

#include "ui/selection_moves.h"
#include "ui/snapping.h"

namespace selvage {

/// Turns the pointer's way, from the control point that it grabbed, into a command line.
class PointDrag {
public:
    PointDrag(const Controller& controller, PointRef grabbed);

    /// Keeps the drag to an axis, or frees it if that is the one.
    void toggleAxis(int axis) { axis_ = axis_ == axis ? std::nullopt : std::optional(axis); }
    /// With `upright` it keeps to z.
    std::string line(const Camera& camera, const FinePointer& pointer, bool upright);
    /// What the last line snapped to.
    const std::optional<Snap>& snap() const { return snap_; }

private:
    std::string alongPolygon(const Camera& camera, const FinePointer& pointer) const;

    const Controller* controller_;
    PointRef grabbed_;
    Vec3 start_;
    std::optional<int> axis_;
    std::optional<Snapper> snapper_;
    std::optional<Snap> snap_;
};

} // namespace selvage
