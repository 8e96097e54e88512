#include "core/io/import.h"
#include "tests/ui/window_driver.h"

#include <QAction>
#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QPushButton>

namespace selvage::test {
namespace {

TEST_F(Window, ExportsIgesAsExactPiecesOnceTheToleranceIsSound) {
    exportFile(documentOf(randomRing(1, 3).patches), folder / "ring.selvage");
    open(folder / "ring.selvage");
    typeCommand("fill 0,0,0");
    answer([](QWidget& dialog) {
        const auto* buttons = dialog.findChild<QDialogButtonBox*>();
        const QList<QAbstractButton*> all = buttons->buttons();
        QAbstractButton* accept =
            *std::ranges::find(all, QDialogButtonBox::AcceptRole, [&](QAbstractButton* button) {
                return buttons->buttonRole(button);
            });
        auto* tolerance = dialog.findChild<QLineEdit*>("tolerance");
        for (const char* text : {"", "fine", "1e-9"}) {
            tolerance->setText(text);
            EXPECT_FALSE(accept->isEnabled()) << text;
        }
        tolerance->setText("0,0001");
        dialog.findChild<QComboBox*>()->setCurrentText("IGES");
        dialog.findChild<QCheckBox*>()->setChecked(true);
        QTest::mouseClick(accept, Qt::LeftButton);
    });
    answerWithFile(folder / "ring.iges");
    window().findChild<QAction*>("export-cad")->trigger();

    const Model model = importFile(folder / "ring.iges").document.faces().model;
    EXPECT_GT(count(model.faces()), 20);
    EXPECT_EQ(model.freeEdgeCount(), 3);
}

} // namespace
} // namespace selvage::test
