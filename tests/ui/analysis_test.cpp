#include "core/io/text_input.h"
#include "tests/support/matchers.h"
#include "tests/ui/window_driver.h"
#include "ui/light_handle.h"
#include "ui/probe_overlay.h"

#include <QAction>
#include <QDialog>
#include <QPushButton>
#include <QSpinBox>
#include <QTableWidget>
#include <QTest>

namespace selvage::test {
namespace {

class Analysing : public Window {
protected:
    void SetUp() override {
        Window::SetUp();
        if (!IsSkipped()) {
            window().documentActions().openExample("continuity.slv");
        }
    }
    void choose(const QString& name) {
        window().findChild<QAction*>(name)->trigger();
        QCoreApplication::processEvents();
    }
};

TEST_F(Analysing, TheJoinTableSortsZoomsAndIsSaved) {
    choose("joins");
    auto* table = window().findChild<QTableWidget*>("join-table");
    table->sortByColumn(5, Qt::DescendingOrder);
    ASSERT_EQ(table->rowCount(), 3);
    EXPECT_EQ(table->item(0, 2)->text(), "G1");
    const double before = viewport().camera().pixelSize();
    QTest::mouseClick(table->viewport(), Qt::LeftButton, {},
                      table->visualItemRect(table->item(0, 5)).center());
    EXPECT_TRUE(isNear(viewport().camera().target(), Vec3(0, 0, 6), 0.1));
    EXPECT_LT(viewport().camera().pixelSize(), before / 2);
    answerWithFile(folder / "joins.csv");
    window().findChild<QPushButton*>("save-joins")->click();
    EXPECT_THAT(readText(folder / "joins.csv"), testing::HasSubstr("\"front2\",\"back2\",g2"));
}

TEST_F(Analysing, TheHandleMovesTheLightsAndTheProbeReadsTheSurface) {
    choose("highlight");
    const auto& handle = dynamic_cast<LightHandle&>(*window().findChild<QWidget*>("light-handle"));
    const QPoint target = handle.lightAt().toPoint() + QPoint(15, 20);
    press(handle.lightAt().toPoint());
    moveTo(target);
    release();
    EXPECT_EQ(handle.lightAt().toPoint(), target);
    EXPECT_TRUE(marks().objects.empty());

    choose("probe");
    const LocalShape known = faceNamed(editor(), "front1").shapeAt({0.4, 0.6});
    moveTo(pixelOf(known.point));
    const auto probed =
        dynamic_cast<ProbeOverlay&>(*window().findChild<QWidget*>("probe-overlay")).probed();
    ASSERT_TRUE(probed);
    EXPECT_TRUE(isNear(probed->principal(), known.principal(), 1e-4));
}

TEST_F(Analysing, TheViewIsSavedAtAnySize) {
    answer([](QWidget& dialog) {
        dialog.findChild<QSpinBox*>("width")->setValue(9000);
        dialog.findChild<QSpinBox*>("height")->setValue(90);
        dynamic_cast<QDialog&>(dialog).accept();
    });
    answerWithFile(folder / "view.png");
    choose("picture");
    const QImage image(QString::fromStdString((folder / "view.png").string()));
    EXPECT_EQ(image.size(), QSize(9000, 90));
    EXPECT_GT(qGray(image.pixel(4500, 48)), 100);
}

} // namespace
} // namespace selvage::test
