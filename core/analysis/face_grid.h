#pragma once

#include "core/shape/face.h"
#include "core/shape/trim_region.h"

#include <functional>

namespace selvage {

using ShapeFunction = std::function<double(const LocalShape&)>;

/// A value at a place of a face.
struct FaceValue {
    double value = -infinity;
    Vec2 uv = Vec2::Zero();
    Vec3 point = Vec3::Zero();
};

/// A face's shape on a grid over its trims' box, with lines in each knot span.
class FaceGrid {
public:
    /// With at least `fewest` cells each way.
    FaceGrid(FacePtr face, int fewest);

    const Face& face() const { return *face_; }
    /// Visits the nodes within the trims, with the area that each stands for.
    void forEachInside(const std::function<void(const LocalShape&, double area)>& visit) const;
    /// Searched for round the highest nodes, and along the trims.
    FaceValue largest(const ShapeFunction& function) const;
    /// Where the function changes sign within the trims, as polylines in the domain whose corners
    /// lie on the true lines.
    std::vector<std::vector<Vec2>> zeros(const ShapeFunction& function) const;
    /// The zero next to the place at `share` of a step of such a polyline.
    Vec2 zeroBeside(const ShapeFunction& function, const Segment2& step, double share) const;

private:
    Vec2 uvOf(int node) const {
        return {lines_[U][node / count(lines_[V])], lines_[V][node % count(lines_[V])]};
    }
    Vec2 cellAt(int node) const;
    FaceValue valueAt(const ShapeFunction& function, const Vec2& uv) const;
    FaceValue climb(const ShapeFunction& function, int node) const;
    Vec2 zeroBetween(const ShapeFunction& function, const Segment2& ends, Interval values) const;

    FacePtr face_;
    TrimRegion region_;
    Box2 box_;
    std::array<std::vector<double>, 2> lines_;
    std::vector<LocalShape> shapes_;
    std::vector<double> areas_; ///< Negative outside the trims.
};

/// The largest value on any of the faces.
FaceValue largestOn(std::span<const FacePtr> faces, const ShapeFunction& function);

} // namespace selvage
