#include "core/construct/skinning.h"

#include "core/base/placed_error.h"
#include "core/construct/curves.h"
#include "core/construct/section_alignment.h"
#include "core/spline/arc_length.h"
#include "core/spline/descent.h"
#include "core/spline/row_fit.h"

#include <map>

namespace selvage {
namespace {

/// Of the curves' size: how far two may miss each other and still count as meeting.
constexpr double meetingSlack = 2e-3;

double sizeOfAll(std::span<const NurbsCurve3> curves) {
    Box3 box;
    for (const NurbsCurve3& curve : curves) {
        box.extend(boundsOf(curve.control().points));
    }
    return diagonalOf(box);
}

bool areAlike(std::span<const NurbsCurve3> curves) {
    const auto near = [](double a, double b) { return std::abs(a - b) < 1e-11; };
    const RowSpline first = rowsOf(curves[0]).clamped().mappedTo({});
    return std::ranges::all_of(curves, [&](const NurbsCurve3& curve) {
        const RowSpline other = rowsOf(curve).clamped().mappedTo({});
        return std::ranges::equal(first.basis.knots(), other.basis.knots(), near) &&
               other.basis.degree() == first.basis.degree() &&
               other.rows.col(3).isApprox(first.rows.col(3), 1e-11);
    });
}

/// Curves on one basis, each as a row.
struct Family {
    Basis basis;
    Eigen::MatrixXd rows;

