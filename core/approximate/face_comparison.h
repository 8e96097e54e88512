#pragma once

#include "core/approximate/face_places.h"
#include "core/approximate/face_target.h"

namespace selvage {

/// What to add to a spline at a place to give it the shape of the face, whose jet there is `exact`.
SurfaceJet remedyAt(const FaceTarget& target, const NurbsSurface& spline, const FacePlace& place,
                    const SurfaceJet& exact);

/// The errors of a spline, cell by cell.
class FaceComparison {
public:
    FaceComparison(const FaceTarget& target, NurbsSurface spline);

    /// Of a spline over more knots, which is that of `before` but in the `changed` cells.
    FaceComparison(const FaceComparison& before, NurbsSurface spline,
                   const std::vector<bool>& changed);

    double excessAt(const Vec2& uv) const { return cells_[grid_.cellAt(uv)].excess.maxCoeff(); }
    const NurbsSurface& spline() const { return *spline_; }
    const std::shared_ptr<const NurbsSurface>& sharedSpline() const { return spline_; }

    /// Gives the errors there as multiples of what is allowed.
    Vec3 compareAt(const FacePlace& place, const SurfaceJet& exact);
    /// Compares at many more places and at `details`, and then searches round the worst.
    void scrutinise(std::span<const FacePlace> details);
    /// The worst place of each cell whose excess is above `level`.
    std::vector<FacePlace> placesAbove(double level) const;

    const SurfaceError& error() const { return error_; }
    /// The largest of the errors, each as a multiple of what is allowed at its place.
    double excess() const { return excess_; }

    /// For each span, how many should take its place to bring the excess to `aim` in the cells
    /// where it is above `level`. Once a search has `stalled`, their longer sides are cut in any
    /// case.
    std::array<std::vector<double>, 2> partsWanted(double aim, double level, bool stalled) const;

private:
    struct Cell {
        SurfaceError error;
        Vec3 excess = Vec3::Zero(); ///< In distance, angle and curvature.
        Vec2 bend = Vec2::Zero();   ///< The largest errors of the second derivatives by u and by v.
        Vec2 shortfall = Vec2::Zero(); ///< The excess due to missing a trim along u, and along v.
        std::array<FacePlace, 3> worstPlaces;

        const FacePlace& worstPlace() const {
            return worstPlaces[std::ranges::max_element(excess) - excess.begin()];
        }
    };

    void climb(FacePlace place, int measure);
    Vec2 blameOf(int cell, const Vec2& lengths) const;

    const FaceTarget* target_;
    CellGrid grid_;
    std::shared_ptr<const NurbsSurface> spline_;
    std::vector<Cell> cells_;
    SurfaceError error_;
    double excess_ = 0;
};

} // namespace selvage
