// libepoxy must come before any header that brings in OpenGL.
#include "render/renderer.h"

#include "core/base/stopwatch.h"
#include "ui/legend.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include "ui/picture.h"

#include <QMouseEvent>
#include <QOpenGLContext>
#include <QPainter>
#include <QScopeGuard>

namespace selvage {
namespace {

constexpr int restMilliseconds = 200;
/// Longer while a button is held, since the hand is likely to move on.
constexpr int pauseMilliseconds = 600;
/// Hardware that draws the fine picture this quickly draws nothing else.
constexpr double fluentSeconds = 0.012;

class LegendWidget : public QWidget {
public:
    LegendWidget(const Exhibit& shown, QWidget* parent) : QWidget(parent), shown_(&shown) {
        setGeometry(legendRect);
        setAttribute(Qt::WA_TransparentForMouseEvents);
        hide();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        paintLegend(painter, shown_->display, shown_->survey);
    }

private:
    const Exhibit* shown_;
};

} // namespace

Viewport::Viewport(const Exhibit& shown, QWidget* parent)
    : QOpenGLWidget(parent), shown_(&shown), legend_(new LegendWidget(shown, this)) {
    setMinimumSize(320, 240);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    restTimer_.setSingleShot(true);
    connect(&restTimer_, &QTimer::timeout, this, [this] {
        quality_ = Quality::Resting;
        update();
    });
}

Viewport::~Viewport() {
    if (context() != nullptr) {
        context()->disconnect(this);
    }
    releaseRenderer();
}

void Viewport::releaseRenderer() {
    makeCurrent();
    renderer_.reset();
    doneCurrent();
}

void Viewport::zoomTo(const Vec3& place, double extent) {
    const Vec3 reach = extent / 2 * camera_.axes().col(1);
    camera_.fit(std::array<Vec3, 2>{place - reach, place + reach});
    fitted_ = false;
    redraw();
}

QImage Viewport::picture(const QSize& size) {
    if (!renderer_) {
        fail("the view cannot be drawn");
    }
    Display display = shown_->display;
    display.pixelRatio = size.height() / camera_.size().y();
    Camera camera = camera_;
    camera.resize(Vec2(size.width(), size.height()) / display.pixelRatio);
    makeCurrent();
    const auto finish = qScopeGuard([this] { doneCurrent(); });
    return drawPicture(*renderer_,
                       {shown_->scene, camera, display, {}, Quality::Resting, shown_->survey});
}

void Viewport::setView(std::string_view name) {
    camera_.setView(name);
    fit();
}

void Viewport::fit() {
    camera_.resize({width(), height()});
    camera_.fit(shown_->scene.outline(shown_->marks.objects));
    fitted_ = shown_->marks.objects.empty();
    redraw();
}

void Viewport::redraw() {
    quality_ = fluent_ ? Quality::Resting : Quality::Moving;
    legend_->setVisible(hasLegend(shown_->display.mode));
    restTimer_.stop();
    update();
}

void Viewport::setGesture(bool active) {
    inGesture_ = active;
    if (quality_ == Quality::Moving) {
        restTimer_.start(active ? pauseMilliseconds : restMilliseconds);
    }
}

void Viewport::initializeGL() {
    connect(context(), &QOpenGLContext::aboutToBeDestroyed, this, &Viewport::releaseRenderer);
    try {
        renderer_ = std::make_unique<Renderer>();
    } catch (const Error& error) {
        emit failed(toQt(error.what()));
    }
}

void Viewport::resizeGL(int width, int height) {
    camera_.resize({width, height});
    if (fitted_ && shown_->marks.objects.empty()) {
        camera_.fit(shown_->scene.outline());
    }
    redraw();
}

void Viewport::paintGL() {
    emit aboutToDraw();
    if (!renderer_) {
        return;
    }
    Display display = shown_->display;
    display.pixelRatio = devicePixelRatioF();
    try {
        Stopwatch stopwatch;
        renderer_->draw({shown_->scene, camera_, display, shown_->marks, quality_, shown_->survey});
        if (quality_ == Quality::Resting) {
            glFinish();
            fluent_ = stopwatch.lap() < fluentSeconds;
        }
    } catch (const Error& error) {
        renderer_ = std::make_unique<Renderer>();
        emit failed(toQt(error.what()));
    }
    setGesture(inGesture_);
}

void Viewport::mousePressEvent(QMouseEvent* event) {
    pressedAt_ = lastAt_ = event->position();
    setGesture(true);
}

void Viewport::mouseMoveEvent(QMouseEvent* event) {
    const Vec2 step = toVec(event->position() - std::exchange(lastAt_, event->position()));
    const bool right = event->buttons().testFlag(Qt::RightButton);
    if (event->buttons().testFlag(Qt::MiddleButton) ||
        (right && event->modifiers().testFlag(Qt::ShiftModifier))) {
        camera_.pan(step);
    } else if (right) {
        camera_.orbit(step);
    } else {
        return;
    }
    fitted_ = false;
    redraw();
}

void Viewport::mouseReleaseEvent(QMouseEvent* event) {
    setGesture(event->buttons() != Qt::NoButton);
    if (event->button() == Qt::RightButton &&
        (event->position() - pressedAt_).manhattanLength() < 3) {
        emit contextMenuWanted(event->pos());
    }
}

void Viewport::wheelEvent(QWheelEvent* event) {
    const Vec2 pixel = toVec(event->position());
    const Ray ray = camera_.ray(pixel);
    const FaceHit hit = castRay(shown_->scene.layout(), ray);
    camera_.zoom(std::pow(1.2, event->angleDelta().y() / 120.0),
                 hit.face >= 0 ? ray.at(hit.distance) : camera_.unproject(pixel, camera_.target()));
    fitted_ = false;
    redraw();
}

} // namespace selvage
