#pragma once

#include "ui/controller.h"

#include <QWidget>

namespace selvage {

/// The parameter domain of the selected face: its knot lines, its trims, and any stripes.
class DomainView : public QWidget {
    Q_OBJECT

public:
    explicit DomainView(Controller& controller, QWidget* parent = nullptr);

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    /// Null unless one face is selected.
    const Face* shownFace() const;
    QPointF pixelOf(const Face& face, const Vec2& uv) const;

    Controller* controller_;
};

} // namespace selvage
