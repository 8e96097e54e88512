#include "tests/ui/window_driver.h"

#include <QApplication>
#include <QLineEdit>
#include <QProgressDialog>
#include <QToolBar>

namespace selvage::test {

void Window::SetUp() {
    if (QGuiApplication::platformName() == "offscreen") {
        GTEST_SKIP() << "there is no display";
    }
    settings().clear();
    window_ = std::make_unique<MainWindow>();
    window_->show();
    ASSERT_TRUE(QTest::qWaitForWindowExposed(window_.get(), 60'000));
    QObject::connect(&replyTimer_, &QTimer::timeout, [this] {
        QWidget* dialog = QApplication::activeModalWidget();
        if (dialog == nullptr || replies_.empty() ||
            qobject_cast<QProgressDialog*>(dialog) != nullptr) {
            return;
        }
        const auto reply = replies_.front();
        replies_.pop_front();
        reply(*dialog);
    });
    replyTimer_.start(20);
}

QPoint Window::pixelOf(const Vec3& point) {
    const Vec2 pixel = viewport().camera().project(point).value_or(Vec2::Zero());
    return QPointF(pixel.x(), pixel.y()).toPoint();
}

Vec3 Window::controlPoint(const std::string& object, int i, int j) {
    return editor().document().at(editor().document().named(object)).object.nurbs()->point(i, j);
}

void Window::click(const Vec3& point, Qt::KeyboardModifiers modifiers) {
    QTest::mouseClick(&viewport(), Qt::LeftButton, modifiers, pixelOf(point));
}

void Window::press(QPoint at, Qt::MouseButton button, Qt::KeyboardModifiers modifiers) {
    button_ = button;
    pointer_ = at;
    QTest::mousePress(&viewport(), button, modifiers, at);
}

void Window::moveTo(QPoint to, Qt::KeyboardModifiers modifiers) {
    pointer_ = to;
    QMouseEvent event(QEvent::MouseMove, to, viewport().mapToGlobal(to), Qt::NoButton, button_,
                      modifiers);
    QApplication::sendEvent(&viewport(), &event);
    viewport().grabFramebuffer();
}

void Window::release() {
    QTest::mouseRelease(&viewport(), std::exchange(button_, Qt::NoButton), {}, pointer_);
}

void Window::clickTool(const QString& name) {
    for (const QToolBar* bar : window().findChildren<QToolBar*>()) {
        if (QWidget* button = bar->widgetForAction(window().action(name))) {
            return QTest::mouseClick(button, Qt::LeftButton);
        }
    }
    FAIL() << "no tool bar has " << name.toStdString();
}

void Window::typeCommand(const QString& line) {
    QTest::keyClicks(window().findChild<QLineEdit*>("command"), line + "\r");
}

void Window::answer(std::function<void(QWidget&)> reply) {
    replies_.push_back(std::move(reply));
}

void Window::answerWithFile(const Path& path) {
    answer([path](QWidget& dialog) {
        auto* field = dialog.findChild<QLineEdit*>("fileNameEdit");
        field->setText(QString::fromStdString(path.lexically_normal().string()));
        QTest::keyClick(field, Qt::Key_Return);
    });
}

void Window::open(const Path& path) {
    answerWithFile(path);
    clickTool("open");
}

} // namespace selvage::test
