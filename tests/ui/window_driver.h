#pragma once

#include "tests/support/editing.h"
#include "ui/main_window.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QTest>
#include <gmock/gmock.h>

#include <deque>

namespace selvage::test {

/// Works the real window through mouse and key events.
class Window : public testing::Test {
protected:
    void SetUp() override;

    const Editor& editor() { return window().controller().editor(); }
    const Marks& marks() { return window().controller().marks(); }
    MainWindow& window() { return *window_; }
    Viewport& viewport() { return window().viewport(); }

    void begin(const std::string& script) { open(folder.write("start.slv", script)); }
    /// Chooses a menu item by its name.
    void start(const QString& name) { window().action(name)->trigger(); }
    QPoint pixelOf(const Vec3& point);
    Vec3 controlPoint(const std::string& object, int i, int j);
    void click(const Vec3& point, Qt::KeyboardModifiers modifiers = {});
    void press(QPoint at, Qt::MouseButton button = Qt::LeftButton,
               Qt::KeyboardModifiers modifiers = {});
    /// Moves with the pressed button, and draws a frame.
    void moveTo(QPoint to, Qt::KeyboardModifiers modifiers = {});
    void release();
    /// Clicks the tool bar's button for a command or a display mode.
    void clickTool(const QString& name);
    void typeCommand(const QString& line);

    /// Lines up what to do with each dialog that opens next.
    void answer(std::function<void(QWidget&)> reply);
    void answerWithFile(const Path& path);
    void open(const Path& path);

    ScratchFolder folder;

private:
    std::unique_ptr<MainWindow> window_;
    std::deque<std::function<void(QWidget&)>> replies_;
    QTimer replyTimer_;
    Qt::MouseButton button_ = Qt::NoButton;
    QPoint pointer_;
};

} // namespace selvage::test
