#include "ui/side_labels.h"

#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QToolButton>

namespace selvage {

SideLabels::SideLabels(Controller& controller, Viewport& viewport)
    : QObject(&viewport), controller_(&controller), viewport_(&viewport) {
    connect(&controller, &Controller::documentChanged, this, &SideLabels::rebuild);
    connect(&controller, &Controller::selectionChanged, this, &SideLabels::rebuild);
    connect(&viewport, &Viewport::paneEntered, this, &SideLabels::place);
    connect(&viewport, &Viewport::frameSwapped, this, &SideLabels::place);
}

void SideLabels::rebuild() {
    for (QToolButton* label : std::exchange(labels_, {})) {
        label->hide();
        label->setObjectName({});
        label->deleteLater();
    }
    const std::set<ObjectId>& selected = controller_->marks().objects;
    if (selected.size() != 1) {
        return;
    }
    object_ = *selected.begin();
    const Object& object = controller_->document().at(object_).object;
    for (const Side* side : object.sides()) {
        auto* label = labels_.emplace_back(new QToolButton(viewport_));
        const int continuity = static_cast<int>(side->style.continuity);
        label->setObjectName(QString("side%1").arg(labels_.size()));
        label->setText(QString("G%1").arg(continuity));
        label->setToolTip(QString("Side %1. Click to change its continuity.").arg(labels_.size()));
        label->setFocusPolicy(Qt::NoFocus);
        label->setCursor(Qt::PointingHandCursor);
        label->setStyleSheet("QToolButton { background: #1d2026; color: white; font-weight: bold; "
                             "border: 1px solid #8fa3bf; padding: 1px 3px; }"
                             "QToolButton:hover { background: #3d6fb4; }");
        label->adjustSize();
        connect(label, &QToolButton::clicked, this,
                [this, line = fmt::format("continuity {} {} side={}", asWord(object.name),
                                          continuityNames[(continuity + 1) % 3], labels_.size())] {
                    controller_->runLater(line);
                });
    }
    place();
}

void SideLabels::place() {
    for (int side = 0; side < count(labels_); ++side) {
        const Entry& entry = controller_->document().at(object_);
        const std::vector<EdgeId> edges = entry.edgesOfSide(side);
        std::optional<Vec2> pixel;
        if (!edges.empty()) {
            const TrimPath path(*entry.face, *entry.face->trimOn(edges[0]));
            // A label steps aside for a construction's handle.
            const auto isNear = [&](const Vec3& handle) {
                return (handle - path.point(path.range().at(0.5))).norm() <
                       0.1 * path.roughLength();
            };
            const bool crowded = entry.object.construction() != nullptr &&
                                 std::ranges::any_of(entry.handles, isNear);
            pixel = viewport_->camera().project(path.point(path.range().at(crowded ? 0.2 : 0.5)));
        }
        const bool inView = pixel && viewport_->camera().frame().contains(*pixel);
        if (inView) {
            labels_[side]->move(toPoint(*pixel).toPoint() - labels_[side]->rect().center());
        }
        labels_[side]->setVisible(inView);
    }
}

} // namespace selvage
