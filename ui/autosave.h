#pragma once

#include "ui/controller.h"

#include <QLockFile>
#include <QTimer>
#include <future>

namespace selvage {

/// Keeps a copy of unsaved work in the user's data folder, written on a worker soon after each
/// edit. The copy is removed when the work is saved or the window is closed, so one that no running
/// program holds was left by a crash.
class Autosave : public QObject {
public:
    Autosave(Controller& controller, QObject* parent);
    ~Autosave() override;

    struct Orphan {
        QString copy;
        QString original; ///< Empty if the work had no file.
    };

    static QString folder();
    /// Newest first.
    static std::vector<Orphan> orphans();
    static void discard(const Orphan& orphan);

    /// Returns whether it succeeded. The orphan becomes this window's copy.
    bool recover(const Orphan& orphan);
    /// Brings the copy up to date now. Returns whether there is one.
    bool flush();

private:
    void write();
    void finishWriting();

    Controller* controller_;
    QString copy_;
    QLockFile lock_;
    QTimer timer_;
    std::future<void> writing_;
    bool warned_ = false;
};

} // namespace selvage
