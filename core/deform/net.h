#pragma once

#include "core/shape/face.h"
#include "core/spline/nurbs_curve.h"
#include "core/spline/nurbs_surface.h"

namespace selvage {

/// Three numbers for each of many things: places, or how far they move.
using Triples = Eigen::Matrix<double, Eigen::Dynamic, 3>;

/// How a jet follows from control points. The rows are in the order of a `Jet`'s members.
struct Stencil {
    std::vector<int> points;
    Eigen::Matrix<double, 6, Eigen::Dynamic> factors;
};

using JetRows = Eigen::Matrix<double, 6, 3>;
JetRows rowsOfJet(const SurfaceJet& jet);
SurfaceJet jetOfRows(const JetRows& rows);
/// How many members of a jet hold the derivatives up to an order.
inline int membersUpTo(int order) {
    return (order + 1) * (order + 2) / 2;
}

/// The control points of a curve, a NURBS surface or an ABC-surface's base. Places and derivatives
/// are in shares of the domain. A curve is a surface that does not vary with v.
class Net {
public:
    explicit Net(std::shared_ptr<const NurbsCurve3> curve) : curve_(std::move(curve)) {}
    explicit Net(FacePtr face);

    /// One of these two is null.
    const FacePtr& face() const { return face_; }
    const std::shared_ptr<const NurbsCurve3>& curve() const { return curve_; }
    bool isBlended() const { return face_ && surface_ != face_->surface.get(); }

    /// The net of a blended surface's base alone.
    Net base() const {
        return Net(std::make_shared<const Face>(Face{{face_->surface, surface_}, face_->loops}));
    }

    /// A curve has none along v.
    const Basis* basis(Direction direction) const;
    int size(Direction direction) const {
        return basis(direction) != nullptr ? basis(direction)->size() : 1;
    }
    const ControlPoints<3>& control() const {
        return curve_ ? curve_->control() : surface_->control();
    }
    /// Where a point acts most.
    Vec2 sharesOf(int point) const;
    /// A length for the whole, in mm.
    double scale() const;

    SurfaceJet jetAt(const Vec2& shares) const;
    /// On an ABC-surface it leaves out that the ribbons lean on the base.
    Stencil stencilAt(const Vec2& shares) const;
    /// The points that decide the derivatives up to `order` at any of the places.
    std::vector<int> pointsActingOn(std::span<const Vec2> places, int order) const;
    /// Places in each span of a box of shares.
    std::vector<Vec2> placesWithin(const Box2& box, int perSpan) const;
    /// No point of the shape moves further than this when the control points move so.
    double largestMove(const Triples& displacement) const;
    /// Requires a net that is not blended.
    Net displaced(const Triples& displacement) const;

private:
    Vec2 lengths() const;

    FacePtr face_;
    const NurbsSurface* surface_ = nullptr;
    std::shared_ptr<const NurbsCurve3> curve_;
};

/// Places in each span along a trim, in shares of the domain.
std::vector<Vec2> placesAlong(const Face& face, const Trim& trim);

} // namespace selvage