    explicit Family(std::vector<RowSpline> curves)
        : basis(makeCompatible(curves)), rows(curves.size(), 4 * basis.size()) {
        for (int i = 0; i < count(curves); ++i) {
            rows.row(i) = flattened(curves[i]);
        }
    }
};

/// Curves along u at the parameters `vs`, and curves along v at `us`, which cross there.
NurbsSurface booleanSum(std::vector<RowSpline> alongU, const std::vector<double>& vs,
                        std::vector<RowSpline> alongV, const std::vector<double>& us) {
    constexpr int degree = 3;
    // What the loft through the first family leaves of the second is lofted the other way.
    const Family first(std::move(alongU));
    const RowSpline skin = interpolateRows(vs, first.rows, degree, false);
    const RowSpline skinAlongU = rowsOf(asSurface(skin, V, first.basis), U);
    for (int i = 0; i < count(alongV); ++i) {
        std::array pair{alongV[i], unflattened(skinAlongU.at(us[i]), skin.basis)};
        const Basis common = makeCompatible(pair);
        alongV[i] = {common, pair[0].rows - pair[1].rows};
        alongV[i].rows.col(3).setOnes();
    }
    const Family second(std::move(alongV));
    std::array parts{rowsOf(asSurface(skin.over(second.basis), V, first.basis), U),
                     interpolateRows(us, second.rows, degree, false)};
    makeCompatible(parts);
    parts[0].rows += parts[1].rows;
    parts[0].rows(Eigen::all, Eigen::seq(3, Eigen::last, 4)).setOnes();
    return asSurface(parts[0], U, second.basis);
}

struct Approach {
    double gap = infinity;
    Vec2 parameters = Vec2::Zero();
};

Approach closestOfCurves(const NurbsCurve3& a, const NurbsCurve3& b) {
    const auto onA = [&](double t) { return a.evaluate(t); };
    const auto onB = [&](double t) { return b.evaluate(t); };
    Approach best;
    const std::vector<double> ts = subdivided({b.domain().from, b.domain().to}, 48);
    for (const double s : subdivided({a.domain().from, a.domain().to}, 48)) {
        const Vec3 point = onA(s).value;
        for (const double t : ts) {
            if (const double gap = (onB(t).value - point).norm(); gap < best.gap) {
                best = {gap, {s, t}};
            }
        }
    }
    for (int round = 0; round < 200; ++round) {
        best.parameters[0] =
            descendOnCurve(onA, a.domain(), onB(best.parameters[1]).value, best.parameters[0]);
        best.parameters[1] =
            descendOnCurve(onB, b.domain(), onA(best.parameters[0]).value, best.parameters[1]);
    }
    best.gap = (onA(best.parameters[0]).value - onB(best.parameters[1]).value).norm();
    return best;
}

/// The curve over 0 to 1, passing its parameters `own` at `wanted`.
RowSpline passingAt(const NurbsCurve3& curve, const std::vector<double>& own,
                    const std::vector<double>& wanted, double tolerance) {
    const Interval used{own.front(), own.back()};
    const auto agrees = [&](double t, double share) {
        return std::abs(used.fraction(t) - share) < 1e-9;
    };
    if (!curve.control().rational() && std::ranges::equal(own, wanted, agrees)) {
        const RowSpline part = rowsOf(curve).part({used.low(), used.high()}).mappedTo({});
        return used.length() < 0 ? part.reversed() : part;
    }
    const ArcLength length(curve);
    Eigen::MatrixXd shares(own.size(), 1);
    for (int i = 0; i < count(own); ++i) {
        shares(i) = length.upTo(own[i]) / length.total();
    }
    const RowSpline pace = interpolateRows(wanted, shares, 3, false);
    for (const double t : subdivided(wanted, 8)) {
        if (!(pace.at(t, 1)[0] * used.length() > 0)) {
            failAt(curve.evaluate(length.parameterAt(pace.at(t)[0])).value,
                   "the curves cross in different orders, or too unevenly spaced,");
        }
    }
    const auto pointAt = [&](double t) -> Row {
        return curve.evaluate(length.parameterAt(pace.at(t)[0])).value.homogeneous();
    };
    return fitRows(pointAt, roomyBasis(pace.basis, 0), tolerance);
}

/// One family of a network, in the order in which they cross the other's first curve.
std::vector<NurbsCurve3> sortedAlong(const NurbsCurve3& guide,
                                     const std::vector<NurbsCurve3>& family) {
    std::multimap<double, const NurbsCurve3*> byPlace;
    for (const NurbsCurve3& curve : family) {
        byPlace.emplace(closestOfCurves(guide, curve).parameters[0], &curve);
    }
    std::vector<NurbsCurve3> sorted;
    for (const auto& [place, curve] : byPlace) {
        sorted.push_back(*curve);
    }
    return sorted;
}

/// A family with common parameters, at which it meets the curves of the other.
std::pair<std::vector<RowSpline>, std::vector<double>>
meetingAlike(const std::vector<NurbsCurve3>& family, const std::vector<NurbsCurve3>& others,
             double gap, double tolerance) {
    std::vector<std::vector<double>> crossings;
    std::vector<double> mean(others.size());
    for (const NurbsCurve3& curve : family) {
        std::vector<double>& own = crossings.emplace_back();
        for (const NurbsCurve3& other : others) {
            const Approach approach = closestOfCurves(curve, other);
            if (approach.gap > gap) {
                failAt(curve.evaluate(approach.parameters[0]).value,
                       "two of the curves miss each other by {:.3g} mm", approach.gap);
            }
            own.push_back(approach.parameters[0]);
        }
        if (own.front() == own.back()) {
            failAt(startOf(curve),
                   "two curves of one direction meet; a network needs four corners");
        }
        for (int i = 0; i < count(own); ++i) {
            mean[i] += Interval{own.front(), own.back()}.fraction(own[i]) / count(family);
        }
    }
    mean.back() = 1;
    if (std::ranges::adjacent_find(mean, std::greater_equal()) != mean.end()) {
        fail("the curves cross each other in different orders");
    }
    std::vector<RowSpline> curves;
    curves.reserve(family.size());
    for (int i = 0; i < count(family); ++i) {
        curves.push_back(passingAt(family[i], crossings[i], mean, tolerance));
    }
    return {std::move(curves), std::move(mean)};
}

} // namespace

NurbsSurface loft(std::vector<NurbsCurve3> sections, int degree, bool closed, double tolerance) {
    if (count(sections) < (closed ? 3 : 2)) {
        fail("a {}loft needs at least {} sections", closed ? "closed " : "", closed ? 3 : 2);
    }
    for (int i = 1; i < count(sections); ++i) {
        sections[i] = alignedWith(sections[i - 1], sections[i]);
    }
    const bool alike = areAlike(sections);
    std::vector<RowSpline> curves;
    curves.reserve(sections.size());
    for (const NurbsCurve3& section : sections) {
        curves.push_back(rowsOf(alike ? section : withSmoothParameter(section, tolerance)));
    }
    const Family family(std::move(curves));
    return asSurface(interpolateRows(chordParameters(family.rows, closed), family.rows,
                                     Basis::bezier(degree).degree(), closed)
                         .clamped(),
                     V, family.basis);
}

NurbsSurface coonsPatch(std::vector<NurbsCurve3> sides, double tolerance) {
    if (sides.size() != 3 && sides.size() != 4) {
        fail("a Coons patch needs 3 or 4 sides, not {}; Fill from sides takes any number",
             sides.size());
    }
    const double allowed = meetingSlack * sizeOfAll(sides);
    std::vector<RowSpline> loop;
    for (int i = 0; i < count(sides); ++i) {
        const Vec3 end = endOf(sides[i]);
        const auto gapTo = [&](const NurbsCurve3& side) {
            return std::min((startOf(side) - end).norm(), (endOf(side) - end).norm());
        };
        double gap = (startOf(sides[0]) - end).norm();
        if (i + 1 < count(sides)) {
            std::swap(sides[i + 1],
                      *std::ranges::min_element(sides.begin() + i + 1, sides.end(), {}, gapTo));
            gap = gapTo(sides[i + 1]);
            if (gap < (startOf(sides[i + 1]) - end).norm()) {
                sides[i + 1] = reversed(sides[i + 1]);
            }
        }
        if (gap > allowed) {
            failAt(end, "the sides are open by {:.3g} mm", gap);
        }
        loop.push_back(rowsOf(withSmoothParameter(sides[i], tolerance)).clamped().mappedTo({}));
    }
    if (loop.size() == 3) {
        loop.insert(loop.begin() + 2, rowsOf(NurbsCurve3::line(endOf(sides[1]), endOf(sides[1]))));
    }
    return booleanSum({loop[0], loop[2].reversed()}, {0, 1}, {loop[3].reversed(), loop[1]}, {0, 1});
}

NurbsSurface networkSurface(const std::vector<NurbsCurve3>& curves, double tolerance) {
    const double gap = meetingSlack * sizeOfAll(curves);
    std::vector<NurbsCurve3> alongU{curves[0]};
    std::vector<NurbsCurve3> alongV;
    for (const NurbsCurve3& curve : std::span(curves).subspan(1)) {
        (closestOfCurves(curves[0], curve).gap <= gap ? alongV : alongU).push_back(curve);
    }
    if (alongU.size() < 2 || alongV.size() < 2) {
        fail("a network needs at least 2 curves each way, but {} of the other {} cross the first",
             alongV.size(), curves.size() - 1);
    }
    alongV = sortedAlong(alongU[0], alongV);
    alongU = sortedAlong(alongV[0], alongU);
    auto [first, us] = meetingAlike(alongU, alongV, gap, tolerance / 4);
    auto [second, vs] = meetingAlike(alongV, alongU, gap, tolerance / 4);
    return booleanSum(std::move(first), vs, std::move(second), us);
}

} // namespace selvage
