// libepoxy must come before any header that brings in OpenGL.
#include "render/renderer.h"

#include "core/base/stopwatch.h"
#include "ui/legend.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include <QMouseEvent>
#include <QOpenGLContext>
#include <QPainter>

namespace selvage {
namespace {

constexpr int restMilliseconds = 200;
/// Longer while a button is held, since the hand is likely to move on.
constexpr int pauseMilliseconds = 600;
/// Hardware that draws the fine picture this quickly draws nothing else.
constexpr double fluentSeconds = 0.012;

class LegendWidget : public QWidget {
public:
    explicit LegendWidget(Viewport* viewport) : QWidget(viewport), viewport_(viewport) {
        setGeometry(legendRect);
        setAttribute(Qt::WA_TransparentForMouseEvents);
        hide();
    }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        QPainter painter(this);
        paintLegend(painter, viewport_->display());
    }

private:
    const Viewport* viewport_;
};

} // namespace

Viewport::Viewport(const Scene& scene, const Marks& marks, QWidget* parent)
    : QOpenGLWidget(parent), scene_(&scene), marks_(&marks), legend_(new LegendWidget(this)) {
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

void Viewport::setDisplay(const Display& display) {
    const bool otherMode = display.mode != display_.mode;
    display_ = display;
    if (otherMode) {
        rescaleLegend();
    }
    redraw();
}

void Viewport::rescaleLegend() {
    const bool shown = !infoOf(display_.mode).unit.empty();
    if (shown) {
        display_.curvatureRange = scene_->curvatureRange(display_.mode);
    }
    legend_->setVisible(shown);
    legend_->update();
    redraw();
}

void Viewport::setView(std::string_view name) {
    camera_.setView(name);
    fit();
}

void Viewport::fit() {
    camera_.resize({width(), height()});
    camera_.fit(scene_->outline(marks_->objects));
    fitted_ = marks_->objects.empty();
    redraw();
}

void Viewport::redraw() {
    quality_ = fluent_ ? Quality::Resting : Quality::Moving;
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
    if (fitted_ && marks_->objects.empty()) {
        camera_.fit(scene_->outline());
    }
    redraw();
}

void Viewport::paintGL() {
    emit aboutToDraw();
    if (!renderer_) {
        return;
    }
    display_.pixelRatio = devicePixelRatioF();
    try {
        Stopwatch stopwatch;
        renderer_->draw({*scene_, camera_, display_, *marks_, quality_});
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
    const FaceHit hit = castRay(scene_->layout(), ray);
    camera_.zoom(std::pow(1.2, event->angleDelta().y() / 120.0),
                 hit.face >= 0 ? ray.at(hit.distance) : camera_.unproject(pixel, camera_.target()));
    fitted_ = false;
    redraw();
}

} // namespace selvage
