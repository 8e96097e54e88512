#pragma once

#include "render/exhibit.h"

#include <QOpenGLWidget>
#include <QTimer>

namespace selvage {

class Renderer;

inline Vec2 toVec(const QPointF& point) {
    return {point.x(), point.y()};
}

inline QPointF toPoint(const Vec2& pixel) {
    return {pixel.x(), pixel.y()};
}

/// Draws an exhibit in one pane or in four, and only when something has changed. The pane under the
/// pointer is the active one, and its camera counts pixels as the widget does.
class Viewport : public QOpenGLWidget {
    Q_OBJECT

public:
    /// The exhibit must outlive the viewport's last paint.
    explicit Viewport(const Exhibit& shown, QWidget* parent = nullptr);
    ~Viewport() override;

    /// Lets a tool filter events: before those that were attached earlier, but after navigation.
    void attach(QObject* tool);

    const Camera& camera() const { return panes_[active_].camera; }
    std::vector<Camera> cameras() const;
    void setFourPanes(bool four);
    void enterPaneAt(const Vec2& pixel);

    void moveCamera(const std::function<void(Camera&)>& move);
    void setView(std::string_view name);
    /// It draws nothing while another widget lies over all of it.
    void setCovered(bool covered);
    /// Fits the selection in each pane, or everything if nothing is selected.
    void fit();
    /// Centres a place, and shows about `extent` mm round it.
    void zoomTo(const Vec3& place, double extent);
    /// On the surface there. Failing that it is the view's target, or unless `orTarget` the point
    /// under the pixel that is as deep.
    Vec3 pointUnder(const Vec2& pixel, bool orTarget = false) const;
    /// The view at rest, with its legend. The height shows what the view's height does.
    QImage picture(const QSize& size);

    /// Draws quickly now, and finely once nothing has changed for a moment.
    void redraw();
    /// While a button is held, the fine picture waits longer.
    void setGesture(bool active);

signals:
    /// Lets a tool apply its latest mouse position once for each frame, however many arrived.
    void aboutToDraw();
    void paneEntered();
    void contextMenuWanted(const QPoint& position);
    void failed(const QString& message);

protected:
    void initializeGL() override;
    void resizeGL(int width, int height) override;
    void paintGL() override;

private:
    struct Pane {
        Camera camera;
        std::optional<Quality> drawn; ///< Nothing if what it shows is out of date.
        bool fitted = true;           ///< Until the camera is moved by hand, a resize fits again.
    };

    void releaseRenderer();
    void layOutPanes();
    void drawSoon();
    void drawPane(Pane& pane, Quality quality);

    const Exhibit* shown_;
    std::vector<Pane> panes_{1};
    int active_ = 0;
    std::unique_ptr<Renderer> renderer_;
    QObject* navigator_;
    QTimer restTimer_;
    QWidget* legend_;
    bool rested_ = true;
    bool inGesture_ = false;
    bool fluent_ = false;
    bool covered_ = false;
    bool preparing_ = false; ///< While tools get ready for the frame that is about to be drawn.
    bool blank_ = true;      ///< Whether the lines between the panes are yet to be drawn.
};

} // namespace selvage
