#pragma once

#include "core/base/linear.h"
#include "core/document/saved_views.h"
#include "core/mesh/ray_cast.h"

#include <glm/mat4x4.hpp>

#include <array>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

namespace selvage {

struct StandardView {
    std::string_view name;
    double azimuth; ///< As in `Viewpoint`.
    double elevation;
    bool orthographic;
};

inline constexpr std::array<StandardView, 8> standardViews{{
    {"perspective", 25, 38, false},
    {"top", 0, 90, true},
    {"front", 0, 0, true},
    {"right", 90, 0, true},
    {"bottom", 0, -90, true},
    {"back", 180, 0, true},
    {"left", -90, 0, true},
    {"iso", 45, 35.264389682754654, true},
}};

/// A turntable camera with z up. Pixels count from the top left.
class Camera {
public:
    void resize(const Vec2& pixels) { size_ = pixels.cwiseMax(1); }
    /// For a picture that is one of several in a window, from whose top left pixels then count.
    void place(const Box2& frame);
    /// Throws an Error unless `name` is one of `standardViews`.
    void setView(std::string_view name);
    /// Looks at the same target from this side: orthographically along an axis, else in
    /// perspective.
    void lookFrom(const Vec3& side);
    void moveTo(const Viewpoint& pose) { pose_ = pose; }
    void setOrthographic(bool on) { pose_.parallel = on; }
    /// Shows all of `points` as large as fits, from the present direction.
    void fit(std::span<const Vec3> points);

    /// Keeps `pivot` where it is on the screen.
    void orbit(const Vec2& pixels, const Vec3& pivot);
    void pan(const Vec2& pixels);
    /// Magnifies by `factor`, and keeps `anchor` where it is on the screen.
    void zoom(double factor, const Vec3& anchor);

    const Vec2& size() const { return size_; }
    Box2 frame() const { return {corner_, corner_ + size_}; }
    /// That of a standard view, or "perspective" or "parallel".
    std::string_view viewName() const;
    const Viewpoint& viewpoint() const { return pose_; }
    const Vec3& target() const { return pose_.target; }
    bool orthographic() const { return pose_.parallel; }
    /// The axis that an orthographic view looks nearly along; else z.
    int facedAxis() const;
    /// Columns: right, up, and toward the viewer.
    Mat3 axes() const;
    Vec3 eye() const { return pose_.target + pose_.distance * axes().col(2); }
    /// Pixels for each mm at distance 1, or everywhere in an orthographic view.
    double focalLength() const;
    double pixelSize() const { return (pose_.parallel ? 1 : pose_.distance) / focalLength(); }
    double pixelSizeAt(const Vec3& point) const;
    /// A test that each box passes which is seen within `reach` pixels of `pixel`.
    std::function<bool(const Box3&)> nearness(const Vec2& pixel, double reach) const;

    /// No step shorter than this within the box spans a pixel. Infinite if the box is out of view.
    double leastPixelSize(const Box3& box) const;

    /// Nothing for a point behind the eye.
    std::optional<Vec2> project(const Vec3& point) const;
    Ray ray(const Vec2& pixel) const;
    /// The point under `pixel` at the same depth as `reference`.
    Vec3 unproject(const Vec2& pixel, const Vec3& reference) const;

    /// The nearest and farthest depths needed to show all of `content`.
    Interval depthRange(const Box3& content) const;
    /// For positions relative to `origin`.
    glm::mat4 viewProjection(const Vec3& origin, const Box3& content) const;

    bool operator==(const Camera&) const = default;

private:
    Vec2 size_{1280, 800};
    Vec2 corner_ = Vec2::Zero();
    Viewpoint pose_;
};

} // namespace selvage
