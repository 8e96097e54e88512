#include "ui/document_actions.h"

#include "core/document/excerpt.h"
#include "core/io/import.h"
#include "core/io/native_format.h"
#include "ui/cad_export_dialog.h"
#include "ui/export_dialog.h"
#include "ui/picture.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QApplication>
#include <QClipboard>
#include <QColorDialog>
#include <QDialogButtonBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QInputDialog>
#include <QMessageBox>
#include <QMimeData>
#include <QRegularExpression>
#include <QSpinBox>

namespace selvage {
namespace {

constexpr const char* clipboardFormat = "application/x-selvage";

} // namespace

bool DocumentActions::trigger(const Command& command) {
    const std::map<std::string_view, std::function<void()>> withArguments{
        {"new", [&] { runTyped("new"); }},
        {"open", [&] { open(askForInput("Open")); }},
        {"import",
         [&] {
             if (const QString file = askForInput("Import"); !file.isEmpty()) {
                 controller_->run("import " + asWord(file.toStdString()));
             }
         }},
        {"save", [&] { save(); }},
        {"export", [&] { exportMesh(); }},
        {"fill", [&] { fill(); }},
        {"group", [&] { group(); }},
        {"delete",
         [&] {
             if (const std::string names = selectedObjects(); !names.empty()) {
                 controller_->run("delete" + names);
             }
         }},
        {"colour",
         [&] {
             const std::string names = selectedObjects();
             const QColor colour =
                 names.empty() ? QColor() : QColorDialog::getColor(Qt::white, window_);
             if (colour.isValid()) {
                 controller_->run("colour " + colour.name().mid(1).toStdString() + names);
             }
         }},
    };
    if (withArguments.contains(command.name)) {
        withArguments.at(command.name)();
    }
    return withArguments.contains(command.name);
}

void DocumentActions::runTyped(const QString& line) {
    static const QRegularExpression replacing(R"(^(new|open)\b)",
                                              QRegularExpression::CaseInsensitiveOption);
    if (line == "fill") {
        fill();
    } else if (!line.contains(replacing) || mayDropDocument()) {
        controller_->run(line.toStdString());
    }
}

void DocumentActions::open(const QString& file) {
    if (!file.isEmpty() && mayDropDocument() && controller_->open(file.toStdString())) {
        remember(file);
    }
}

void DocumentActions::remember(const QString& file) {
    constexpr int mostRecent = 8;
    const QFileInfo info(file);
    QStringList files = recentFiles();
    files.removeAll(info.absoluteFilePath());
    files.prepend(info.absoluteFilePath());
    folder_ = info.absolutePath();
    settings().setValue("recent", files.mid(0, mostRecent));
    settings().setValue("folder", folder_);
}

QStringList DocumentActions::recentFiles() {
    QStringList files = settings().value("recent").toStringList();
    files.removeIf([](const QString& file) { return !QFileInfo::exists(file); });
    return files;
}

void DocumentActions::drop(const QStringList& files) {
    for (const QString& file : files) {
        const std::string extension = extensionOf(file.toStdString());
        if (controller_->document().entries().empty() || extension == ".slv" ||
            (extension == ".selvage" && files.size() == 1)) {
            open(file);
        } else {
            controller_->run("import " + asWord(file.toStdString()));
        }
    }
}

void DocumentActions::copy() {
    if (!selectedObjects().empty()) {
        auto data = std::make_unique<QMimeData>();
        data->setData(clipboardFormat,
                      QByteArray::fromStdString(documentText(clipping(
                          controller_->editor().committed(), controller_->marks().objects))));
        QApplication::clipboard()->setMimeData(data.release());
    }
}

void DocumentActions::paste() {
    const QMimeData* data = QApplication::clipboard()->mimeData();
    if (data == nullptr || !data->hasFormat(clipboardFormat)) {
        emit controller_->reported({.notes = {"The clipboard holds no objects"}});
        return;
    }
    controller_->paste(data->data(clipboardFormat).toStdString());
}

void DocumentActions::group() {
    const std::string names = selectedObjects();
    std::set<std::string> taken;
    for (const auto& [id, entry] : controller_->document().entries()) {
        taken.insert(entry->object.group);
    }
    std::string name = "group";
    for (int number = 2; taken.contains(name); ++number) {
        name = fmt::format("group{}", number);
    }
    const QString path = names.empty() ? ""
                                       : QInputDialog::getText(window_, "Group", "Name",
                                                               QLineEdit::Normal, toQt(name));
    if (!path.isEmpty()) {
        controller_->run("group " + asWord(path.toStdString()) + names);
    }
}

void DocumentActions::saveView(const Viewpoint& view) {
    const QString name = QInputDialog::getText(window_, "Save this view", "Name", QLineEdit::Normal,
                                               toQt(controller_->document().freeName("view")));
    if (!name.isEmpty()) {
        controller_->run(fmt::format("view {} {} {} azimuth={} elevation={} parallel={}",
                                     asWord(name.toStdString()), pointWord(view.target),
                                     view.distance, view.azimuth, view.elevation,
                                     view.parallel ? "yes" : "no"));
    }
}

QStringList DocumentActions::examples() {
    return QDir(":/examples").entryList(QDir::Files, QDir::Name);
}

void DocumentActions::openExample(const QString& name) {
    QFile script(":/examples/" + name);
    if (script.open(QIODevice::ReadOnly) && mayDropDocument()) {
        controller_->openExample(name.toStdString(), script.readAll().toStdString());
    }
}

void DocumentActions::runScript() {
    const QString file =
        QFileDialog::getOpenFileName(window_, "Run script", folder_, "Scripts (*.slv)");
    if (!file.isEmpty()) {
        controller_->runScript(file.toStdString());
    }
}

void DocumentActions::saveAs() {
    if (const QString file = askForOutput("Save", ".selvage");
        !file.isEmpty() && controller_->run("save " + asWord(file.toStdString()))) {
        remember(file);
    }
}

bool DocumentActions::save() {
    if (controller_->editor().file().empty()) {
        saveAs();
    } else {
        controller_->run("save");
    }
    return !controller_->editor().history().modified();
}

bool DocumentActions::mayDropDocument() {
    if (!controller_->editor().history().modified()) {
        return true;
    }
    const auto answer = QMessageBox::question(
        window_, "Selvage", "The document has unsaved changes. Save them?",
        QMessageBox::Save | QMessageBox::Discard | QMessageBox::Cancel, QMessageBox::Save);
    return answer == QMessageBox::Discard || (answer == QMessageBox::Save && save());
}

void DocumentActions::fill() {
    const HoleOutline* hole = controller_->selectedHole();
    const std::vector<HoleOutline>& holes = controller_->holes();
    if (hole == nullptr && std::ranges::count_if(holes, &HoleOutline::opening) == 1) {
        hole = &*std::ranges::find_if(holes, &HoleOutline::opening);
    }
    if (hole == nullptr) {
        emit controller_->reported(
            {.notes = {"Click a hole or one of its edges, then choose Fill"}});
        return;
    }
    controller_->run("fill " + pointWord(hole->near));
}

void DocumentActions::exportMesh() {
    ExportDialog dialog(controller_->editor().committed(), window_);
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    if (const QString file = askForOutput("Export mesh", dialog.extension()); !file.isEmpty()) {
        controller_->run(dialog.command(file.toStdString()));
    }
}

void DocumentActions::exportCad() {
    CadExportDialog dialog(window_);
    if (dialog.exec() != QDialog::Accepted) {
        return;
    }
    if (const QString file = askForOutput(dialog.windowTitle(), dialog.extension());
        !file.isEmpty()) {
        controller_->run(dialog.command(file.toStdString()));
    }
}

void DocumentActions::saveJoinTable() {
    if (const QString file = askForOutput("Save join table", ".csv"); !file.isEmpty()) {
        const JoinTolerance& tolerance = controller_->display().analysis.tolerance;
        controller_->run(fmt::format("join-table {} gap={} angle={} curvature={}",
                                     asWord(file.toStdString()), tolerance.gap, tolerance.angle,
                                     tolerance.relativeCurvature));
    }
}

void DocumentActions::savePicture(Viewport& viewport) {
    QDialog dialog(window_);
    dialog.setWindowTitle("Save picture");
    auto* form = new QFormLayout(&dialog);
    const auto addSide = [&](const QString& title, int pixels) {
        auto* box = new QSpinBox;
        box->setObjectName(title.toLower());
        box->setRange(1, maxPictureSide);
        box->setValue(pixels);
        box->setSuffix(" pixels");
        form->addRow(title, box);
        return box;
    };
    const QSpinBox* width = addSide("Width", 2 * static_cast<int>(viewport.camera().size().x()));
    const QSpinBox* height = addSide("Height", 2 * static_cast<int>(viewport.camera().size().y()));
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Ok | QDialogButtonBox::Cancel);
    QObject::connect(buttons, &QDialogButtonBox::accepted, &dialog, &QDialog::accept);
    QObject::connect(buttons, &QDialogButtonBox::rejected, &dialog, &QDialog::reject);
    form->addRow(buttons);
    const QString file =
        dialog.exec() == QDialog::Accepted ? askForOutput("Save picture", ".png") : "";
    try {
        if (!file.isEmpty()) {
            savePng(viewport.picture({width->value(), height->value()}), file.toStdString());
            emit controller_->reported(
                {.notes = {"Wrote " + QFileInfo(file).fileName().toStdString()}});
        }
    } catch (const Error& error) {
        emit controller_->failed(toQt(error.what()));
    }
}

QString DocumentActions::askForInput(const QString& title) {
    QString patterns = title == "Open" ? "*.slv" : "";
    for (const std::string_view extension : importExtensions()) {
        patterns += " *" + toQt(extension) + " *" + toQt(extension).toUpper();
    }
    return QFileDialog::getOpenFileName(window_, title, folder_,
                                        "Models (" + patterns.trimmed() + ");;All files (*)");
}

QString DocumentActions::askForOutput(const QString& title, const std::string& extension) {
    QFileDialog dialog(window_, title, folder_, "*" + toQt(extension));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix(toQt(extension));
    dialog.selectFile(toQt(Path(controller_->title()).stem().string() + extension));
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    folder_ = dialog.directory().absolutePath();
    return dialog.selectedFiles().value(0);
}

std::string DocumentActions::selectedObjects() {
    std::string names = controller_->selectedNames();
    if (names.empty()) {
        emit controller_->reported({.notes = {"Select an object first"}});
    }
    return names;
}

} // namespace selvage
