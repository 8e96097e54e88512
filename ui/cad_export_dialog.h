#pragma once

#include "core/io/files.h"

#include <QDialog>

#include <optional>

class QCheckBox;
class QComboBox;
class QLineEdit;

namespace selvage {

/// Asks for the format and the accuracy of a STEP or IGES file.
class CadExportDialog : public QDialog {
    Q_OBJECT

public:
    explicit CadExportDialog(QWidget* parent);

    std::string extension() const;
    /// The command line that writes the file. Requires that the dialog was accepted.
    std::string command(const Path& file) const;

private:
    /// Nothing unless the field holds a tolerance that can be met.
    std::optional<double> tolerance() const;

    QComboBox* format_;
    QLineEdit* tolerance_;
    QCheckBox* exact_;
};

} // namespace selvage
