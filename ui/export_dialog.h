#pragma once

#include "core/io/export.h"
#include "render/survey.h"

#include <QDialog>
#include <QTimer>

#include <future>

class QCheckBox;
class QComboBox;
class QLabel;
class QLineEdit;

namespace selvage {

class Viewport;

/// Asks for a mesh's format and options, and previews the mesh and its counts as they change.
class ExportDialog : public QDialog {
    Q_OBJECT

public:
    ExportDialog(Document document, QWidget* parent);
    ~ExportDialog() override;

    std::string extension() const;
    /// The command line that writes the previewed mesh.
    std::string command(const Path& file) const;

private:
    struct Preview {
        Scene scene;
        std::string summary;
    };

    QWidget* makeForm();
    /// Throws an Error if a field holds no number.
    ExportOptions options() const;
    /// Starts a worker for the options shown once the last has ended, and collects its result.
    void poll();

    Document document_;
    Exhibit shown_;
    QComboBox* format_;
    QLineEdit* tolerance_;
    QLineEdit* angle_;
    QLineEdit* longestEdge_;
    QCheckBox* wellShaped_;
    QCheckBox* texture_;
    QLabel* summary_;
    QPushButton* accept_ = nullptr;
    Viewport* viewport_;
    QTimer timer_;
    bool outdated_ = true;
    std::unique_ptr<Progress> progress_;
    std::future<Preview> worker_;
};

} // namespace selvage
