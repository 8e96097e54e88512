#include "core/base/placed_error.h"
#include "core/fill/filling.h"
#include "core/fill/folds.h"
#include "core/spline/curve_fit.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

constexpr int finestBase = 8;

struct WorstGap {
    double gap = 0;
    Vec3 place = Vec3::Zero();
};

NurbsCurve2 curveThrough(const FlatSide& side) {
    std::vector<double> parameters;
    std::vector<Vec2> points;
    for (const FlatSample& sample : side.samples) {
        parameters.push_back(sample.p * side.chord().norm());
        points.push_back(sample.uv);
    }
    return fitCurve<2>(Basis::uniform(5, std::max(1, count(points) / 5), {0, parameters.back()}),
                       parameters, points);
}

/// Between the samples too, which the fit has not seen.
void measureGap(const Surface& base, const NurbsCurve2& trim, const BorderPiece& piece, int steps,
                WorstGap& worst) {
    const auto jetAt = [&](double t) {
        const CurveJet<2> uv = trim.evaluate(t);
        return chain(base.evaluate(uv.value), uv);
    };
    for (const double p : subdivided({0, 1}, steps)) {
        const Vec3 point = piece.at(p).point;
        const double t = descendOnCurve(jetAt, trim.domain(), point, trim.domain().at(p));
        if (const double gap = (jetAt(t).value - point).norm(); gap > worst.gap) {
            worst = {gap, point};
        }
    }
}

} // namespace

Filling fittedFill(std::span<const Neighbour> neighbours, double tolerance, BaseDesign design) {
    design.sculpt.reset();
    WorstGap worst;
    const MembraneMaker baseAlone = [&](const Border& border, const FlatBorder& flat,
                                        FillBase base) {
        const double breadth = flat.outline.breadth();
        requireUnfolded(base.surface, flat, std::vector(border.size(), breadth / 2), breadth);
        Membrane membrane{std::make_shared<const NurbsSurface>(std::move(base.surface)), {}};
        worst = {};
        for (int i = 0; i < count(border); ++i) {
            membrane.sides.push_back(curveThrough(flat.sides[i]));
            measureGap(*membrane.surface, membrane.sides.back(), border[i],
                       3 * count(flat.sides[i].samples), worst);
        }
        return membrane;
    };
    for (int fineness = 1; fineness <= finestBase; fineness *= 2) {
        Filling filling = spanHole(neighbours, design, baseAlone, fineness);
        if (1.05 * worst.gap <= tolerance) {
            return filling;
        }
    }
    failAt(worst.place, "a fitted surface cannot come within {:g} mm; it is left with {:.2g} mm",
           tolerance, worst.gap);
}

} // namespace selvage
