#include "render/camera.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fmt/format.h>
#include <glm/ext/matrix_clip_space.hpp>
#include <glm/ext/matrix_transform.hpp>
#include <ranges>

namespace selvage {
namespace {

/// Half the view's height at distance 1: a lens of about 28 degrees.
constexpr double halfHeight = 0.25;
constexpr double degreesPerPixel = 0.35;

glm::dvec3 toGlm(const Vec3& v) {
    return {v.x(), v.y(), v.z()};
}

} // namespace

void Camera::setView(std::string_view name) {
    const auto* view = std::ranges::find(standardViews, name, &StandardView::name);
    if (view == standardViews.end()) {
        fail("there is no view '{}'; the standard ones are {}", excerpt(name),
             fmt::join(standardViews | std::views::transform(&StandardView::name), ", "));
    }
    pose_.azimuth = view->azimuth;
    pose_.elevation = view->elevation;
    pose_.parallel = view->orthographic;
}

void Camera::place(const Box2& frame) {
    corner_ = frame.min();
    resize(frame.sizes());
}

void Camera::lookFrom(const Vec3& side) {
    pose_.azimuth = side.head<2>().isZero() ? 0 : degrees(std::atan2(side.x(), -side.y()));
    pose_.elevation = degrees(std::atan2(side.z(), side.head<2>().norm()));
    pose_.parallel = (side.array() != 0).count() == 1;
}

std::string_view Camera::viewName() const {
    for (const StandardView& view : standardViews) {
        if (view.orthographic == pose_.parallel &&
            std::abs(view.elevation - pose_.elevation) < 1e-6 &&
            std::abs(std::remainder(view.azimuth - pose_.azimuth, 360)) < 1e-6) {
            return view.name;
        }
    }
    return pose_.parallel ? "parallel" : "perspective";
}

double Camera::pixelSizeAt(const Vec3& point) const {
    return (pose_.parallel ? 1 : axes().col(2).dot(eye() - point)) / focalLength();
}

std::function<bool(const Box3&)> Camera::nearness(const Vec2& pixel, double reach) const {
    return [along = ray(pixel), slope = reach / focalLength(),
            flat = pose_.parallel](const Box3& box) {
        const double farthest = (box.center() - along.origin).norm() + diagonalOf(box) / 2;
        return along.nears(box, slope * (flat ? 1 : farthest));
    };
}

int Camera::facedAxis() const {
    Eigen::Index axis = 2;
    const double directness = axes().col(2).cwiseAbs().maxCoeff(&axis);
    return pose_.parallel && directness > 0.9 ? static_cast<int>(axis) : 2;
}

Mat3 Camera::axes() const {
    return (Eigen::AngleAxisd(radians(pose_.azimuth), Vec3::UnitZ()) *
            Eigen::AngleAxisd(radians(90 - pose_.elevation), Vec3::UnitX()))
        .toRotationMatrix();
}

double Camera::focalLength() const {
    return size_.y() / (2 * halfHeight * (pose_.parallel ? pose_.distance : 1));
}

void Camera::fit(std::span<const Vec3> points) {
    const Mat3 frame = axes();
    Box3 box;
    for (const Vec3& point : points) {
        box.extend(frame.transpose() * point);
    }
    if (!(diagonalOf(box) > 0)) {
        return;
    }
    const Vec2 slopes = 0.88 * halfHeight * size_ / size_.y();
    pose_.target = frame * box.center();
    pose_.distance = 0.1 * diagonalOf(box);
    for (const Vec3& point : points) {
        const Vec3 local = frame.transpose() * point - box.center();
        pose_.distance =
            std::max(pose_.distance, local.head<2>().cwiseAbs().cwiseQuotient(slopes).maxCoeff() +
                                         (pose_.parallel ? 0 : local.z()));
    }
}

void Camera::orbit(const Vec2& pixels, const Vec3& pivot) {
    const Vec3 seen = axes().transpose() * (pose_.target - pivot);
    pose_.azimuth -= degreesPerPixel * pixels.x();
    pose_.elevation = std::clamp(pose_.elevation + degreesPerPixel * pixels.y(), -90.0, 90.0);
    pose_.target = pivot + axes() * seen;
}

void Camera::pan(const Vec2& pixels) {
    pose_.target -= pixelSize() * (axes() * Vec3(pixels.x(), -pixels.y(), 0));
}

void Camera::zoom(double factor, const Vec3& anchor) {
    const double distance = std::clamp(pose_.distance / factor, 1e-7, 1e13);
    pose_.target = anchor + (pose_.target - anchor) * distance / pose_.distance;
    pose_.distance = distance;
}

std::optional<Vec2> Camera::project(const Vec3& point) const {
    const Vec3 local = axes().transpose() * (point - pose_.target);
    const double depth = pose_.parallel ? 1 : pose_.distance - local.z();
    if (depth <= 0) {
        return std::nullopt;
    }
    return corner_ + size_ / 2 + Vec2(local.x(), -local.y()) * focalLength() / depth;
}

Vec3 Camera::unproject(const Vec2& pixel, const Vec3& reference) const {
    const Mat3 frame = axes();
    const double height = frame.col(2).dot(reference - pose_.target);
    const Vec2 offset = (pixel - corner_ - size_ / 2) *
                        (pose_.parallel ? 1 : pose_.distance - height) / focalLength();
    return pose_.target + frame * Vec3(offset.x(), -offset.y(), height);
}

double Camera::leastPixelSize(const Box3& box) const {
    const double radius = diagonalOf(box) / 2;
    const Vec3 local = axes().transpose() * (box.center() - eye());
    const double slope = size_.norm() / 2 / focalLength(); // Of the cone round the view.
    if (pose_.parallel) {
        return local.head<2>().norm() - radius > slope ? infinity : pixelSize();
    }
    if (local.head<2>().norm() - radius > slope * (radius - local.z())) {
        return infinity;
    }
    // Off the axis, perspective magnifies a step toward the eye as well.
    return std::max(-local.z() - radius, 1e-4 * pose_.distance) /
           (focalLength() * std::hypot(1, slope));
}

Ray Camera::ray(const Vec2& pixel) const {
    const Vec3 through = unproject(pixel, pose_.target);
    if (pose_.parallel) {
        return {through, -axes().col(2), -infinity};
    }
    return {eye(), (through - eye()).normalized(), 0};
}

Interval Camera::depthRange(const Box3& content) const {
    const Vec3 back = axes().col(2);
    const double middle = back.dot(eye() - content.center());
    const double reach = 0.51 * back.cwiseAbs().dot(content.sizes()) + 0.05 * pose_.distance;
    if (pose_.parallel) {
        return {middle - reach, middle + reach};
    }
    const double nearest = std::max(middle - reach, 0.02 * pose_.distance);
    return {nearest, std::max(middle + reach, 2 * nearest)};
}

glm::mat4 Camera::viewProjection(const Vec3& origin, const Box3& content) const {
    const Interval depths = depthRange(content);
    const Vec2 half = size_ / (2 * focalLength()) * (pose_.parallel ? 1 : depths.from);
    const glm::dmat4 projection =
        pose_.parallel
            ? glm::ortho(-half.x(), half.x(), -half.y(), half.y(), depths.from, depths.to)
            : glm::frustum(-half.x(), half.x(), -half.y(), half.y(), depths.from, depths.to);
    return projection *
           glm::lookAt(toGlm(eye() - origin), toGlm(pose_.target - origin), toGlm(axes().col(1)));
}

} // namespace selvage
