#include "core/io/native_format.h"
#include "tests/ui/window_driver.h"
#include "ui/autosave.h"

#include <QAbstractButton>
#include <QApplication>
#include <QDir>
#include <QMessageBox>
#include <QMimeData>

namespace selvage::test {
namespace {

using Safety = Window;

TEST_F(Safety, UnsavedWorkIsRecoveredOnlyOnceItsProgramHasGone) {
    const Path file = folder / "part.selvage";
    typeCommand("circle c 0,0,0 5");
    typeCommand(toQt("save " + file.string()));
    typeCommand("extrude wall c");
    const QDir copies(Autosave::folder());
    ASSERT_TRUE(
        QTest::qWaitFor([&] { return !copies.entryInfoList({"*.selvage"}).isEmpty(); }, 60'000));
    EXPECT_THAT(Autosave::orphans(), testing::IsEmpty());
    // A crash leaves the same files, without a lock that holds.
    const QString copy = copies.entryInfoList({"*.selvage"}).at(0).filePath();
    QFile::copy(copy, copies.filePath("left.selvage"));
    QFile::copy(copy + ".origin", copies.filePath("left.selvage.origin"));
    {
        MainWindow next;
        answer([](QWidget& box) {
            dynamic_cast<QMessageBox&>(box).button(QMessageBox::Open)->click();
        });
        next.start({});
        const Editor& recovered = next.controller().editor();
        EXPECT_EQ(documentText(recovered.document()), documentText(editor().document()));
        EXPECT_EQ(recovered.file(), file);
        EXPECT_TRUE(recovered.history().modified());
        EXPECT_THAT(Autosave::orphans(), testing::IsEmpty());
    }
    typeCommand("save");
    EXPECT_TRUE(copies.entryInfoList({"*.selvage"}).isEmpty());
}

TEST_F(Safety, DroppedFilesOpenOrImportAndAreRemembered) {
    const auto drop = [&](const Path& path) {
        QMimeData data;
        data.setUrls({QUrl::fromLocalFile(toQt(path.string()))});
        QDragEnterEvent enter({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&window(), &enter);
        QDropEvent event({300, 300}, Qt::CopyAction, &data, Qt::LeftButton, {});
        QApplication::sendEvent(&window(), &event);
        QCoreApplication::processEvents();
    };
    window().start({});
    EXPECT_TRUE(window().findChild<QWidget*>("start")->isVisible());
    drop(folder.write("ring.slv", "circle c 0,0,0 5"));
    drop(folder.write("scan.xyz", "0 0 0\n1 1 1\n2 0 1"));
    EXPECT_EQ(editor().document().entries().size(), 2);
    EXPECT_FALSE(window().findChild<QWidget*>("start")->isVisible());
    EXPECT_EQ(DocumentActions::recentFiles(), QStringList(toQt((folder / "ring.slv").string())));
}

} // namespace
} // namespace selvage::test
