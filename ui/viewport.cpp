// libepoxy must come before any header that brings in OpenGL.
#include "render/renderer.h"

#include "core/base/stopwatch.h"
#include "ui/legend.h"
#include "ui/qt_text.h"
#include "ui/viewport.h"

#include "ui/navigation.h"
#include "ui/picture.h"

#include <QOpenGLContext>
#include <QPainter>
#include <QScopeGuard>
#include <QScopedValueRollback>

namespace selvage {
namespace {

constexpr int restMilliseconds = 200;
/// Longer while a button is held, since the hand is likely to move on.
constexpr int pauseMilliseconds = 600;
/// Hardware that draws the fine picture this quickly draws nothing else.
constexpr double fluentSeconds = 0.012;
constexpr int paneGap = 2;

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
    : QOpenGLWidget(parent), shown_(&shown), navigator_(new Navigator(*this)),
      legend_(new LegendWidget(shown, this)) {
    installEventFilter(navigator_);
    setUpdateBehavior(PartialUpdate);
    setMinimumSize(320, 240);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setContextMenuPolicy(Qt::PreventContextMenu);
    restTimer_.setSingleShot(true);
    connect(&restTimer_, &QTimer::timeout, this, [this] {
        rested_ = true;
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

void Viewport::attach(QObject* tool) {
    installEventFilter(tool);
    installEventFilter(navigator_); // The filter that was installed last comes first.
}

std::vector<Camera> Viewport::cameras() const {
    std::vector<Camera> all(panes_.size());
    std::ranges::transform(panes_, all.begin(), &Pane::camera);
    return all;
}

void Viewport::setFourPanes(bool four) {
    if (four == (panes_.size() > 1)) {
        return;
    }
    panes_.assign(four ? 4 : 1, Pane(panes_[active_]));
    active_ = four ? 1 : 0;
    if (four) {
        for (const auto& [pane, view] : {std::pair(0, "top"), {2, "front"}, {3, "right"}}) {
            panes_[pane].camera.setView(view);
            panes_[pane].fitted = true;
        }
        if (camera().orthographic()) {
            panes_[active_].camera.setView("perspective");
        }
    }
    layOutPanes();
}

void Viewport::layOutPanes() {
    const Vec2 whole(width(), height());
    const Vec2 size = panes_.size() == 1 ? whole : Vec2(((whole.array() - paneGap) / 2).floor());
    for (int i = 0; i < count(panes_); ++i) {
        const Vec2 corner = (whole - size).cwiseProduct(Vec2(i % 2, i < 2 ? 0 : 1));
        panes_[i].camera.place({corner, corner + size});
        if (panes_[i].fitted) {
            panes_[i].camera.fit(shown_->scene.outline());
        }
    }
    blank_ = true;
    redraw();
}

void Viewport::enterPaneAt(const Vec2& pixel) {
    for (int i = 0; i < count(panes_); ++i) {
        if (panes_[i].camera.frame().contains(pixel) && std::exchange(active_, i) != i) {
            emit paneEntered();
        }
    }
}

void Viewport::moveCamera(const std::function<void(Camera&)>& move) {
    Pane& pane = panes_[active_];
    move(pane.camera);
    pane.fitted = false;
    pane.drawn.reset();
    drawSoon();
}

void Viewport::zoomTo(const Vec3& place, double extent) {
    const Vec3 reach = extent / 2 * camera().axes().col(1);
    moveCamera(
        [&](Camera& camera) { camera.fit(std::array<Vec3, 2>{place - reach, place + reach}); });
}

Vec3 Viewport::pointUnder(const Vec2& pixel, bool orTarget) const {
    const Ray ray = camera().ray(pixel);
    const FaceHit hit = shown_->scene.castRay(ray);
    return hit.face >= 0 ? ray.at(hit.distance)
           : orTarget    ? camera().target()
                         : camera().unproject(pixel, camera().target());
}

QImage Viewport::picture(const QSize& size) {
    if (!renderer_) {
        fail("the view cannot be drawn");
    }
    Display display = shown_->display;
    Camera camera = panes_[active_].camera;
    display.pixelRatio = size.height() / camera.size().y();
    camera.resize(Vec2(size.width(), size.height()) / display.pixelRatio);
    makeCurrent();
    const auto finish = qScopeGuard([this] { doneCurrent(); });
    return drawPicture(*renderer_,
                       {shown_->scene, camera, display, {}, Quality::Resting, shown_->survey});
}

void Viewport::setView(std::string_view name) {
    moveCamera([&](Camera& camera) {
        camera.setView(name);
        camera.fit(shown_->scene.outline(shown_->marks.objects));
    });
    panes_[active_].fitted = shown_->marks.objects.empty();
}

void Viewport::fit() {
    const std::vector<Vec3> outline = shown_->scene.outline(shown_->marks.objects);
    for (Pane& pane : panes_) {
        pane.camera.fit(outline);
        pane.fitted = shown_->marks.objects.empty();
    }
    redraw();
}

void Viewport::redraw() {
    for (Pane& pane : panes_) {
        pane.drawn.reset();
        pane.fitted = pane.fitted && shown_->marks.objects.empty();
    }
    legend_->setVisible(hasLegend(shown_->display.mode));
    drawSoon();
}

void Viewport::drawSoon() {
    rested_ = fluent_;
    restTimer_.stop();
    if (!preparing_) {
        update();
    }
}

void Viewport::setCovered(bool covered) {
    covered_ = covered;
    redraw();
}

void Viewport::setGesture(bool active) {
    inGesture_ = active;
    if (!rested_) {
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

void Viewport::resizeGL(int /*width*/, int /*height*/) {
    layOutPanes();
}

void Viewport::drawPane(Pane& pane, Quality quality) {
    Display display = shown_->display;
    display.pixelRatio = devicePixelRatioF();
    Frame frame{shown_->scene, pane.camera, display, shown_->marks, quality, shown_->survey};
    frame.backdrop = shown_->backdrop;
    if (const Box2 box = pane.camera.frame(); panes_.size() > 1) {
        frame.corner =
            (display.pixelRatio * Vec2(box.min().x(), height() - box.max().y())).cast<int>();
    }
    Stopwatch stopwatch;
    renderer_->draw(frame);
    pane.drawn = quality;
    if (quality == Quality::Resting && !frame.backdrop) {
        glFinish();
        fluent_ = stopwatch.lap() * count(panes_) < fluentSeconds;
    }
}

void Viewport::paintGL() {
    {
        const QScopedValueRollback preparing(preparing_, true);
        emit aboutToDraw();
    }
    if (!renderer_ || covered_) {
        return;
    }
    if (std::exchange(blank_, false)) {
        glClearColor(0.4F, 0.42F, 0.46F, 1);
        glClear(GL_COLOR_BUFFER_BIT);
    }
    const Quality quality = rested_ ? Quality::Resting : Quality::Moving;
    try {
        for (Pane& pane : panes_) {
            if (pane.drawn < quality) {
                drawPane(pane, quality);
            }
        }
    } catch (const Error& error) {
        renderer_ = std::make_unique<Renderer>();
        emit failed(toQt(error.what()));
    }
    setGesture(inGesture_);
}

} // namespace selvage
