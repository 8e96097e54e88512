#pragma once

#include "ui/overlay.h"
#include "ui/selection_moves.h"

class QLineEdit;

namespace selvage {

/// Arrows, arcs and boxes at the selection that move, turn and scale it. A drag is previewed and
/// then committed as one command; a click on a handle asks for the value.
class Gizmo : public Overlay {
public:
    Gizmo(Controller& controller, Viewport& viewport);

    struct Grip {
        enum class Kind : int { Move, Rotate, Scale };

        Kind kind;
        std::optional<int> axis; ///< Without one it moves in the view's plane, or scales evenly.

        bool operator==(const Grip&) const = default;
    };

    /// Where a handle is drawn; empty if it cannot be worked from this side.
    QPolygonF shapeOf(const Grip& grip) const;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    bool handle(const QMouseEvent& event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    void findCentre();
    std::optional<Grip> gripAt(const QPointF& position) const;
    /// With `stepped`, in round amounts.
    double draggedValue(bool stepped) const;
    std::string lineFor(const Grip& grip, double value) const;
    void drag(const QMouseEvent& event);
    void askForValue(const Grip& grip, const QPoint& position);
    void paintGrip(QPainter& painter, const Grip& grip) const;

    std::optional<Vec3> centre_;
    Vec3 carried_ = Vec3::Zero(); ///< How far the drag has moved it.
    std::optional<Grip> hovered_;
    std::optional<Grip> held_;
    std::optional<Grip> asked_;
    FinePointer pointer_;
    std::string line_;
    QString readout_;
    QLineEdit* field_;
};

} // namespace selvage
