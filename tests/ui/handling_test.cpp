#include "tests/support/matchers.h"
#include "tests/ui/window_driver.h"
#include "ui/action_search.h"
#include "ui/gizmo.h"
#include "ui/view_cube.h"

#include <QApplication>
#include <QInputDialog>
#include <QKeySequenceEdit>
#include <QLineEdit>
#include <QMenuBar>
#include <QSignalSpy>
#include <QTableWidget>
#include <QTreeWidget>

namespace selvage::test {
namespace {

class Handling : public Window {
protected:
    using Kind = Gizmo::Grip::Kind;

    void SetUp() override {
        Window::SetUp();
        if (!IsSkipped()) {
            begin("plane p -40,-40,0 40,40,0 degree=1 spans=4\ndetach p");
        }
    }

    Vec3 corner() { return controlPoint("p", 4, 4); }
    void key(Qt::Key key, Qt::KeyboardModifiers modifiers = {}) {
        QTest::keyClick(&viewport(), key, modifiers);
    }
    template <class Sheet>
    Sheet& overlay(const char* name) {
        return dynamic_cast<Sheet&>(*window().findChild<QWidget*>(name));
    }
    QPoint gripOf(Kind kind, std::optional<int> axis) {
        return overlay<Gizmo>("gizmo-overlay")
            .shapeOf({kind, axis})
            .boundingRect()
            .center()
            .toPoint();
    }
    void typeIntoGizmo(const QPoint& grip, const QString& text) {
        QTest::mouseClick(&viewport(), Qt::LeftButton, {}, grip);
        QTest::keyClicks(window().findChild<QLineEdit*>("gizmo-value"), text + "\r");
        QCoreApplication::processEvents();
    }
};

TEST_F(Handling, EachPresetOrbitsAboutThePointUnderThePointerInTheMiddleOfATool) {
    start("line");
    const Vec3 pivot(20, -10, 0);
    for (const auto& [preset, button, keys] : {std::tuple("rhino", Qt::RightButton, Qt::NoModifier),
                                               {"blender", Qt::MiddleButton, Qt::NoModifier},
                                               {"maya", Qt::LeftButton, Qt::AltModifier},
                                               {"touchpad", Qt::LeftButton, Qt::AltModifier}}) {
        start(QString("navigation-") + preset);
        const QPoint at = pixelOf(pivot);
        const Mat3 axes = viewport().camera().axes();
        press(at, button, keys);
        moveTo(at + QPoint(40, 10), keys);
        release();
        EXPECT_GT((viewport().camera().axes() - axes).norm(), 0.2) << preset;
        EXPECT_LE((pixelOf(pivot) - at).manhattanLength(), 2) << preset;
        EXPECT_TRUE(marks().placed.empty()) << preset;
    }
}

TEST_F(Handling, ToolsWorkAcrossFourPanesAndTheCubeTurnsOne) {
    start("four-views");
    const std::vector<Camera> cameras = viewport().cameras();
    ASSERT_EQ(cameras.size(), 4);
    start("line");
    for (const auto& [pane, point] : {std::pair(0, Vec3(-40, 40, 0)), {2, Vec3(20, 40, 20)}}) {
        QTest::mouseClick(&viewport(), Qt::LeftButton, {},
                          toPoint(*cameras[pane].project(point)).toPoint());
    }
    key(Qt::Key_Return);
    QCoreApplication::processEvents();
    EXPECT_THAT(entryNamed(editor(), "line").handles,
                testing::ElementsAre(Vec3(-40, 40, 0), Vec3(20, 40, 20)));

    viewport().enterPaneAt(cameras[1].frame().center());
    QTest::mouseClick(&viewport(), Qt::LeftButton, {},
                      overlay<ViewCube>("view-cube").seen({0, -1, 0}).toPoint());
    EXPECT_EQ(viewport().cameras()[1].viewName(), "front");
    EXPECT_EQ(viewport().cameras()[0].viewName(), "top");
}

TEST_F(Handling, TheGizmoMovesTurnsAndScalesByDragOrByTypedValue) {
    click({30, 30, 0});
    press(gripOf(Kind::Move, 2));
    moveTo(gripOf(Kind::Move, 2) - QPoint(30, 50));
    release();
    EXPECT_EQ(corner().head<2>(), Vec2(40, 40));
    EXPECT_GT(corner().z(), 3);
    start("undo");
    typeIntoGizmo(gripOf(Kind::Scale, {}), "1/2");
    EXPECT_TRUE(isNear(corner(), Vec3(20, 20, 0), 1e-9));
    typeIntoGizmo(overlay<Gizmo>("gizmo-overlay").shapeOf({Kind::Rotate, 2})[3].toPoint(), "90");
    EXPECT_TRUE(isNear(corner(), Vec3(-20, 20, 0), 1e-9));
    start("unit-in");
    typeIntoGizmo(gripOf(Kind::Move, 0), "1,5");
    EXPECT_TRUE(isNear(corner(), Vec3(18.1, 20, 0), 1e-9));
}

TEST_F(Handling, PointsKeepToAnAxisOrTheNormalMoveFinelyAndAreNudged) {
    click({30, 30, 0});
    const auto drag = [&](Qt::KeyboardModifiers modifiers, std::optional<Qt::Key> lock = {}) {
        press(pixelOf(corner()));
        moveTo(pixelOf(corner()) + QPoint(-40, -40), modifiers);
        if (lock) {
            key(*lock);
        }
        release();
        const Vec3 moved = corner() - Vec3(40, 40, 0);
        start("undo");
        return moved;
    };
    EXPECT_NEAR(drag(Qt::ShiftModifier).norm() / drag({}).norm(), 0.1, 0.01);
    const Vec3 alongX = drag({}, Qt::Key_X);
    EXPECT_TRUE(alongX.x() < -1 && alongX.tail<2>().isZero());
    start("point-way-normal");
    const Vec3 alongNormal = drag({});
    EXPECT_TRUE(alongNormal.z() > 1 && alongNormal.head<2>().isZero());
    start("point-way-polygon");
    const Vec3 alongNet = drag({});
    EXPECT_TRUE(alongNet.norm() > 1 && alongNet.x() * alongNet.y() == 0 && alongNet.z() == 0);

    start("select-row-u");
    EXPECT_EQ(marks().points.size(), 5);
    QTest::keyClicks(window().findChild<QLineEdit*>("falloff"), "4cm\r");
    key(Qt::Key_Right);
    EXPECT_EQ(corner(), Vec3(41, 40, 0));
    EXPECT_NEAR(controlPoint("p", 4, 3).x(), 40 + 9.0 / 16, 1e-12);
}

TEST_F(Handling, ThePointerSnapsAndSaysToWhat) {
    begin("bezier c -40,0,0 0,60,0 40,0,0\nplane p -40,-50,5 40,-10,5");
    viewport().setView("top");
    start("snap-surfaces");
    start("line");
    for (const auto& [kind, point] : {std::pair("End", Vec3(40, 0, 0)),
                                      {"Midpoint", Vec3(0, 30, 0)},
                                      {"Curve", Vec3(20, 22.5, 0)},
                                      {"Surface", Vec3(13, -33, 5)},
                                      {"Grid", Vec3(10, 10, 0)}}) {
        moveTo(pixelOf(point) + QPoint(0, 2));
        EXPECT_EQ(marks().snapKind, kind);
        const bool exact = kind != std::string("Curve") && kind != std::string("Surface");
        EXPECT_TRUE(isNear(marks().snapped.value_or(Vec3::Zero()), point, exact ? 1e-9 : 0.5))
            << kind;
    }
    start("snap-ends");
    moveTo(pixelOf({40, 0, 0}));
    EXPECT_EQ(marks().snapKind, "Control point");
}

TEST_F(Handling, TheFilterAndLocksKeepObjectsFromBeingPicked) {
    start("pick-surfaces");
    click({30, 30, 0});
    EXPECT_TRUE(marks().objects.empty());
    start("pick-surfaces");
    auto* tree = window().findChild<QTreeWidget*>();
    const QRect row = tree->visualItemRect(tree->topLevelItem(0));
    QTest::mouseClick(tree->viewport(), Qt::LeftButton, {},
                      {tree->columnViewportPosition(3) + 9, row.center().y()});
    QCoreApplication::processEvents();
    EXPECT_TRUE(entryNamed(editor(), "p").object.locked);
    click({30, 30, 0});
    EXPECT_TRUE(marks().objects.empty());
}

TEST_F(Handling, TheTreeRenamesAndShowsWhatFollowsWhatAndTheClipboardCopies) {
    begin("line a 0,0,0 50,0,0\nextrude wall a length=30\ngroup part wall");
    auto* tree = window().findChild<QTreeWidget*>();
    click({20, 0, 20});
    EXPECT_THAT(tree->topLevelItem(0)->text(1).toStdString(), testing::HasSubstr("input"));
    tree->topLevelItem(1)->setText(0, "door");
    QCoreApplication::processEvents();
    start("clipboard-copy");
    start("clipboard-paste");
    EXPECT_EQ(entryNamed(editor(), "wall2").object.group, "door");
    EXPECT_THAT(marks().objects, testing::ElementsAre(editor().document().named("wall2")));
}

TEST_F(Handling, TheTreeKeepsItsRowsThroughEditsThatMoveNone) {
    begin("line a 0,0,0 50,0,0\nline b 0,9,0 50,9,0\ngroup part b");
    auto* tree = window().findChild<QTreeWidget*>();
    const QPersistentModelIndex row = tree->model()->index(0, 0);
    const QPersistentModelIndex group = tree->model()->index(1, 0);
    const auto isHidden = [](const QModelIndex& index) {
        return index.siblingAtColumn(2).data(Qt::UserRole).toBool();
    };
    for (const char* line : {"rename a rail", "colour ff0000 rail", "hide b"}) {
        typeCommand(line);
        QCoreApplication::processEvents();
    }
    EXPECT_EQ(row.data().toString(), "rail");
    EXPECT_EQ(row.data(Qt::DecorationRole).value<QColor>(), Qt::red);
    EXPECT_FALSE(isHidden(row));
    EXPECT_TRUE(isHidden(group));
    for (int step = 0; step < 3; ++step) {
        start("undo");
    }
    EXPECT_EQ(row.data().toString(), "a");
    EXPECT_FALSE(row.data(Qt::DecorationRole).isValid());
    EXPECT_FALSE(isHidden(group));
    typeCommand("ungroup b");
    QCoreApplication::processEvents();
    EXPECT_EQ(tree->topLevelItem(1)->text(0).toStdString(), "b");
}

TEST_F(Handling, TheCommandLineCompletesRecallsAndFeedsATool) {
    auto* field = window().findChild<QLineEdit*>("command");
    QTest::keyClicks(field, "circ\t");
    EXPECT_EQ(field->text(), "circle ");
    for (const char* line : {"", "0,0,10/2", "1in", ""}) {
        typeCommand(line);
    }
    QCoreApplication::processEvents();
    EXPECT_EQ(entryNamed(editor(), "circle").object.construction()->get<double>("radius"), 25.4);
    QTest::keyClick(field, Qt::Key_Up);
    QTest::keyClick(field, Qt::Key_Up);
    EXPECT_EQ(field->text(), "0,0,10/2");
}

TEST_F(Handling, ThePaletteRunsCommandsAndShortcutsAreUniqueAndRemembered) {
    answer([](QWidget& dialog) {
        QTest::keyClicks(dialog.findChild<QLineEdit*>("search"), "gauss\r");
    });
    start("palette");
    QCoreApplication::processEvents();
    EXPECT_EQ(window().controller().display().mode, DisplayMode::Gaussian);

    answer([](QWidget& dialog) {
        QTest::keyClicks(dialog.findChild<QLineEdit*>("search"), "loft");
        QTest::keyClick(dialog.findChild<QKeySequenceEdit*>(), Qt::Key_H);
        EXPECT_TRUE(QTest::qWaitFor([] { return settings().contains("shortcuts/loft"); }, 60'000));
        dialog.close();
    });
    start("shortcuts");
    const MainWindow next;
    EXPECT_EQ(next.action("loft")->shortcut(), QKeySequence("H"));
    std::set<QString> seen;
    for (const QAction* action : next.findChildren<QAction*>()) {
        for (const QString& mark : {action->objectName(), action->shortcut().toString()}) {
            EXPECT_TRUE(mark.isEmpty() || mark.startsWith('_') || seen.insert(mark).second)
                << mark.toStdString();
        }
    }
}

TEST_F(Handling, AnIdleWindowDrawsNothing) {
    QSignalSpy frames(&viewport(), &Viewport::aboutToDraw);
    viewport().redraw();
    for (int waits = 0; waits < 10 && frames.wait(1000); ++waits) {
    }
    EXPECT_THAT(frames.size(), testing::AnyOf(1, 2)); // A quick one, and perhaps a fine one.
}

TEST_F(Handling, ItFitsASmallScreen) {
    const QSize least = window().minimumSizeHint();
    EXPECT_TRUE(least.width() < 1366 && least.height() < 700)
        << least.width() << " " << least.height();
}

TEST_F(Handling, ASavedViewComesBackAfterReopeningAndGoesWithUndo) {
    viewport().moveCamera([](Camera& camera) {
        camera.orbit({70, -25}, {10, 5, 0});
        camera.zoom(1.7, {30, 0, 0});
        camera.setOrthographic(true);
    });
    const QPoint seen = pixelOf(corner());
    answer([](QWidget& dialog) {
        dynamic_cast<QInputDialog&>(dialog).setTextValue("from the door");
        dynamic_cast<QInputDialog&>(dialog).accept();
    });
    start("view");
    start("undo");
    EXPECT_EQ(window().action("view:from the door"), nullptr);
    start("redo");
    typeCommand(toQt("save " + (folder / "seen.selvage").string()));
    open(folder / "seen.selvage");
    start("front");
    ASSERT_NE(pixelOf(corner()), seen);
    start("view:from the door");
    EXPECT_EQ(pixelOf(corner()), seen);
}

TEST_F(Handling, TheJoinTableAndItsTolerancesFollowTheUnit) {
    begin("plane a 0,0,0 50,50,0\nplane b 50.254,0,0 100,50,0\njoin a b tolerance=1");
    start("joins");
    start("unit-in");
    QCoreApplication::processEvents();
    const auto* table = window().findChild<QTableWidget*>("join-table");
    EXPECT_EQ(table->horizontalHeaderItem(3)->text(), "Gap (in)");
    EXPECT_EQ(table->item(0, 3)->text(), "0.01");
    auto* gap = window().findChild<QLineEdit*>("gap");
    gap->selectAll();
    QTest::keyClicks(gap, "1/8\r");
    QCoreApplication::processEvents();
    EXPECT_DOUBLE_EQ(window().controller().display().analysis.tolerance.gap, 3.175);
}

TEST_F(Handling, AConstructionsToleranceFollowsTheUnitButNotAScaling) {
    begin("line a 0,0,0 50,0,0\nline b 0,40,0 50,40,0\nloft skin a b tolerance=0.254");
    start("unit-in");
    click({20, 20, 0});
    auto* field = window().findChild<QLineEdit*>("tolerance");
    ASSERT_NE(field, nullptr);
    EXPECT_EQ(field->text().toStdString(), "0.01");
    field->selectAll();
    QTest::keyClicks(field, "1/500\r");
    QCoreApplication::processEvents();
    typeCommand("scale 0,0,0 2 a b skin");
    QCoreApplication::processEvents();
    EXPECT_NEAR(entryNamed(editor(), "a").controlPoints().back().x() -
                    entryNamed(editor(), "a").controlPoints().front().x(),
                100, 1e-9);
    EXPECT_DOUBLE_EQ(entryNamed(editor(), "skin").object.construction()->get<double>("tolerance"),
                     0.0508);
}

} // namespace
} // namespace selvage::test
