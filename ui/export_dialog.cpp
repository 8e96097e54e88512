#include "ui/export_dialog.h"

#include "core/base/quantity.h"
#include "core/base/text.h"
#include "core/command/arguments.h"
#include "ui/qt_text.h"
#include "ui/units.h"
#include "ui/viewport.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace selvage {
namespace {

struct MeshFormat {
    const char* title;
    const char* extension;
    bool text;
};

constexpr std::array<MeshFormat, 7> meshFormats{{{"STL", ".stl", false},
                                                 {"STL as text", ".stl", true},
                                                 {"OBJ", ".obj", false},
                                                 {"PLY", ".ply", false},
                                                 {"PLY as text", ".ply", true},
                                                 {"3MF", ".3mf", false},
                                                 {"glTF binary", ".glb", false}}};

std::optional<double> numberIn(const QLineEdit& field, double unit) {
    const std::string text = field.text().trimmed().toStdString();
    const std::optional<double> value = tryQuantity(text, unit);
    return value || text.empty() ? value : parseNumber(text);
}

Document asReference(const Mesh& mesh) {
    ReferenceMesh reference{.positions = mesh.positions};
    for (const MeshPart& part : mesh.parts) {
        for (const Triangle& triangle : part.triangles) {
            reference.triangles.push_back(part.positionsOf(triangle));
        }
    }
    Document document;
    document.add({.name = "mesh",
                  .colour = neutralColour,
                  .definition = std::make_shared<const ReferenceMesh>(std::move(reference))});
    return document;
}

} // namespace

ExportDialog::ExportDialog(Document document, QWidget* parent)
    : QDialog(parent), document_(std::move(document)), format_(new QComboBox),
      tolerance_(new QLineEdit), angle_(new QLineEdit), longestEdge_(new QLineEdit),
      wellShaped_(new QCheckBox("Well-shaped triangles, for analysis")),
      texture_(new QCheckBox("Texture coordinates")), summary_(new QLabel),
      viewport_(new Viewport(shown_)) {
    setWindowTitle("Export mesh");
    resize(920, 540);
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(makeForm());
    layout->addWidget(viewport_, 1);
    shown_.display = {.meshEdges = true, .grid = false};
    connect(&timer_, &QTimer::timeout, this, &ExportDialog::poll);
    timer_.start(30);
}

ExportDialog::~ExportDialog() {
    if (progress_) {
        progress_->cancel();
    }
}

QWidget* ExportDialog::makeForm() {
    auto* page = new QWidget;
    page->setFixedWidth(290);
    auto* form = new QFormLayout(page);
    const MeshOptions defaults = ExportOptions().meshOptions(document_);
    for (const MeshFormat& format : meshFormats) {
        format_->addItem(format.title);
    }
    tolerance_->setText(QString::number(defaults.distance / displayUnit().millimetres, 'g', 2));
    tolerance_->setObjectName("tolerance");
    angle_->setText(QString::number(defaults.angle));
    summary_->setObjectName("summary");
    summary_->setWordWrap(true);
    summary_->setTextFormat(Qt::PlainText);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    accept_ = buttons->addButton("Export\u2026", QDialogButtonBox::AcceptRole);
    form->addRow("Format", format_);
    form->addRow(withUnit("Tolerance"), tolerance_);
    form->addRow("Angle (\u00B0)", angle_);
    form->addRow(withUnit("Longest edge"), longestEdge_);
    for (QWidget* wide :
         std::initializer_list<QWidget*>{wellShaped_, texture_, summary_, buttons}) {
        form->addRow(wide);
    }

    const auto outdate = [this] {
        outdated_ = true;
        accept_->setEnabled(false);
        if (progress_) {
            progress_->cancel();
        }
    };
    for (QLineEdit* field : {tolerance_, angle_, longestEdge_}) {
        field->setPlaceholderText(field == tolerance_ ? "automatic" : "no limit");
        connect(field, &QLineEdit::textChanged, this, outdate);
    }
    connect(wellShaped_, &QCheckBox::toggled, this, outdate);
    texture_->setEnabled(false);
    connect(format_, &QComboBox::currentIndexChanged, this,
            [this] { texture_->setEnabled(extension() != ".stl" && extension() != ".3mf"); });
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
    return page;
}

ExportOptions ExportDialog::options() const {
    const double unit = displayUnit().millimetres;
    return {numberIn(*tolerance_, unit), numberIn(*angle_, 1), numberIn(*longestEdge_, unit),
            wellShaped_->isChecked(), meshFormats[format_->currentIndex()].text};
}

std::string ExportDialog::extension() const {
    return meshFormats[format_->currentIndex()].extension;
}

std::string ExportDialog::command(const Path& file) const {
    const ExportOptions chosen = options();
    std::string line = "export " + asWord(file.string());
    for (const auto& [name, value] :
         {std::pair("tolerance", chosen.tolerance), std::pair("angle", chosen.angle),
          std::pair("longest-edge", chosen.longestEdge)}) {
        if (value) {
            line += fmt::format(" {}={}", name, *value);
        }
    }
    return line + (chosen.wellShaped ? " well-shaped=yes" : "") + (chosen.text ? " text=yes" : "") +
           (texture_->isEnabled() && texture_->isChecked() ? " texture=yes" : "");
}

void ExportDialog::poll() {
    if (worker_.valid() && worker_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        return;
    }
    try {
        if (std::exchange(outdated_, false)) {
            worker_ = {};
            progress_ = std::make_unique<Progress>();
            summary_->setText("Meshing\u2026");
            worker_ = std::async(std::launch::async, [this, chosen = options()] {
                const Mesh mesh =
                    meshDocument(document_, chosen.meshOptions(document_), *progress_).mesh;
                const std::size_t open = mesh.openEdgeCount();
                return Preview{Scene().updated(asReference(mesh)),
                               fmt::format("{} triangles, {} vertices\n{}", mesh.triangleCount(),
                                           mesh.positions.size(),
                                           open == 0 ? "The mesh is closed."
                                                     : fmt::format("{} open edges", open))};
            });
        } else if (worker_.valid()) {
            Preview preview = worker_.get();
            const bool first = shown_.scene.bounds().isEmpty();
            shown_.scene = std::move(preview.scene);
            summary_->setText(toQt(preview.summary));
            accept_->setEnabled(true);
            if (first) {
                viewport_->fit();
            }
            viewport_->redraw();
        }
    } catch (const std::exception& error) {
        summary_->setText(toQt(error.what()));
        accept_->setEnabled(false);
    }
}

} // namespace selvage
