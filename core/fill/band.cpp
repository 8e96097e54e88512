#include "core/fill/band.h"

#include "core/base/parallel.h"
#include "core/spline/extended_surface.h"
#include "core/spline/least_squares.h"
#include "core/spline/refinement.h"
#include "core/spline/row_spline.h"

namespace selvage {
namespace {

constexpr int cellsAcrossBand = 14;
constexpr int mostSpans = 120;
/// The widest band over which a jump in curvature may die away, as a multiple of the jump's radius.
/// A wider one would bulge, so of a tighter jump the band takes only a part.
constexpr double bandOverRadius = 2.5;

/// What one sample of the border asks of the surface: changes to its point, and to its first and
/// second derivatives across the border.
struct Demand {
    Vec2 uv;
    Vec2 inward;
    Vec2 toNext; ///< Zero at the end of a piece.
    double length;
    double width;
    Continuity continuity;
    std::array<Vec3, 3> changes;
};

std::vector<Demand> demandsOf(const Surface& surface, const Border& border, const FlatBorder& flat,
                              std::span<const double> widths, Edition edition) {
    std::vector<Demand> demands;
    for (int piece = 0; piece < count(border); ++piece) {
        const auto& [continuity, previous, next, steered, samples] = flat.sides[piece];
        const auto tension = tensionProfile(border, flat, piece);
        for (int i = 0; i < count(samples); ++i) {
            const FlatSample& sample = samples[i];
            const Vec2& after = samples[std::min(i + 1, count(samples) - 1)].uv;
            const SurfaceJet jet = surface.evaluate(sample.uv);
            std::array<Vec3, 3> changes{sample.border.point - jet.value, Vec3::Zero(),
                                        Vec3::Zero()};
            const Vec3 slope =
                turnedSlope(jet.first(sample.inward), sample.border, tension(sample.p));
            if (continuity >= Continuity::G1) {
                changes[1] = slope - jet.first(sample.inward);
            }
            if (const LocalShape& shape = sample.border.shape; continuity >= Continuity::G2) {
                changes[2] = (slope.dot(shape.curvature * slope) -
                              shape.normal.dot(jet.second(sample.inward, sample.inward))) *
                             shape.normal;
            }
            if (edition != Edition::First) {
                changes[2] /= std::hypot(1, changes[2].norm() * widths[piece] / bandOverRadius);
            }
            demands.push_back({sample.uv, sample.inward, after - sample.uv,
                               (after - samples[std::max(i - 1, 0)].uv).norm(), widths[piece],
                               continuity, changes});
        }
    }
    return demands;
}

/// What is left of a change in position, slope and bend, at a share `s` of the way across a band.
/// The end is soft, since an abrupt one shows as a frame.
Vec3 fadingAt(double s, Edition edition) {
    const int order = edition == Edition::First ? 3 : 4;
    return std::pow(1 - s, order) *
           Vec3(1 + order * s * (1 + (order + 1) * s / 2), 1 + order * s, 1);
}

/// Chooses the derivatives that a side's continuity leaves free so that the change takes the
/// lowest degree. That spares the band a swing in curvature.
void easeFreeDerivatives(Demand& demand, double width) {
    auto& [position, slope, bend] = demand.changes;
    if (demand.continuity < Continuity::G1) {
        slope = -4 / width * position;
    }
    if (demand.continuity < Continuity::G2) {
        bend = -20 / square(width) * position - 8 / width * slope;
    }
}

/// The demands, fading with the distance from the border.
class Displacement {
public:
    /// It ends `margin` short of each band's width.
    Displacement(const Surface& surface, std::vector<Demand> demands, double margin,
                 Edition edition)
        : demands_(std::move(demands)), margin_(margin), edition_(edition) {
        const ExtendedSurface extended(surface);
        for (const Direction d : {U, V}) {
            periods_[d] = extended.closed(d) ? surface.range(d).length() : 0;
        }
        for (Demand& demand : demands_) {
            if (edition != Edition::First) {
                easeFreeDerivatives(demand, demand.width - margin);
            }
        }
        blur_ = std::ranges::max(demands_, {}, &Demand::length).length;
    }

    Vec3 at(const Vec2& uv) const {
        double nearest = infinity;
        bool reached = false;
        for (const Demand& demand : demands_) {
            const double distance =
                distanceToSegment<2>(offset(uv, demand), Vec2::Zero(), demand.toNext);
            nearest = std::min(nearest, distance);
            reached = reached || distance < demand.width - margin_;
        }
        if (!reached) {
            return Vec3::Zero();
        }
        // A mean over the nearer samples has no crease where two of them are equally near.
        Mat3 terms = Mat3::Zero();
        double total = 0;
        double rate = 0;
        for (const Demand& demand : demands_) {
            const Vec2 away = offset(uv, demand);
            const double nearness =
                (square(nearest) + square(blur_)) / (away.squaredNorm() + square(blur_));
            const double weight = demand.length * square(square(square(nearness)));
            const double depth = demand.inward.dot(away);
            total += weight;
            rate += weight / (demand.width - margin_);
            terms.col(0) += weight * demand.changes[0];
            terms.col(1) += weight * depth * demand.changes[1];
            terms.col(2) += weight * square(depth) / 2 * demand.changes[2];
        }
        return terms * fadingAt(std::min(1.0, nearest * rate / total), edition_) / total;
    }

private:
    /// The shortest way, also across a seam.
    Vec2 offset(const Vec2& uv, const Demand& demand) const {
        Vec2 away = uv - demand.uv;
        for (const Direction d : {U, V}) {
            if (periods_[d] > 0 && std::abs(away[d]) > periods_[d] / 2) {
                away[d] -= std::copysign(periods_[d], away[d]);
            }
        }
        return away;
    }

