#include "ui/autosave.h"

#include "core/io/files.h"
#include "core/io/native_format.h"
#include "ui/qt_text.h"

#include <QDir>
#include <QStandardPaths>
#include <QUuid>

namespace selvage {
namespace {

constexpr int autosaveMilliseconds = 1500;

QString originNoteOf(const QString& copy) {
    return copy + ".origin";
}

} // namespace

Autosave::Autosave(Controller& controller, QObject* parent)
    : QObject(parent), controller_(&controller),
      copy_(folder() + "/" + QUuid::createUuid().toString(QUuid::Id128) + ".selvage"),
      lock_(copy_ + ".lock") {
    timer_.setSingleShot(true);
    timer_.setInterval(autosaveMilliseconds);
    connect(&timer_, &QTimer::timeout, this, &Autosave::write);
    connect(&controller, &Controller::documentChanged, this, [this] {
        if (!controller_->editor().history().modified()) {
            flush();
        } else if (!timer_.isActive()) {
            timer_.start();
        }
    });
}

Autosave::~Autosave() {
    if (writing_.valid()) {
        writing_.wait();
    }
    discard({copy_});
}

QString Autosave::folder() {
    return QStandardPaths::writableLocation(QStandardPaths::GenericDataLocation) +
           "/selvage/autosave";
}

std::vector<Autosave::Orphan> Autosave::orphans() {
    std::vector<Orphan> found;
    for (const QFileInfo& file :
         QDir(folder()).entryInfoList({"*.selvage"}, QDir::Files, QDir::Time)) {
        QLockFile lock(file.filePath() + ".lock");
        lock.setStaleLockTime(0); // A lock is stale only once its program has gone.
        if (lock.tryLock()) {
            QFile note(originNoteOf(file.filePath()));
            found.push_back({file.filePath(),
                             note.open(QIODevice::ReadOnly) ? QString(note.readAll()) : QString()});
        }
    }
    return found;
}

void Autosave::discard(const Orphan& orphan) {
    QFile::remove(orphan.copy);
    QFile::remove(originNoteOf(orphan.copy));
}

bool Autosave::recover(const Orphan& orphan) {
    const bool opened =
        controller_->recover(orphan.copy.toStdString(), orphan.original.toStdString());
    if (opened && flush()) {
        discard(orphan);
    }
    return opened;
}

bool Autosave::flush() {
    timer_.stop();
    finishWriting();
    write();
    finishWriting();
    return QFile::exists(copy_);
}

void Autosave::write() {
    if (writing_.valid() &&
        writing_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) {
        return timer_.start();
    }
    finishWriting();
    const Editor& editor = controller_->editor();
    if (!editor.history().modified()) {
        return discard({copy_});
    }
    if (!lock_.isLocked() && QDir().mkpath(folder())) {
        lock_.tryLock();
    }
    writing_ = std::async(
        std::launch::async, [document = editor.committed(), file = editor.file(), copy = copy_] {
            writeAtomically(originNoteOf(copy).toStdString(),
                            [&](std::ostream& out) { out << file.string(); });
            writeAtomically(copy.toStdString(),
                            [&](std::ostream& out) { out << documentText(document); });
        });
}

void Autosave::finishWriting() {
    try {
        if (writing_.valid()) {
            writing_.get();
            warned_ = false;
        }
    } catch (const std::exception& error) {
        if (!std::exchange(warned_, true)) {
            emit controller_->reported(
                {.warnings = {fmt::format("Autosave has failed: {}", error.what())}});
        }
    }
}

} // namespace selvage
