#include "ui/properties_panel.h"

#include "core/analysis/joins.h"
#include "core/base/overloaded.h"
#include "core/base/text.h"
#include "ui/qt_text.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QTimer>

namespace selvage {
namespace {

QComboBox* continuityBox(std::optional<Continuity> shown) {
    auto* box = new QComboBox;
    box->addItems({"G0 position", "G1 tangent", "G2 curvature"});
    box->setPlaceholderText("Mixed");
    box->setCurrentIndex(shown ? static_cast<int>(*shown) : -1);
    return box;
}

} // namespace

PropertiesPanel::PropertiesPanel(Controller& controller, QWidget* parent)
    : QScrollArea(parent), controller_(&controller) {
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    connect(&controller, &Controller::documentChanged, this, &PropertiesPanel::rebuild);
    connect(&controller, &Controller::selectionChanged, this, &PropertiesPanel::rebuild);
    rebuild();
}

void PropertiesPanel::runLater(std::string line) {
    QTimer::singleShot(0, this, [this, line = std::move(line)] {
        if (!controller_->run(line)) {
            rebuild();
        }
    });
}

void PropertiesPanel::addText(const QString& label, const std::string& text) {
    auto* value = new QLabel(toQt(text));
    value->setTextFormat(Qt::PlainText);
    value->setWordWrap(true);
    value->setTextInteractionFlags(Qt::TextSelectableByMouse);
    form_->addRow(label, value);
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
    const Vec3 size = scene.bounds().sizes();
    addText("Size",
            fmt::format("{:.4g} \u00D7 {:.4g} \u00D7 {:.4g} mm", size.x(), size.y(), size.z()));
}

void PropertiesPanel::showHole(const HoleOutline& hole) {
    addText(hole.opening ? "Hole" : "Border", fmt::format("{} free edges", hole.edges.size()));
    QComboBox* continuity = continuityBox(Continuity::G2);
    auto* button = new QPushButton("Fill");
    form_->addRow("Continuity", continuity);
    form_->addRow(button);
    connect(button, &QPushButton::clicked, this, [this, continuity, near = hole.near] {
        runLater(fmt::format("fill {} {}", pointWord(near),
                             continuityNames[continuity->currentIndex()]));
    });
}

void PropertiesPanel::showPoint(PointRef point) {
    const std::string word = controlPointWord(controller_->document(), point);
    const Vec3 place = controller_->document().at(point.object).object.controlPoints()[point.index];
    addText("Point", word);
    for (int axis = 0; axis < 3; ++axis) {
        auto* field = new QLineEdit(QString::number(place[axis], 'g', 10));
        field->setObjectName(QString("xyz").at(axis));
        form_->addRow(field->objectName() + " (mm)", field);
        connect(field, &QLineEdit::editingFinished, this, [=, this] {
            if (!field->isModified()) {
                return;
            }
            field->setModified(false);
            const std::optional<double> value =
                tryNumber(field->text().trimmed().replace(',', '.').toStdString());
            if (value) {
                runLater(fmt::format("move-points {} {}",
                                     pointWord((*value - place[axis]) * Vec3::Unit(axis)), word));
            } else {
                field->setText(QString::number(place[axis], 'g', 10));
            }
        });
    }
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
        runLater(fmt::format("rename {} {}", asWord(old), asWord(name->text().toStdString())));
    });
    if (!entry.error.empty()) {
        addText("Failed", entry.error);
    }
    std::visit(
        Overloaded{[&](const FacePtr&) {
                       const NurbsSurface& surface = *entry.object.nurbs();
                       addText("Type",
                               surface.control().rational() ? "Rational surface" : "Surface");
                       addText("Degree",
                               fmt::format("{} \u00D7 {}", surface.degree(U), surface.degree(V)));
                       addText("Points", fmt::format("{} \u00D7 {}", surface.basis(U).size(),
                                                     surface.basis(V).size()));
                   },
                   [&](const Fill& fill) { showFill(id, fill); },
                   [&](const CurvePtr& curve) {
                       addText("Curve", fmt::format("degree {}, {} points", curve->basis().degree(),
                                                    curve->basis().size()));
                   },
                   [&](const ReferenceMeshPtr& mesh) {
                       addText("Mesh", fmt::format("{} triangles", mesh->triangles.size()));
                   }},
        entry.object.definition);
}

void PropertiesPanel::showFill(ObjectId id, const Fill& fill) {
    const Document& document = controller_->document();
    const Faces faces = document.faces();
    if (faces.indexOf(id) >= 0) {
        JoinError worst;
        for (const Join& join : measureJoins(faces.model, faces.indexOf(id))) {
            worst.include(join.error);
        }
        addText("Worst gap", fmt::format("{:.2g} mm", worst.gap));
        addText("Worst angle", fmt::format("{:.2g}\u00B0", worst.angle));
        addText("Curvature jump", fmt::format("{:.2g} /mm", worst.curvature));
    }
    const auto addChoice = [&](const std::string& label, std::optional<Continuity> shown,
                               const std::string& side) {
        QComboBox* box = continuityBox(shown);
        form_->addRow(toQt(label).toHtmlEscaped(), box);
        connect(box, &QComboBox::activated, this,
                [this, side, name = document.at(id).object.name](int index) {
                    runLater(fmt::format("continuity {} {}{}", asWord(name), continuityNames[index],
                                         side));
                });
    };
    const Continuity first = fill.sides[0].continuity;
    addChoice("All sides",
              std::ranges::count(fill.sides, first, &FillSide::continuity) == count(fill.sides)
                  ? std::optional(first)
                  : std::nullopt,
              "");
    for (int i = 0; i < count(fill.sides); ++i) {
        const FillSide& side = fill.sides[i];
        const std::string neighbour = document.entries().contains(side.neighbour)
                                          ? document.at(side.neighbour).object.name
                                          : "(deleted)";
        addChoice(fmt::format("{}: {}", i + 1, excerpt(neighbour)), side.continuity,
                  fmt::format(" side={}", i + 1));
    }
}

} // namespace selvage
