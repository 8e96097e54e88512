#include "ui/start_view.h"

#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QEvent>
#include <QFileInfo>
#include <QGridLayout>
#include <QLabel>
#include <QPushButton>
#include <QToolButton>

namespace selvage {

StartView::StartView(DocumentActions& actions, Viewport& over) : QScrollArea(&over), over_(&over) {
    setObjectName("start");
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    setAttribute(Qt::WA_NoMousePropagation);
    setGeometry(over.rect());
    over.installEventFilter(this);
    auto* page = new QWidget;
    auto* layout = new QVBoxLayout(page);
    layout->setContentsMargins(28, 18, 28, 12);
    layout->addWidget(new QLabel("<h1>Selvage</h1>"));
    const auto addButton = [&](QBoxLayout& row, const QString& title,
                               const std::function<void()>& clicked) {
        auto* button = new QPushButton(title);
        connect(button, &QPushButton::clicked, this, clicked);
        row.addWidget(button);
        return button;
    };
    auto* row = new QHBoxLayout;
    layout->addLayout(row);
    addButton(*row, "New", [this] { hide(); });
    addButton(*row, "Open\u2026", [&actions] { actions.trigger(commandNamed("open")); });
    row->addSpacing(20);
    for (const QString& file : DocumentActions::recentFiles().mid(0, 4)) {
        const QString name =
            fontMetrics().elidedText(QFileInfo(file).fileName(), Qt::ElideMiddle, 140);
        addButton(*row, name, [&actions, file] { actions.open(file); })->setToolTip(file);
    }
    row->addStretch();
    layout->addWidget(new QLabel("<h3>Examples</h3>"));
    auto* grid = new QGridLayout;
    layout->addLayout(grid);
    constexpr int columns = 5;
    for (const QString& name : DocumentActions::examples()) {
        const QString stem = QFileInfo(name).baseName();
        auto* tile = new QToolButton;
        tile->setObjectName(name);
        tile->setText(capitalised(stem.toStdString()).replace('-', ' '));
        tile->setIcon(QIcon(":/thumbnails/" + stem + ".png"));
        tile->setIconSize({152, 114});
        tile->setToolButtonStyle(Qt::ToolButtonTextUnderIcon);
        tile->setAutoRaise(true);
        connect(tile, &QToolButton::clicked, this, [&actions, name] { actions.openExample(name); });
        const int place = grid->count();
        grid->addWidget(tile, place / columns, place % columns);
    }
    grid->setColumnStretch(columns, 1);
    layout->addStretch();
    setWidget(page);
}

bool StartView::eventFilter(QObject* watched, QEvent* event) {
    if (watched == over_ && event->type() == QEvent::Resize) {
        setGeometry(over_->rect());
    }
    return QScrollArea::eventFilter(watched, event);
}

void StartView::setVisible(bool visible) {
    over_->setCovered(visible);
    QScrollArea::setVisible(visible);
}

} // namespace selvage
