#include "ui/cad_export_dialog.h"

#include "core/command/arguments.h"
#include "core/io/cad_report.h"
#include "ui/qt_text.h"
#include "ui/units.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QPushButton>

namespace selvage {

CadExportDialog::CadExportDialog(QWidget* parent)
    : QDialog(parent), format_(new QComboBox),
      tolerance_(new QLineEdit(
          QString::number(defaultCadTolerance.distance / displayUnit().millimetres, 'g', 2))),
      exact_(new QCheckBox("Exact rational pieces")) {
    setWindowTitle("Export STEP or IGES");
    format_->addItem("STEP", ".step");
    format_->addItem("IGES", ".iges");
    tolerance_->setObjectName("tolerance");
    auto* note = new QLabel;
    note->setWordWrap(true);
    note->setAlignment(Qt::AlignTop);
    note->setMinimumSize(340, 3 * note->fontMetrics().lineSpacing());
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    QPushButton* accept = buttons->addButton("Export\u2026", QDialogButtonBox::AcceptRole);
    auto* form = new QFormLayout(this);
    form->addRow("Format", format_);
    form->addRow(withUnit("Tolerance"), tolerance_);
    for (QWidget* wide : std::initializer_list<QWidget*>{exact_, note, buttons}) {
        form->addRow(wide);
    }

    const auto showState = [this, note, accept] {
        accept->setEnabled(tolerance().has_value());
        if (!tolerance()) {
            note->setText(toQt(fmt::format("The tolerance must be a number, at least {:f} mm.",
                                           finestCadTolerance)));
        } else if (exact_->isChecked()) {
            note->setText("Each ABC-surface becomes many faces of degree up to 25, which not "
                          "every system reads. The tolerance holds for the cells at its corners.");
        } else {
            note->setText("Each surface stays one face, of degree 7 at most.");
        }
    };
    showState();
    connect(tolerance_, &QLineEdit::textChanged, this, showState);
    connect(exact_, &QCheckBox::toggled, this, showState);
    connect(buttons, &QDialogButtonBox::accepted, this, &QDialog::accept);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);
}

std::optional<double> CadExportDialog::tolerance() const {
    const std::optional<double> number =
        tryQuantity(tolerance_->text().trimmed().toStdString(), displayUnit().millimetres);
    return number >= finestCadTolerance ? number : std::nullopt;
}

std::string CadExportDialog::extension() const {
    return format_->currentData().toString().toStdString();
}

std::string CadExportDialog::command(const Path& file) const {
    return fmt::format("export {} tolerance={}{}", asWord(file.string()), tolerance().value(),
                       exact_->isChecked() ? " exact=yes" : "");
}

} // namespace selvage
