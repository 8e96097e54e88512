#pragma once

#include "ui/controller.h"

class QMouseEvent;

namespace selvage {

// Command lines that act on the selected control points, with the preferred falloff, or without any
// points on the selected objects.
std::string moveLine(const Controller& controller, const Vec3& offset);
std::string rotateLine(const Controller& controller, const Vec3& centre, int axis, double angle);
/// Without an axis it is the same in all directions.
std::string scaleLine(const Controller& controller, const Vec3& centre, std::optional<int> axis,
                      double factor);
/// For control points only.
std::string pushLine(const Controller& controller, double distance, NetWay way);

/// The line that an arrow key, Page Up or Page Down asks for; empty for other keys.
std::string nudgeLine(const Controller& controller, const Camera& camera, int key,
                      Qt::KeyboardModifiers modifiers);

/// How far along a line through `origin` lies its point that is seen nearest to `pixel`.
double distanceAlong(const Camera& camera, const Vec2& pixel, const Vec3& origin, const Vec3& way);

/// Without the digits finer than a hundredth of a pixel, which would only clutter the log.
double withoutFineDigits(double length, const Camera& camera);

/// Follows the mouse through a drag, at a tenth of its pace while Shift is held.
class FinePointer {
public:
    void press(const QMouseEvent& event);
    void move(const QMouseEvent& event);

    const Vec2& start() const { return start_; }
    const Vec2& at() const { return at_; }
    /// Whether the mouse has gone further than it does in a click.
    bool dragged() const { return dragged_; }

private:
    Vec2 start_ = Vec2::Zero();
    Vec2 mouse_ = Vec2::Zero();
    Vec2 at_ = Vec2::Zero();
    bool dragged_ = false;
};

} // namespace selvage
