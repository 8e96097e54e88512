#include "ui/probe_overlay.h"

#include "ui/qt_text.h"
#include "ui/units.h"

#include <QMouseEvent>
#include <QPainter>

namespace selvage {

ProbeOverlay::ProbeOverlay(Controller& controller, Viewport& viewport)
    : Overlay(controller, viewport) {
    setObjectName("probe-overlay");
}

bool ProbeOverlay::handle(const QMouseEvent& event) {
    pointer_ = event.position();
    update();
    return false;
}

std::optional<LocalShape> ProbeOverlay::probed() const {
    const Scene& scene = controller().scene();
    const FaceHit hit =
        pointer_ ? scene.castRay(viewport().camera().ray(toVec(*pointer_))) : FaceHit();
    return hit.face < 0 ? std::nullopt
                        : std::optional(scene.model().faces()[hit.face]->shapeAt(hit.uv));
}

void ProbeOverlay::paintEvent(QPaintEvent* /*event*/) {
    const std::optional<LocalShape> shape = probed();
    if (!shape) {
        return;
    }
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    const double arm = 22 * viewport().camera().pixelSize();
    const Vec3 first = principalDirection(*shape);
    for (const auto& [way, colour] :
         {std::pair(first, QColor(255, 130, 30)),
          std::pair(shape->normal.cross(first), QColor(86, 180, 233))}) {
        painter.setPen(QPen(colour, 2));
        painter.drawLine(seenAt(shape->point - arm * way).value_or(*pointer_),
                         seenAt(shape->point + arm * way).value_or(*pointer_));
    }
    QStringList lines{toQt(
        fmt::format("{:.5g}", fmt::join((shape->point / displayUnit().millimetres).eval(), ", ")))};
    for (const CurvatureInfo& info : curvatureKinds) {
        lines += capitalised(displayUnit()
                                 .converted({std::string(info.name),
                                             curvatureOf(info.kind, shape->principal()), info.unit})
                                 .text());
    }
    paintNote(painter, *pointer_, lines.join('\n'));
}

} // namespace selvage
