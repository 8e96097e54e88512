#include "core/fit/fitted_curves.h"

#include "core/base/box_tree.h"
#include "core/base/placed_error.h"
#include "core/base/search.h"
#include "core/construct/curves.h"
#include "core/fit/curve_optimiser.h"
#include "core/spline/arc_length.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

constexpr int mostControlPoints = 100;
constexpr int mostSamples = 240;

/// Many nearest points on one curve.
class CurveDistance {
public:
    explicit CurveDistance(const NurbsCurve3& curve)
        : curve_(&curve),
          cuts_(subdivided(curve.breaks(), std::max(4, 64 / count(curve.breaks())))) {
        std::vector<Box3> boxes;
        for (int i = 0; i + 1 < count(cuts_); ++i) {
            const Box3 box = boundsOf(
                std::array{at(cuts_[i]), at((cuts_[i] + cuts_[i + 1]) / 2), at(cuts_[i + 1])});
            boxes.push_back(inflated(box, 0.1 * diagonalOf(box)));
        }
        tree_ = BoxTree(boxes);
    }

    double operator()(const Vec3& point) const {
        double least = infinity;
        tree_.minimise([&](const Box3& box) { return box.exteriorDistance(point); },
                       [&](int i) {
                           const Interval range{cuts_[i], cuts_[i + 1]};
                           const double t =
                               descendOnCurve([&](double s) { return curve_->evaluate(s); }, range,
                                              point, range.at(0.5));
                           return least = std::min(least, (at(t) - point).norm());
                       });
        return least;
    }

private:
    Vec3 at(double t) const { return curve_->evaluate(t).value; }

    const NurbsCurve3* curve_;
    std::vector<double> cuts_;
    BoxTree tree_;
};

double bothWays(const NurbsCurve3& a, const NurbsCurve3& b) {
    return std::max(farthestAlong(a, b), farthestAlong(b, a));
}

/// `fit` makes the best curve of a count, and `error` is what the tolerance applies to.
FittedCurve ofSize(FitSize size, Interval counts, const std::function<FittedCurve(int)>& fit) {
    const int most = std::min(static_cast<int>(counts.to), mostControlPoints);
    if (!size.within) {
        if (size.count < counts.from || size.count > most) {
            fail("this curve can have from {} to {} control points, not {}", counts.from, most,
                 size.count);
        }
        return fit(size.count);
    }
    int tooFew = static_cast<int>(counts.from) - 1;
    std::optional<FittedCurve> best;
    double least = infinity;
    for (int enough = most + 1; enough - tooFew > 1;) {
        const int trial = best ? (tooFew + enough) / 2 : std::min(most, tooFew + 1 + tooFew / 2);
        FittedCurve fitted = fit(trial);
        least = std::min(least, fitted.atPoints);
        (fitted.atPoints <= *size.within ? enough : tooFew) = trial;
        if (enough == trial) {
            best = std::move(fitted);
        }
    }
    if (!best) {
        fail("no curve of up to {} control points comes within {:g} mm; the best is left with "
             "{:.3g} mm",
             most, *size.within, least);
    }
    return *best;
}

void requireFitDegree(int degree, int least) {
    if (degree < least || degree > 9) {
        fail("the degree can be from {} to 9, not {}", least, degree);
    }
}

} // namespace

void requireRunOfPoints(std::span<const Vec3> points, int fewest) {
    if (count(points) < fewest) {
        fail("there {} only {} point{}, and this needs at least {}",
             points.size() == 1 ? "is" : "are", points.size(), points.size() == 1 ? "" : "s",
             fewest);
    }
    const double close = 1e-12 * diagonalOf(boundsOf(points));
    for (int i = 1; i < count(points); ++i) {
        if ((points[i] - points[i - 1]).norm() <= close) {
            failAt(points[i], "point {} repeats the one before it", i + 1);
        }
    }
}

double farthestAlong(const Curve3& from, const NurbsCurve3& to) {
    const CurveDistance distance(to);
    return largestAlong([&](double t) { return distance(from.evaluate(t).value); },
                        subdivided(from.breaks(), std::max(2, 200 / count(from.breaks()))))
        .first;
}

double farthestOfPoints(std::span<const Vec3> points, const NurbsCurve3& curve) {
    const CurveDistance distance(curve);
    double worst = 0;
    for (const Vec3& point : points) {
        worst = std::max(worst, distance(point));
    }
    return worst;
}

FittedCurve curveNearPoints(std::span<const Vec3> points, FitSize size, int degree, bool rational) {
    requireFitDegree(degree, 2);
    requireRunOfPoints(points, std::max(degree + 1, size.within ? 0 : size.count));
    std::vector<Vec3> some;
    for (const double place :
         subdivided({0, count(points) - 1.0}, std::min(count(points), 2 * mostSamples) - 1)) {
        some.push_back(points[std::lround(place)]);
    }
    const NurbsCurve3 line = curveThroughPoints(some, 3, false);
    CurveTarget target{{some[0]}, {1}, Continuity::G0, {}, rational};
    for (int i = 1; i < count(some); ++i) {
        if (count(some) <= mostSamples / 2) { // Sparse points would let it swing between them.
            target.points.push_back(
                line.evaluate(nearestOnCurve(line, (some[i - 1] + some[i]) / 2)).value);
            target.weights.push_back(0.2);
        }
        target.points.push_back(some[i]);
        target.weights.push_back(1);
    }
    const auto error = [&](const NurbsCurve3& curve) {
        return std::max(farthestOfPoints(some, curve), 0.25 * farthestAlong(curve, line));
    };
    return ofSize(size, {degree + 1.0, 1.0 * count(some)}, [&](int trial) {
        const NurbsCurve3 curve = optimisedCurve(target, trial, degree, error);
        return FittedCurve{curve, farthestOfPoints(points, curve), bothWays(curve, line)};
    });
}

FittedCurve rebuiltCurve(const NurbsCurve3& curve, FitSize size, int degree, Continuity ends) {
    requireFitDegree(degree, 2);
    CurveJet<3> last = curve.evaluate(curve.domain().to);
    last.d1 = -last.d1;
    CurveTarget target{{}, {}, ends, {curve.evaluate(curve.domain().from), last}, false};
    if (ends > Continuity::G0 && !(std::min(last.d1.norm(), target.endJets[0].d1.norm()) > 0)) {
        fail("the curve has no tangent at an end");
    }
    // Half of the samples lie evenly along it, and half follow its parameter, and so its details.
    const ArcLength length(curve);
    std::vector<double> ts =
        subdivided(curve.breaks(), std::max(1, mostSamples / 2 / curve.basis().spans()));
    for (const double share : subdivided({0, 1}, mostSamples / 2 + 1)) {
        ts.push_back(length.parameterAt(share));
    }
    std::ranges::sort(ts);
    for (const double t : breaksWithin(ts, curve.domain())) {
        const Vec3 point = curve.evaluate(t).value;
        if (target.points.empty() ||
            (point - target.points.back()).norm() > 1e-5 * length.total()) {
            target.points.push_back(point);
        }
    }
    target.points.back() = last.value;
    target.weights.assign(target.points.size(), 1);
    const auto error = [&](const NurbsCurve3& other) { return bothWays(curve, other); };
    return ofSize(size,
                  {std::max(degree + 1.0, 2.0 * static_cast<int>(ends) + 2), mostControlPoints},
                  [&](int trial) {
                      const NurbsCurve3 rebuilt = optimisedCurve(target, trial, degree, error);
                      const double distance = error(rebuilt);
                      return FittedCurve{rebuilt, distance, distance};
                  });
}

} // namespace selvage
