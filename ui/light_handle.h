#pragma once

#include "ui/overlay.h"

namespace selvage {

/// A ball in the corner of the view, on which the middle light is dragged about. The end of its
/// tube turns the lights.
class LightHandle : public Overlay {
public:
    LightHandle(Controller& controller, Viewport& viewport);

    QPointF lightAt() const;
    QPointF tubeEndAt() const;

protected:
    bool handle(const QMouseEvent& event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    enum class Grip : int { None, Light, Tube };

    QPointF centre() const;
    /// Takes the lights' directions to the view's: right, up and back.
    Mat3 toView() const;
    void dragTo(const QPointF& position, Controller::Preview kind);

    Grip grip_ = Grip::None;
};

} // namespace selvage
