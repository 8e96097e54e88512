#pragma once

#include <Eigen/Core>
#include <Eigen/Geometry>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>
#include <utility>

namespace selvage {

template <int Dim>
using Vec = Eigen::Matrix<double, Dim, 1>;
using Vec2 = Vec<2>;
using Vec3 = Vec<3>;
using Vec4 = Vec<4>;
using Mat2 = Eigen::Matrix2d;
using Mat3 = Eigen::Matrix3d;
using Mat32 = Eigen::Matrix<double, 3, 2>;
using Box2 = Eigen::AlignedBox2d;
using Box3 = Eigen::AlignedBox3d;

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A range of a parameter. It runs backwards where `to < from`.
struct Interval {
    double from = 0;
    double to = 1;

    double length() const { return to - from; }
    double low() const { return std::min(from, to); }
    double high() const { return std::max(from, to); }
    double at(double fraction) const { return std::lerp(from, to, fraction); }
    double fraction(double t) const { return (t - from) / (to - from); }
    double clamp(double t) const { return std::clamp(t, low(), high()); }
    Interval reversed() const { return {to, from}; }
    bool operator==(const Interval&) const = default;
};

template <class Container>
int count(const Container& container) {
    return static_cast<int>(std::size(container));
}

inline double square(double x) {
    return x * x;
}
inline double degrees(double angle) {
    return angle * 180 / pi;
}
inline double radians(double angle) {
    return angle * pi / 180;
}
inline int roundUp(double x) {
    return static_cast<int>(std::ceil(std::clamp(x, -1e9, 1e9)));
}
inline double ratio(int part, int whole) {
    return static_cast<double>(part) / whole;
}

inline double cross(const Vec2& a, const Vec2& b) {
    return a.x() * b.y() - a.y() * b.x();
}
inline Vec2 turnedLeft(const Vec2& a) {
    return {-a.y(), a.x()};
}

/// In radians, and accurate for tiny angles, which acos is not.
inline double angleBetween(const Vec3& a, const Vec3& b) {
    return std::atan2(a.cross(b).norm(), a.dot(b));
}

/// Where on the segment from a (0) to b (1) the point nearest to `p` lies.
template <int Dim>
double nearestOnSegment(const Vec<Dim>& p, const Vec<Dim>& a, const Vec<Dim>& b) {
    const double squaredLength = (b - a).squaredNorm();
    return squaredLength > 0 ? std::clamp((p - a).dot(b - a) / squaredLength, 0.0, 1.0) : 0.0;
}

template <int Dim>
double distanceToSegment(const Vec<Dim>& p, const Vec<Dim>& a, const Vec<Dim>& b) {
    return (a + nearestOnSegment(p, a, b) * (b - a) - p).norm();
}

inline Box3 inflated(const Box3& box, double margin) {
    return {box.min() - Vec3::Constant(margin), box.max() + Vec3::Constant(margin)};
}

inline Box3 boundsOf(std::span<const Vec3> points) {
    Box3 box;
    for (const Vec3& point : points) {
        box.extend(point);
    }
    return box;
}

inline double diagonalOf(const Box3& box) {
    return box.isEmpty() ? 0 : box.diagonal().norm();
}

} // namespace selvage
