#include "ui/properties_panel.h"

#include "ui/fields.h"
#include "ui/object_forms.h"
#include "ui/preferences.h"
#include "ui/qt_text.h"
#include "ui/side_forms.h"
#include "ui/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace selvage {

PropertiesPanel::PropertiesPanel(Controller& controller, QWidget* parent)
    : QScrollArea(parent), controller_(&controller) {
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    connect(&controller, &Controller::documentChanged, this, &PropertiesPanel::rebuild);
    connect(&controller, &Controller::selectionChanged, this, &PropertiesPanel::rebuild);
    // A refused command leaves its field showing what was asked for.
    connect(&controller, &Controller::failed, this, &PropertiesPanel::rebuild);
    connect(&preferenceWatch(), &PreferenceWatch::changed, this, &PropertiesPanel::rebuild);
    rebuild();
}

void PropertiesPanel::addText(const QString& label, const std::string& text) {
    form_->addRow(label, textField(text));
}

void PropertiesPanel::rebuild() {
    auto* page = new QWidget;
    form_ = new QFormLayout(page);
    const Marks& marks = controller_->marks();
    if (const HoleOutline* hole = controller_->selectedHole()) {
        showHole(*hole);
    } else if (marks.points.size() == 1) {
        showPoint(*marks.points.begin());
    } else if (!marks.points.empty()) {
        addText("Selected", fmt::format("{} control points", marks.points.size()));
    } else if (marks.objects.size() == 1) {
        showObject(*marks.objects.begin());
    } else if (!marks.objects.empty()) {
        addText("Selected", fmt::format("{} objects", marks.objects.size()));
    } else {
        showDocument();
    }
    setWidget(page);
}

void PropertiesPanel::showDocument() {
    const Scene& scene = controller_->scene();
    addText("Faces", std::to_string(scene.model().faces().size()));
    addText("Free edges", std::to_string(scene.model().freeEdgeCount()));
    if (scene.bounds().isEmpty()) {
        return;
    }
    const Vec3 size = scene.bounds().sizes() / displayUnit().millimetres;
    addText("Size", fmt::format("{:.4g} \u00D7 {:.4g} \u00D7 {:.4g} {}", size.x(), size.y(),
                                size.z(), displayUnit().name));
}

void PropertiesPanel::showHole(const HoleOutline& hole) {
    addText(hole.opening ? "Hole" : "Border", fmt::format("{} free edges", hole.edges.size()));
    QComboBox* continuity = choiceField("continuity", continuityNames,
                                        static_cast<int>(Continuity::G2), [](std::string_view) {});
    auto* button = new QPushButton("Fill");
    form_->addRow("Continuity", continuity);
    form_->addRow(button);
    connect(button, &QPushButton::clicked, this, [this, continuity, near = hole.near] {
        controller_->runLater(fmt::format("fill {} {}", pointWord(near),
                                          continuityNames[continuity->currentIndex()]));
    });
}

void PropertiesPanel::showPoint(PointRef point) {
    const std::string word = controlPointWord(controller_->document(), point);
    const Vec3 place = controller_->document().at(point.object).controlPoints()[point.index];
    addText("Point", word);
    for (int axis = 0; axis < 3; ++axis) {
        const QString name = QString("xyz").at(axis);
        form_->addRow(withUnit(name), lengthField(name, place[axis], [=, this](double value) {
                          controller_->runLater(fmt::format(
                              "move-points {} {}",
                              pointWord((value - place[axis]) * Vec3::Unit(axis)), word));
                      }));
    }
    addPointRows(*form_, *controller_, point);
}

void PropertiesPanel::showObject(ObjectId id) {
    const Entry& entry = controller_->document().at(id);
    auto* name = new QLineEdit(toQt(entry.object.name));
    name->setObjectName("name");
    form_->addRow("Name", name);
    connect(name, &QLineEdit::editingFinished, this, [this, name, old = entry.object.name] {
        if (!name->isModified()) {
            return;
        }
        name->setModified(false);
        controller_->runLater(
            fmt::format("rename {} {}", asWord(old), asWord(name->text().toStdString())));
    });
    if (!entry.error.empty()) {
        addText("Failed", entry.error);
    }
    for (const std::string& warning : entry.warnings) {
        addText("Warning", warning);
    }
    addDefinitionRows(*form_, *controller_, id);
    if (!entry.object.sides().empty()) {
        addSideRows(*form_, *controller_, id);
    }
}

} // namespace selvage
