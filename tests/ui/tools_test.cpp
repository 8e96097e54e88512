#include "core/io/native_format.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"
#include "tests/ui/window_driver.h"

#include <QLabel>
#include <QLineEdit>
#include <QPushButton>
#include <QToolButton>
#include <QTreeWidget>

namespace selvage::test {
namespace {

class Tools : public Window {
protected:
    void confirm() {
        QTest::keyClick(&viewport(), Qt::Key_Return);
        QCoreApplication::processEvents();
    }
    void enter(const QString& field, const QString& text) {
        for (QLineEdit* edit : window().findChildren<QLineEdit*>(field)) {
            if (edit->isVisible()) {
                edit->selectAll();
                QTest::keyClicks(edit, text);
            }
        }
    }
    std::string toolState() {
        return window().findChild<QLabel*>("tool-state")->text().toStdString();
    }
};

TEST_F(Tools, MatchPreviewsThenCommitsAndALabelChangesTheContinuity) {
    begin("patch own 2 2 0,9,2 0,80,9 80,9,2 80,80,9\n"
          "patch other 2 3 0,-50,-9 0,-25,0 0,0,0 80,-50,-9 80,-25,0 80,0,0");
    start("match");
    click({40, 9, 2});
    click({40, 0, 0});
    expectExact(worstJoinOf(editor(), "own"));
    EXPECT_EQ(editor().committed().faces().model.freeEdgeCount(), 8);
    enter("width", "40");
    confirm();
    EXPECT_THAT(entryNamed(editor(), "own").widths, testing::ElementsAre(40));

    click({40, 60, 7});
    QTest::mouseClick(window().findChild<QToolButton*>("side1"), Qt::LeftButton);
    QCoreApplication::processEvents();
    EXPECT_EQ(window().findChild<QToolButton*>("side1")->text(), "G0");
    EXPECT_GT(worstJoinOf(editor(), "own").angle, 1);
}

TEST_F(Tools, AFillIsGuidedByAClickedCurveAndPoint) {
    begin("circle rim 0,0,0 50\nfill-sides rim\nline ridge -20,15,6 20,15,6");
    start("fill-through");
    click({25, -25, 0});
    click({0, 15, 6});
    click({0, -25, 0});
    confirm();
    const Fill& fill = std::get<Fill>(entryNamed(editor(), "fill").object.definition);
    EXPECT_THAT(fill.guides, testing::ElementsAre(editor().document().named("ridge")));
    ASSERT_EQ(fill.guidePoints.size(), 1);
    EXPECT_TRUE(isNear(fill.guidePoints[0], Vec3(0, -25, 0), 1));
    EXPECT_GT(roughBounds(faceNamed(editor(), "fill")).max().z(), 5);
}

TEST_F(Tools, TheMenuUpdatesAnOldDesign) {
    open(inSource("tests/data/version-2-joins.selvage"));
    EXPECT_EQ(entryNamed(editor(), "dome").object.edition(), Edition::First);
    start("update");
    QCoreApplication::processEvents();
    EXPECT_EQ(entryNamed(editor(), "dome").object.edition(), latestEdition);
    EXPECT_EQ(entryNamed(editor(), "own").object.edition(), latestEdition);
}

TEST_F(Tools, FillFromSidesMarksTheGapUntilTheLoopCloses) {
    begin("curve a 0,0,0 30,40,9 60,0,0\ncurve b 0,0,0 30,-40,0 60,0,0");
    start("fill-sides");
    click({30, 20, 4.5});
    EXPECT_THAT(toolState(), testing::HasSubstr("open"));
    EXPECT_TRUE(marks().failure);
    click({30, -20, 0});
    EXPECT_FALSE(marks().failure);
    confirm();
    EXPECT_TRUE(editor().committed().find("fill"));
}

TEST_F(Tools, JoinKeepsThePartsThatWereClickedAndEscapeChangesNothing) {
    begin("patch floor 2 2 0,0,0 0,80,0 80,0,0 80,80,0\n"
          "patch wall 2 2 -9,40,-20 -9,40,30 89,40,-20 89,40,30");
    const std::string before = documentText(editor().document());
    start("join-at-intersection");
    click({40, 10, 0});
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    EXPECT_EQ(documentText(editor().document()), before);
    start("join-at-intersection");
    click({40, 10, 0});
    click({40, 40, 20});
    EXPECT_THAT(toolState(), testing::HasSubstr("all the way across"));
    typeCommand("move-points -9,0,0 floor[0,0] floor[0,1]");
    typeCommand("move-points 9,0,0 floor[1,0] floor[1,1]");
    start("join-at-intersection");
    click({40, 10, 0});
    click({40, 40, 20});
    confirm();
    EXPECT_NEAR(roughBounds(faceNamed(editor(), "floor")).max().y(), 40, 1e-6);
    EXPECT_NEAR(roughBounds(faceNamed(editor(), "wall")).min().z(), 0, 1e-6);
}

TEST_F(Tools, ACurveIsDrawnClosedExtrudedAndCappedByClicks) {
    begin("line guide -60,-60,0 60,-50,0\nline other -60,60,0 60,50,0");
    start("through");
    for (const Vec3& point : {Vec3(30, 0, 0), {0, 20, 0}, {-30, 0, 0}, {0, -20, 0}, {30, 0, 0}}) {
        click(point);
    }
    QCoreApplication::processEvents();
    ASSERT_TRUE(editor().committed().find("through"));
    EXPECT_TRUE(isNear(entryNamed(editor(), "through").controlPoints()[2], Vec3(-30, 0, 0), 0.5));
    start("extrude");
    click({0, -20, 0});
    enter("length", "15");
    EXPECT_NEAR(roughBounds(faceNamed(editor(), "extrude")).max().z(), 15, 1e-9);
    confirm();

    const Vec3 onRim = entryNamed(editor(), "through").curves[0]->evaluate(0.85).value;
    click(onRim);
    EXPECT_EQ(marks().objects, std::set{editor().document().named("through")});
    click(onRim);
    start("fill");
    EXPECT_EQ(freeEdgesOf(editor()), 1);
    EXPECT_EQ(marks().objects, std::set{editor().document().named("fill")});
}

TEST_F(Tools, InputsCanBeChosenInTheListAndRegionsAreClickedAway) {
    begin("plane p -50,-50,0 50,50,0\ncircle c 0,0,-9 20");
    start("project");
    auto* list = window().findChild<QTreeWidget*>();
    for (const int row : {1, 0}) {
        QTest::mouseClick(list->viewport(), Qt::LeftButton, {},
                          list->visualItemRect(list->topLevelItem(row)).center());
        QCoreApplication::processEvents();
    }
    confirm();
    start("trim");
    click({3, 4, 0});
    confirm();
    EXPECT_EQ(editor().committed().faces().model.freeEdgeCount(), 5);
}

TEST_F(Tools, ASurfaceIsPulledByDraggingAndAPinHolds) {
    begin("plane p -50,-50,0 50,50,0 spans=5\npin fixed p@20,0,0");
    start("pull");
    press(pixelOf({0, 0, 0}));
    moveTo(pixelOf({0, 0, 0}) - QPoint(0, 60));
    EXPECT_GT(roughBounds(faceNamed(editor(), "p")).max().z(), 3);
    release();
    EXPECT_EQ(editor().history().undoTitle(), "Pull");
    EXPECT_TRUE(isNear(faceNamed(editor(), "p").shapeAt({0.7, 0.5}).point, Vec3(20, 0, 0), 1e-8));
    EXPECT_THAT(toolState(), testing::HasSubstr("Drag"));
}

TEST_F(Tools, ALockedPointShowsItsRegionAndStopsAtItsBorder) {
    begin("bezier c 0,0,0 20,30,0 60,30,0 80,0,0\nshape-lock lock c@0,0,0 c@80,0,0");
    viewport().setView("top");
    click({40, 22.5, 0});
    press(pixelOf({20, 30, 0}));
    moveTo(pixelOf({20, 10, 0}));
    EXPECT_FALSE(marks().region.empty());
    moveTo(pixelOf({20, -10, 0}));
    release();
    // The polygon stays convex until the point is in line with the first and the third.
    const Vec3 stopped = entryNamed(editor(), "c").controlPoints()[1];
    EXPECT_NEAR(stopped.y(), stopped.x() / 2, 0.01);
}

TEST_F(Tools, ASlowPreviewArrivesLaterWithTheCommandsOwnDefaults) {
    std::string script = "points data";
    for (const double x : subdivided({0, 90}, 60)) {
        script += " " + pointWord({x, 20 * std::sin(x / 12), 0});
    }
    begin(script);
    start("fit-curve");
    typeCommand("data");
    ASSERT_TRUE(QTest::qWaitFor([&] { return editor().document().find("fit-curve").has_value(); },
                                100'000));
    EXPECT_THAT(toolState(), testing::HasSubstr("control points: 13"));
    enter("count", "17");
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    EXPECT_EQ(editor().document().entries().size(), 1);
}

TEST_F(Tools, TooFewControlPointsGetAnOfferToRefine) {
    begin("line c 0,0,0 90,0,0\npin a c@0,0,0\npin b c@90,0,0");
    typeCommand("pin middle c@45,0,0 45,20,0");
    auto* offer = window().findChild<QPushButton*>("offer");
    ASSERT_TRUE(offer->isVisible());
    offer->click();
    EXPECT_TRUE(unmetConstraints(editor().document()).empty());
    EXPECT_FALSE(offer->isVisible());
}

TEST_F(Tools, AShakyStrokeBecomesACurveWithOneInflection) {
    begin("line guide -60,-60,0 60,60,0");
    start("sketch");
    Random random(4);
    press(pixelOf({-50, 0, 0}));
    for (int i = 1; i <= 50; ++i) {
        moveTo(pixelOf({2.0 * i - 50, 25 * std::sin(pi * i / 25), 0}) +
               QPoint(random.integer(-1, 1), random.integer(-1, 1)));
    }
    release();
    confirm();
    typeCommand("comb k sketch");
    EXPECT_EQ(entryNamed(editor(), "k").annotation->combs.at(0).inflections.size(), 1);
}

TEST_F(Tools, CurvesThatWereSelectedByHandAreTaken) {
    begin("line a -40,-30,0 40,-30,0\nline b -40,30,0 40,30,0");
    click({10, -30, 0});
    click({10, 30, 0}, Qt::ShiftModifier);
    start("loft");
    confirm();
    EXPECT_NEAR(roughBounds(faceNamed(editor(), "loft")).sizes().y(), 60, 1e-9);

    typeCommand("line c -40,0,20 40,0,20");
    moveTo(pixelOf({10, 0, 20})); // Hovering selects nothing.
    start("extrude");
    confirm();
    EXPECT_FALSE(editor().committed().find("extrude"));
    QTest::keyClick(&viewport(), Qt::Key_Escape);
    click({10, 0, 20});
    start("extrude");
    confirm();
    EXPECT_TRUE(editor().committed().find("extrude"));
}

TEST_F(Tools, AClickOnASelectedCurveDoesNotTakeItTwice) {
    begin("line \"a b\" -40,-30,0 40,-30,0\nline c -40,30,0 40,30,0");
    for (const double y : {-30, 30}) {
        click({10, y, 0});
        start("extrude");
        click({20, y, 0});
        confirm();
    }
    EXPECT_EQ(editor().committed().faces().owners.size(), 2);
}

} // namespace
} // namespace selvage::test
