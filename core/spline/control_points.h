#pragma once

#include "core/base/error.h"
#include "core/base/linear.h"

#include <span>
#include <vector>

namespace selvage {

/// Larger coordinates are refused, so that their powers stay finite even in a shader.
inline constexpr double maxCoordinate = 1e12;

/// Control points with their weights. Points are kept apart from weights so that a saved file
/// restores both exactly.
template <int Dim>
struct ControlPoints {
    std::vector<Vec<Dim>> points;
    std::vector<double> weights; ///< Empty where the spline is not rational.

    bool rational() const { return !weights.empty(); }
    double weight(int i) const { return rational() ? weights[i] : 1; }

    /// (w x, w y, w z, w) for each point, with z = 0 in the plane.
    std::vector<Vec4> homogeneous() const {
        std::vector<Vec4> result(points.size(), Vec4::Zero());
        for (int i = 0; i < count(points); ++i) {
            result[i].template head<Dim>() = weight(i) * points[i];
            result[i].w() = weight(i);
        }
        return result;
    }

    static ControlPoints fromHomogeneous(std::span<const Vec4> homogeneous, bool rational) {
        ControlPoints result;
        for (const Vec4& point : homogeneous) {
            result.points.emplace_back(point.head<Dim>() / (rational ? point.w() : 1.0));
            if (rational) {
                result.weights.push_back(point.w());
            }
        }
        return result;
    }

    void validate(std::size_t expected) const {
        if (points.size() != expected) {
            fail("the degree and knots call for {} control points, but there are {}", expected,
                 points.size());
        }
        if (rational() && weights.size() != expected) {
            fail("there are {} weights for {} control points", weights.size(), expected);
        }
        for (int i = 0; i < count(points); ++i) {
            if (!(points[i].array().abs() <= maxCoordinate).all()) {
                fail("control point {} has a coordinate that is no number or beyond {:g}", i + 1,
                     maxCoordinate);
            }
            if (!(weight(i) > 0 && std::isfinite(weight(i)))) {
                fail("weight {} is {}, but must be positive", i + 1, weight(i));
            }
        }
    }

    bool operator==(const ControlPoints&) const = default;
};

} // namespace selvage