    std::vector<Demand> demands_;
    double margin_;
    Edition edition_;
    Vec2 periods_;
    double blur_;
};

/// At least cubic, with spans no longer than `spacing` within `reach`.
Basis denseWithin(const Basis& basis, Interval reach, double spacing) {
    std::vector<double> added;
    for (int i = 0; i < basis.spans(); ++i) {
        for (const double t : subdivided({basis.span(i).from, basis.span(i).to},
                                         roundUp(basis.span(i).length() / spacing))) {
            if (t > basis.span(i).from && t < basis.span(i).to && reach.clamp(t) == t) {
                added.push_back(t);
            }
        }
    }
    return refinedBasis(basis, basis.domain(), added, std::max(0, 3 - basis.degree()));
}

/// Turns values at the Greville abscissae into coefficients, for each column.
Eigen::MatrixXd interpolatedColumns(const Basis& basis, const Eigen::MatrixXd& values) {
    LeastSquares problem(basis.size(), static_cast<int>(values.cols()), basis.degree() + 1);
    for (int i = 0; i < basis.size(); ++i) {
        const BasisValues splines = basis.evaluate(basis.greville(i), 0);
        problem.add(splines.first, splines.rows.row(0).transpose(), values.row(i).transpose(), 1);
    }
    return problem.solve();
}

NurbsSurface displaced(const NurbsSurface& surface, const Displacement& displacement) {
    const Basis& u = surface.basis(U);
    const Basis& v = surface.basis(V);
    std::array<Eigen::MatrixXd, 3> values;
    values.fill(Eigen::MatrixXd::Zero(u.size(), v.size()));
    parallelFor(u.size(), [&](int i) {
        for (int j = 0; j < v.size(); ++j) {
            const Vec2 uv(u.greville(i), v.greville(j));
            const Vec3 change = displacement.at(uv);
            const double weight = change.isZero(0) ? 0 : surface.weightAt(uv);
            for (int c = 0; c < 3; ++c) {
                values[c](i, j) = weight * change[c];
            }
        }
    });
    std::vector<Vec3> points = surface.control().points;
    for (int c = 0; c < 3; ++c) {
        const Eigen::MatrixXd changes =
            interpolatedColumns(v, interpolatedColumns(u, values[c]).transpose());
        for (int k = 0; k < count(points); ++k) {
            const int i = k / v.size();
            const int j = k % v.size();
            // Interpolation has tails, which would reach beyond the band.
            if (values[0](i, j) != 0 || values[1](i, j) != 0 || values[2](i, j) != 0) {
                points[k][c] += changes(j, i) / surface.control().weight(k);
            }
        }
    }
    return surface.withPoints(std::move(points));
}

} // namespace

std::optional<NurbsSurface> bentWithinBands(const NurbsSurface& surface, const Border& border,
                                            const FlatBorder& flat, std::span<const double> widths,
                                            Edition edition) {
    std::vector<Demand> demands = demandsOf(surface, border, flat, widths, edition);
    Box2 reach;
    double largest = 0;
    for (const auto& [uv, inward, toNext, length, width, continuity, changes] : demands) {
        reach.extend(uv + Vec2::Constant(1.3 * width)).extend(uv - Vec2::Constant(1.3 * width));
        largest = std::max(
            {largest, changes[0].norm() / width, changes[1].norm(), changes[2].norm() * width});
    }
    const ExtendedSurface extended(surface);
    for (const Direction d : {U, V}) {
        if (extended.closed(d) && !surface.domain().contains(reach)) {
            reach.min()[d] = -infinity;
            reach.max()[d] = infinity;
        }
    }
    reach = reach.intersection(surface.domain());
    const double narrowest = std::ranges::min(widths);
    const double spacing =
        std::max(narrowest / cellsAcrossBand, reach.sizes().maxCoeff() / mostSpans);
    // A control point acts this far from its Greville abscissa.
    const double margin =
        spacing *
        std::hypot(std::max(3, surface.degree(U)) + 1, std::max(3, surface.degree(V)) + 1) / 2;
    if (largest < 1e-4) {
        return surface;
    }
    if (margin > 0.6 * narrowest) {
        return std::nullopt;
    }
    NurbsSurface dense = surface;
    for (const Direction d : {U, V}) {
        dense = asSurface(rowsOf(dense, d).over(denseWithin(
                              surface.basis(d), {reach.min()[d], reach.max()[d]}, spacing)),
                          d, dense.basis(otherThan(d)));
    }
    return displaced(dense, Displacement(surface, std::move(demands), margin, edition));
}

} // namespace selvage
