#include "ui/join_table.h"

#include "ui/qt_text.h"
#include "ui/units.h"
#include "ui/viewport.h"

#include <QHBoxLayout>
#include <QHeaderView>
#include <QPushButton>
#include <QTableWidget>

namespace selvage {
namespace {

constexpr int gapColumn = 3;

class NumberCell : public QTableWidgetItem {
public:
    explicit NumberCell(double value)
        : QTableWidgetItem(QString::number(value, 'g', 3)), value_(value) {}

    bool operator<(const QTableWidgetItem& other) const override {
        return value_ < dynamic_cast<const NumberCell&>(other).value_;
    }

private:
    double value_;
};

} // namespace

JoinTable::JoinTable(Controller& controller, Viewport& viewport)
    : controller_(&controller), viewport_(&viewport), table_(new QTableWidget(0, 7)) {
    table_->setObjectName("join-table");
    table_->horizontalHeader()->setSectionResizeMode(QHeaderView::Stretch);
    table_->horizontalHeader()->setSortIndicator(2, Qt::AscendingOrder);
    table_->verticalHeader()->hide();
    table_->verticalHeader()->setDefaultSectionSize(fontMetrics().height() + 4);
    table_->setEditTriggers(QTableWidget::NoEditTriggers);
    table_->setSelectionBehavior(QTableWidget::SelectRows);
    auto* save = new QPushButton("Save CSV");
    save->setObjectName("save-joins");
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(4, 0, 4, 2);
    layout->addWidget(table_);
    layout->addWidget(save, 0, Qt::AlignTop);
    connect(save, &QPushButton::clicked, this, &JoinTable::saveWanted);
    connect(table_, &QTableWidget::cellClicked, this, &JoinTable::showPlace);
    for (const auto change :
         {&Controller::displayChanged, &Controller::documentChanged, &Controller::previewChanged}) {
        connect(&controller, change, this, &JoinTable::rebuild);
    }
    rebuild();
}

void JoinTable::rebuild() {
    const std::vector<Join>& joins = controller_->survey().joins();
    const Scene& scene = controller_->scene();
    const double unit = displayUnit().millimetres;
    table_->setHorizontalHeaderLabels({"First", "Second", "Reaches", withUnit("Gap"),
                                       "Angle (\u00B0)", withUnit("Curvature", "1/mm"),
                                       "Relative (%)"});
    table_->setSortingEnabled(false);
    table_->setRowCount(count(joins));
    for (int row = 0; row < count(joins); ++row) {
        const Join& join = joins[row];
        for (const int side : {0, 1}) {
            const Object& object = scene.document().at(scene.ownerOf(join.faces[side])).object;
            table_->setItem(row, side, new QTableWidgetItem(toQt(object.name)));
        }
        table_->item(row, 0)->setData(Qt::UserRole, row);
        const int reached = controller_->display().analysis.tolerance.classOf(join);
        int column = 2;
        for (const double value : {1.0 * reached, join.error.gap / unit, join.error.angle,
                                   join.error.curvature * unit, 100 * join.relativeCurvature()}) {
            table_->setItem(row, column++, new NumberCell(value));
        }
        const Colour& colour = joinColours[reached];
        table_->item(row, 2)->setText(capitalised(joinClassNames[reached]));
        table_->item(row, 2)->setData(Qt::DecorationRole, toQt(colour));
    }
    table_->setSortingEnabled(true);
}

void JoinTable::showPlace(int row, int column) {
    const Join& join =
        controller_->survey().joins().at(table_->item(row, 0)->data(Qt::UserRole).toInt());
    // A name stands for the first measure that fails.
    const int measure = column >= gapColumn
                            ? column - gapColumn
                            : controller_->display().analysis.tolerance.classOf(join);
    const Model& model = controller_->scene().model();
    Marks marks = controller_->marks();
    marks.found = join.places[std::min(measure, count(join.places) - 1)];
    viewport_->zoomTo(
        *marks.found,
        0.6 * model.path(model.edges()[model.findEdge(join.edge)].uses[0]).roughLength());
    controller_->setMarks(std::move(marks));
}

} // namespace selvage
