#pragma once

#include "core/shape/trim_path.h"
#include "core/spline/row_spline.h"

#include <optional>

namespace selvage {

/// One side of a patch's domain, counter-clockwise from the one at the least v.
struct PatchBorder {
    int index = 0;

    Direction across() const { return index % 2 == 0 ? V : U; }
    Direction along() const { return otherThan(across()); }
    bool atEnd() const { return index == 1 || index == 2; }
    /// The parameters at a share of the way along it, as they ascend.
    Vec2 at(const Surface& surface, double share) const;

    /// The rows from this border inward, clamped, and the way back to a surface.
    RowSpline rowsFrom(const NurbsSurface& surface) const;
    NurbsSurface surfaceFrom(const RowSpline& rows, const Basis& alongBasis) const;

    /// A spline along the border with three points in each row: the surface's homogeneous value,
    /// and its first two derivatives outward. Its weights' own derivatives are divided out, on
    /// average.
    RowSpline outwardJets(const NurbsSurface& surface) const;
};

/// The border nearest to a place in the domain.
PatchBorder nearestBorder(const Surface& surface, const Vec2& uv);
/// Nothing unless the trim is the whole of one border of a NURBS surface.
std::optional<PatchBorder> naturalBorder(const Face& face, const Trim& trim);

/// A trim as a curve in space, with an ascending parameter. It keeps its face alive.
class EdgeCurve final : public Curve3 {
public:
    EdgeCurve(FacePtr face, Trim trim);

    CurveJet<3> evaluate(double t) const override { return path().evaluate(t); }
    const std::vector<double>& breaks() const override { return breaks_; }

    const Face& face() const { return *face_; }
    const Trim& trim() const { return trim_; }
    TrimPath path() const { return {*face_, trim_}; }
    /// Exact along a parameter line of a NURBS, and elsewhere within `tolerance`.
    NurbsCurve3 asNurbs(double tolerance) const;

private:
    FacePtr face_;
    Trim trim_;
    std::vector<double> breaks_;
};

} // namespace selvage
