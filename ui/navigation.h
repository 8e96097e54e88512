#pragma once

#include "render/camera.h"

#include <QObject>

class QMouseEvent;
class QWheelEvent;

namespace selvage {

class Viewport;

inline constexpr std::array<std::string_view, 4> navigationNames{"Rhino", "Blender", "Maya",
                                                                 "touchpad"};

/// How the preferred preset moves the view, as a sentence.
QString navigationHint();

/// Moves a viewport's cameras. It sees events before any tool, so it works in the middle of one.
class Navigator : public QObject {
public:
    explicit Navigator(Viewport& viewport);

    enum class Move : int { None, Orbit, Pan, Zoom };

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    bool handle(const QMouseEvent& event);
    void handle(const QWheelEvent& event);
    void apply(Move move, const Vec2& step);

    Viewport* viewport_;
    Move move_ = Move::None;
    Qt::MouseButton button_ = Qt::NoButton;
    QPointF pressedAt_;
    bool strayed_ = false; ///< Whether the mouse has left that place since.
    QPointF lastAt_;
    Vec3 pivot_ = Vec3::Zero();
};

} // namespace selvage
