#pragma once

#include "core/abc/abc_surface.h"

#include <optional>

namespace selvage {

/// An ABC-surface's numerator and denominator on one cell, as polynomials that continue beyond it.
/// It refers to the surface, and must not outlive it.
class CellFormula {
public:
    /// For the cell that holds `inside`.
    CellFormula(const AbcSurface& surface, const Vec2& inside);

    bool isBaseAlone() const { return terms_.empty(); }

    /// The point at `uv` less `origin`, in homogeneous form.
    Vec4 evaluate(const Vec2& uv, const Vec3& origin) const;

private:
    /// A side that reaches the cell, with the spans that hold there.
    struct Term {
        const AbcSide* side;
        int graphSpan;
        int ribbonSpan;
        std::optional<double> end; ///< The x of the end beyond which the cell lies.
        bool belowSide;            ///< Whether q is negative on the cell.
    };

    const PolynomialSurface* base_;
    std::array<int, 2> baseSpans_;
    std::vector<Term> terms_;
};

} // namespace selvage
