#pragma once

#include "core/spline/basis.h"
#include "core/spline/net_equations.h"
#include "core/spline/surface.h"

#include <functional>

namespace selvage {

/// Fits a polynomial tensor-product spline to values and derivatives at scattered sites, by least
/// squares. The normal equations are factorised once, so further targets cost little.
class JetFit {
public:
    struct Site {
        Vec2 uv;
        ScalarJet weights; ///< Of the squared misfit in the value and in each derivative.
    };

    /// The bases have one degree: 1, 3, 5 or 7. It is quickest where successive sites share their
    /// u. Control points that are not `free` stay at zero. Throws an Error if the sites do not
    /// determine a spline.
    JetFit(const std::array<Basis, 2>& bases, std::vector<Site> sites,
           const std::vector<bool>& free);

    /// The net, in the order of NurbsSurface, for one target at each site.
    std::vector<Vec3> solve(const std::function<SurfaceJet(int site)>& targetAt) const;

private:
    /// The B-splines that act at one parameter: a column for each order of derivative.
    struct Values {
        int first;
        Eigen::Matrix<double, Eigen::Dynamic, 3, 0, 8, 3> columns;
    };

    const Values& valuesAt(int site, Direction d) const { return values_[valuesOfSite_[site][d]]; }
    template <int Order>
    void addCells();

    std::array<int, 2> sizes_;
    std::vector<Site> sites_;
    std::vector<Values> values_;
    std::vector<std::array<int, 2>> valuesOfSite_;
    NetEquations equations_;
};

} // namespace selvage
