#pragma once

#include "render/camera.h"
#include "render/scene.h"
#include "render/survey.h"

#include <QOpenGLWidget>
#include <QTimer>

namespace selvage {

class Renderer;

inline Vec2 toVec(const QPointF& point) {
    return {point.x(), point.y()};
}

/// Draws a scene and moves its camera: the right button orbits, the middle one or Shift with the
/// right one pans, and the wheel zooms. The left button is left to a tool.
class Viewport : public QOpenGLWidget {
    Q_OBJECT

public:
    /// The exhibit must outlive the viewport's last paint.
    explicit Viewport(const Exhibit& shown, QWidget* parent = nullptr);
    ~Viewport() override;

    const Camera& camera() const { return camera_; }
    void setView(std::string_view name);
    /// Fits the selection, or everything if nothing is selected.
    void fit();
    /// Centres a place, and shows about `extent` mm round it.
    void zoomTo(const Vec3& place, double extent);
    /// The view at rest, with its legend. The height shows what the view's height does.
    QImage picture(const QSize& size);

    /// Draws quickly now, and finely once nothing has changed for a moment.
    void redraw();
    /// While a button is held, the fine picture waits longer.
    void setGesture(bool active);

signals:
    /// Lets a tool apply its latest mouse position once for each frame, however many arrived.
    void aboutToDraw();
    void contextMenuWanted(const QPoint& position);
    void failed(const QString& message);

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    void releaseRenderer();

    const Exhibit* shown_;
    Camera camera_;
    Quality quality_ = Quality::Resting;
    std::unique_ptr<Renderer> renderer_;
    QTimer restTimer_;
    QWidget* legend_;
    QPointF pressedAt_;
    QPointF lastAt_;
    bool inGesture_ = false;
    bool fluent_ = false;
    bool fitted_ = true; ///< Until the camera is moved by hand, a resize fits again.
};

} // namespace selvage
