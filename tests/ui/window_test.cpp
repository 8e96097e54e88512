#include "core/io/import.h"
#include "core/io/native_format.h"
#include "tests/support/matchers.h"
#include "tests/ui/window_driver.h"

#include <QComboBox>
#include <QDialogButtonBox>
#include <QLabel>
#include <QLineEdit>
#include <QMessageBox>
#include <QPushButton>
#include <QTreeWidget>

namespace selvage::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

double shareOfDarkPixels(const QImage& image, const QRect& area) {
    int dark = 0;
    for (int y = area.top(); y <= area.bottom(); ++y) {
        for (int x = area.left(); x <= area.right(); ++x) {
            dark += qGray(image.pixel(x, y)) < 25 ? 1 : 0;
        }
    }
    return ratio(dark, area.width() * area.height());
}

void exportWithPreview(QWidget& dialog) {
    const auto* summary = dialog.findChild<QLabel*>("summary");
    EXPECT_TRUE(QTest::qWaitFor([&] { return summary->text().contains("triangles"); }, 120'000));
    for (QAbstractButton* button : dialog.findChild<QDialogButtonBox*>()->buttons()) {
        if (button->text().startsWith("Export")) {
            QTest::mouseClick(button, Qt::LeftButton);
        }
    }
}

class Story : public Window {
protected:
    /// Open, click the hole, fill, zebra, drag a neighbour's point, undo, save, reopen, export.
    void tell(const Path& file, const std::string& neighbour, int pointRow) {
        open(file);
        ASSERT_EQ(count(editor().document().entries()), 5);
        click(Vec3::Zero());
        ASSERT_EQ(count(marks().edges), 5);
        clickTool("fill");
        ASSERT_TRUE(editor().document().find("fill"));
        const std::string filled = documentText(editor().document());

        clickTool("zebra");
        const QRect middle(pixelOf(Vec3::Zero()) - QPoint(60, 40), QSize(120, 80));
        const QImage stripes = viewport().grabFramebuffer();
        EXPECT_NEAR(shareOfDarkPixels(stripes, middle.adjusted(-120, -60, 120, 60)), 0.5, 0.3);

        click(faceNamed(editor(), neighbour).shapeAt({0.5, 0.5}).point);
        ASSERT_THAT(marks().objects, ElementsAre(editor().document().named(neighbour)));
        const QPoint grip = pixelOf(controlPoint(neighbour, 4, pointRow));
        press(grip);
        moveTo(grip - QPoint(0, 15));
        moveTo(grip - QPoint(0, 40));
        EXPECT_LE((pixelOf(controlPoint(neighbour, 4, pointRow)) - (grip - QPoint(0, 40)))
                      .manhattanLength(),
                  1);
        EXPECT_NE(viewport().grabFramebuffer().copy(middle), stripes.copy(middle))
            << "the fill follows before the release";
        EXPECT_LT(worstJoinOf(editor()).curvature, 1e-8);
        EXPECT_EQ(documentText(editor().committed()), filled);
        release();
        EXPECT_NE(documentText(editor().committed()), filled);

        clickTool("undo");
        EXPECT_EQ(documentText(editor().document()), filled);
        answerWithFile(folder / "ring.selvage");
        clickTool("save");
        EXPECT_FALSE(window().isWindowModified());
        typeCommand("new");
        EXPECT_TRUE(editor().document().entries().empty());
        open(folder / "ring.selvage");
        EXPECT_EQ(documentText(editor().document()), filled);

        answer(exportWithPreview);
        answerWithFile(folder / "ring.stl");
        clickTool("export");
        EXPECT_GT(count(std::get<ReferenceMeshPtr>(
                            importFile(folder / "ring.stl").document.at(1).object.definition)
                            ->triangles),
                  500);
    }
};

TEST_F(Story, OnTheFiveSidedHole) {
    REQUIRE_SHARED_FILES();
    tell(shared("holes/5-sided.step"), "face4", 3);
}

TEST_F(Story, OnARingOfOurOwn) {
    exportFile(documentOf(randomRing(1, 5).patches), folder / "start.selvage");
    tell(folder.write("making.slv", "import start.selvage"), "s4", 1);
}

class OnRing : public Window {
protected:
    void SetUp() override {
        Window::SetUp();
        if (IsSkipped()) {
            return;
        }
        exportFile(documentOf(randomRing(1, 5).patches), folder / "start.selvage");
        open(folder / "start.selvage");
    }
    Vec3 middleOf(const std::string& name) {
        return faceNamed(editor(), name).shapeAt({0.5, 0.5}).point;
    }
};

TEST_F(OnRing, TheMouseOrbitsPansZoomsAndFits) {
    const Camera start = viewport().camera();
    press({300, 300}, Qt::RightButton);
    moveTo({380, 320});
    EXPECT_GT(angleBetween(viewport().camera().axes().col(2), start.axes().col(2)), 0.2);
    moveTo({300, 300});
    release();
    const Vec3 grabbed = viewport().pointUnder({300, 300});
    press({300, 300}, Qt::RightButton, Qt::ShiftModifier);
    moveTo({310, 300}, Qt::ShiftModifier);
    release();
    press({310, 300}, Qt::MiddleButton);
    moveTo({340, 280});
    release();
    EXPECT_EQ(pixelOf(grabbed), QPoint(340, 280));
    QWheelEvent wheel({200, 200}, {}, {}, {0, 240}, {}, {}, Qt::NoScrollPhase, false);
    QApplication::sendEvent(&viewport(), &wheel);
    EXPECT_NEAR(viewport().camera().pixelSize() * 1.44, start.pixelSize(), 1e-9);
    clickTool("fit");
    EXPECT_TRUE(isNear(viewport().camera().eye(), start.eye(), 1e-6));
}

TEST_F(OnRing, HoverPickAndBoxSelect) {
    moveTo(pixelOf(middleOf("s4")));
    EXPECT_EQ(marks().hoveredObject, 4);
    click(middleOf("s4"));
    click(middleOf("s5"), Qt::ShiftModifier);
    EXPECT_THAT(marks().objects, ElementsAre(4, 5));
    EXPECT_EQ(window().findChild<QTreeWidget*>()->selectedItems().size(), 2);
    const auto boxAll = [&] {
        press({2, 2});
        moveTo({viewport().width() - 2, viewport().height() - 2});
        release();
    };
    boxAll();
    EXPECT_GT(count(marks().points), 80);
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    EXPECT_TRUE(marks().objects.empty());
    boxAll();
    EXPECT_EQ(count(marks().objects), 5);
}

TEST_F(OnRing, ADragTakesJoinedPointsAlongAndEscapeCancelsIt) {
    click(middleOf("s4"));
    const Vec3 start = controlPoint("s4", 0, 2);
    press(pixelOf(start));
    moveTo(pixelOf(start) + QPoint(10, -30), Qt::ControlModifier);
    EXPECT_GT(controlPoint("s4", 0, 2).z(), start.z() + 1);
    EXPECT_EQ(controlPoint("s4", 0, 2).x(), start.x());
    EXPECT_TRUE(isNear(controlPoint("s5", 8, 2), controlPoint("s4", 0, 2), 1e-9));
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    release();
    EXPECT_EQ(controlPoint("s4", 0, 2), start);
    EXPECT_FALSE(window().isWindowModified());
}

TEST_F(OnRing, PropertiesEditTheSelection) {
    const auto enter = [&](const QString& name, const QString& text) {
        auto* field = window().findChild<QLineEdit*>(name);
        field->selectAll();
        QTest::keyClicks(field, text + "\r");
        QCoreApplication::processEvents();
    };
    click(middleOf("s4"));
    enter("name", "front wing");
    click(controlPoint("front wing", 4, 2));
    enter("z", "12,5");
    EXPECT_NEAR(controlPoint("front wing", 4, 2).z(), 12.5, 1e-12);

    typeCommand("fill 0,0,0");
    QTest::keyClick(window().findChild<QComboBox*>("continuity0"), Qt::Key_Up);
    QCoreApplication::processEvents();
    EXPECT_GT(worstJoinOf(editor()).curvature, 1e-6);
}

TEST_F(OnRing, ABadFileGetsAMessageAndTheDocumentStays) {
    const std::string before = documentText(editor().document());
    open(folder.write("cut.step", "ISO-10303-21;\nHEADER;\n"));
    const auto* box = window().findChild<QMessageBox*>("failure");
    ASSERT_NE(box, nullptr);
    EXPECT_THAT(box->text().toStdString(),
                testing::AllOf(HasSubstr("cut.step"), HasSubstr("cut short")));
    EXPECT_EQ(documentText(editor().document()), before);
}

TEST_F(OnRing, UnsavedWorkIsNotDroppedUnasked) {
    typeCommand("delete s1");
    answer([](QWidget& box) { QTest::keyClick(&box, Qt::Key_Escape); });
    EXPECT_FALSE(window().close());
    EXPECT_EQ(count(editor().document().entries()), 4);
}

} // namespace
} // namespace selvage::test
