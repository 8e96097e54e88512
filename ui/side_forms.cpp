#include "ui/side_forms.h"

#include "core/analysis/joins.h"
#include "core/base/text.h"
#include "ui/fields.h"
#include "ui/qt_text.h"
#include "ui/units.h"

#include <QCheckBox>
#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

namespace selvage {
namespace {

class SideForm {
public:
    SideForm(QFormLayout& form, Controller& controller, ObjectId id)
        : form_(&form), controller_(&controller), id_(id), entry_(&controller.document().at(id)) {}

    void addMeasures() const {
        const Faces faces = controller_->document().faces();
        if (faces.indexOf(id_) < 0) {
            return;
        }
        JoinError worst;
        for (const Join& join : measureJoins(faces.model, faces.indexOf(id_))) {
            worst.include(join.error);
        }
        const LengthUnit& unit = displayUnit();
        form_->addRow("Worst join",
                      textField(fmt::format("{:.2g} {}, {:.2g}\u00B0, {:.2g} /{}",
                                            worst.gap / unit.millimetres, unit.name, worst.angle,
                                            worst.curvature * unit.millimetres, unit.name)));
        if (!entry_->object.isFill()) {
            form_->addRow(
                "Moved",
                textField(displayUnit().converted({"moved", entry_->moved, "mm"}).amount()));
        }
        for (const Disagreement& corner :
             std::span(entry_->corners).first(std::min<std::size_t>(entry_->corners.size(), 6))) {
            form_->addRow("Disagree by", textField(corner.text()));
        }
    }

    void addSides() const {
        auto* table = new QGridLayout;
        for (int column = 0;
             const QString& title : QStringList{"Side", "", withUnit("Width"), "Tension"}) {
            table->addWidget(new QLabel(title), 0, column++);
        }
        table->setColumnStretch(0, 1);
        const std::vector<const Side*> sides = entry_->object.sides();
        const auto same = [&](const Side* side) {
            return side->style.continuity == sides[0]->style.continuity;
        };
        addSide(*table, 0, "All", {sides[0]->style.continuity}, !std::ranges::all_of(sides, same));
        const Document& document = controller_->document();
        for (int i = 0; i < count(sides); ++i) {
            const ObjectId neighbour = sides[i]->neighbour;
            addSide(*table, i + 1,
                    fmt::format("{}: {}", i + 1, excerpt(document.nameOf(neighbour))),
                    sides[i]->style, false);
        }
        form_->addRow(table);
    }

    void addConstruction(const Fill& fill) const {
        const auto setting = [&](std::string_view key) {
            return [run = runner("fill-method"), key](const auto& value) {
                run(fmt::format("{}={}", key, value));
            };
        };
        form_->addRow("Method", choiceField("method", fillMethodNames,
                                            static_cast<int>(fill.method), setting("method")));
        if (fill.method == FillMethod::Fitted) {
            form_->addRow(withUnit("Tolerance"),
                          lengthField("tolerance", fill.tolerance, setting("tolerance")));
            addButtons({{"Reset shape", "reset-shape"}});
            return;
        }
        form_->addRow("Weights",
                      choiceField("weights", weightsNames, static_cast<int>(fill.abc.weights),
                                  setting("weights")));
        auto* corners = new QCheckBox("One curvature at each corner");
        corners->setChecked(fill.abc.sharedCorners);
        corners->setToolTip("Condition (1.14) of Martin & Reif");
        QObject::connect(corners, &QCheckBox::clicked, corners,
                         [set = setting("shared-corners")](bool on) { set(on ? "yes" : "no"); });
        form_->addRow(corners);
        addButtons({{"Refine base", "refine-base"}, {"Reset shape", "reset-shape"}});
    }

    void addButtons(const std::vector<std::pair<QString, std::string>>& titlesAndCommands) const {
        addButtonRow(*form_, titlesAndCommands,
                     [controller = controller_,
                      name = asWord(entry_->object.name)](const std::string& command) {
                         controller->runLater(fmt::format("{} {}", command, name));
                     });
    }

private:
    /// Runs a command on this object, with further arguments.
    std::function<void(const std::string&)> runner(const std::string& command) const {
        return [controller = controller_,
                start = fmt::format("{} {}", command, asWord(entry_->object.name))](
                   const std::string& rest) {
            controller->runLater(fmt::format("{} {}", start, rest));
        };
    }

    /// Side 0 stands for all.
    void addSide(QGridLayout& table, int side, const std::string& title, const SideStyle& style,
                 bool mixed) const {
        const std::string which = side == 0 ? "" : fmt::format(" side={}", side);
        const auto shaping = [&](std::string_view key) {
            return [run = runner("side-shape"), key, which](double value) {
                run(fmt::format("{}={}{}", key, value, which));
            };
        };
        QComboBox* continuity =
            choiceField(QString("continuity%1").arg(side), continuityNames,
                        mixed ? -1 : static_cast<int>(style.continuity),
                        [run = runner("continuity"), which](std::string_view name) {
                            run(fmt::format("{}{}", name, which));
                        });
        QLineEdit* width =
            lengthField(QString("width%1").arg(side), style.width, shaping("width"), 0);
        if (side > 0 && side <= count(entry_->widths)) {
            width->setPlaceholderText(
                QString::number(entry_->widths[side - 1] / displayUnit().millimetres, 'g', 3));
        }
        QLineEdit* tension = numberField(QString("tension%1").arg(side),
                                         side == 0 ? std::nullopt : std::optional(style.tension),
                                         shaping("tension"), 1);
        tension->setEnabled(side == 0 || style.continuity > Continuity::G0);
        QLabel* label = textField(title);
        label->setWordWrap(false);
        label->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
        for (int column = 0; QWidget * widget :
                             std::initializer_list<QWidget*>{label, continuity, width, tension}) {
            if (column > 0) {
                widget->setFixedWidth(52);
            }
            table.addWidget(widget, side + 1, column++);
        }
    }

    QFormLayout* form_;
    Controller* controller_;
    ObjectId id_;
    const Entry* entry_;
};

} // namespace

void addSideRows(QFormLayout& form, Controller& controller, ObjectId id) {
    const SideForm rows(form, controller, id);
    rows.addMeasures();
    rows.addSides();
    if (const auto* fill = std::get_if<Fill>(&controller.document().at(id).object.definition)) {
        rows.addConstruction(*fill);
    } else {
        rows.addButtons({{"Release", "release"}});
    }
}

} // namespace selvage
