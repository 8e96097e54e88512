#include "core/io/face_approximation.h"

#include "core/abc/abc_surface.h"
#include "core/base/parallel.h"
#include "core/shape/trim_region.h"
#include "core/spline/crossings.h"
#include "core/spline/greville_fit.h"

namespace selvage {
namespace {

constexpr int usualDegree = 5;
constexpr int mostControlPoints = 250'000;
constexpr int mostRounds = 40;
constexpr int mostIdleRounds = 4;
constexpr std::array<double, 4> placesInSpan{0.02, 0.27, 0.52, 0.77};
constexpr std::array measures{&SurfaceError::distance, &SurfaceError::angle,
                              &SurfaceError::curvature};

using Bases = std::array<Basis, 2>;

/// The spline whose knots and weights an approximation keeps, or null.
const NurbsSurface* splineUnder(const Surface& surface) {
    const auto* abc = dynamic_cast<const AbcSurface*>(&surface);
    return abc != nullptr ? &abc->base() : dynamic_cast<const NurbsSurface*>(&surface);
}

/// A little more than `used`, but not past a break that is near: beyond it may lie a seam.
Interval rangeRound(Interval used, const std::vector<double>& breaks) {
    const double margin = 0.01 * used.length();
    const double slack = 1e-7 * used.length();
    Interval range{used.from - margin, used.to + margin};
    for (const double t : breaks) {
        if (t > range.from && t <= used.from + slack) {
            range.from = t;
        }
        if (t < range.to && t >= used.to - slack) {
            range.to = t;
        }
    }
    return range;
}

/// Holds the surface's breaks at their continuity, so that it reproduces the spline under it.
Basis firstBasis(const Surface& surface, Direction d, const Box2& used) {
    const NurbsSurface* spline = splineUnder(surface);
    const int degree =
        std::clamp(surface.degree(d), spline == &surface ? 1 : usualDegree, ordinaryDegree);
    const std::vector<double>& all = spline != nullptr ? spline->breaks(d) : surface.breaks(d);
    const std::vector<double> breaks =
        breaksWithin(all, rangeRound({used.min()[d], used.max()[d]}, all));
    std::vector<double> knots(degree + 1, breaks.front());
    for (int i = 1; i + 1 < count(breaks); ++i) {
        const auto continuity =
            spline != nullptr
                ? spline->degree(d) - std::ranges::count(spline->basis(d).knots(), breaks[i])
                : 2;
        knots.insert(knots.end(), std::clamp(degree - static_cast<int>(continuity), 1, degree),
                     breaks[i]);
    }
    knots.insert(knots.end(), degree + 1, breaks.back());
    return {degree, std::move(knots)};
}

NurbsSurface interpolated(const Surface& surface, const Bases& bases, bool rational) {
    const GrevilleInterpolator u(bases[U]);
    const GrevilleInterpolator v(bases[V]);
    std::vector<Vec4> net(u.nodes().size() * v.nodes().size());
    // Far from the origin, round-off would ripple a flat face.
    const Vec3 origin = surface.evaluate({u.nodes()[0], v.nodes()[0]}).value;
    parallelFor(bases[U].size(), [&](int i) {
        for (int j = 0; j < bases[V].size(); ++j) {
            const Vec2 uv(u.nodes()[i], v.nodes()[j]);
            net[i * bases[V].size() + j] = (rational ? splineUnder(surface)->weightAt(uv) : 1) *
                                           (surface.evaluate(uv).value - origin).homogeneous();
        }
    });
    interpolateGrid(u, v, net);
    if (rational && std::ranges::any_of(net, [](const Vec4& point) { return !(point.w() > 0); })) {
        return interpolated(surface, bases, false);
    }
    ControlPoints<3> control = ControlPoints<3>::fromHomogeneous(net, rational);
    for (Vec3& point : control.points) {
        point += origin;
    }
    return {bases[U], bases[V], std::move(control)};
}

/// The largest of the errors, each as a multiple of its tolerance.
double excessOf(const SurfaceError& error, const SurfaceError& tolerance) {
    return std::max({error.distance / tolerance.distance, error.angle / tolerance.angle,
                     error.curvature / tolerance.curvature});
}

/// Compares an approximation with the face, within the trims.
class Comparison {
public:
    Comparison(const Face& face, const FaceSurvey& survey, const TrimRegion& region,
               const NurbsSurface& fitted)
        : face_(face), survey_(survey), region_(region), fitted_(fitted), box_(fitted.domain()),
          cells_(static_cast<std::size_t>(spans(U)) * spans(V)) {
        parallelFor(spans(U), [&](int i) { sampleColumn(i); });
        for (const Trim& trim : face.trims()) {
            for (const double t : subdivided(
                     breaksAcrossGrid(*trim.curve, trim.range, fitted.breaks(U), fitted.breaks(V)),
                     6)) {
                record(trim.curve->evaluate(t).value, true);
            }
        }
    }

    /// The spans to halve: those of cells that miss their aim, in the direction in which they do.
    std::array<std::vector<bool>, 2> spansToHalve(const SurfaceError& aim,
                                                  const SurfaceError& borderAim) const {
        std::array marked{std::vector<bool>(spans(U)), std::vector<bool>(spans(V))};
        for (int k = 0; k < count(cells_); ++k) {
            const Cell& cell = cells_[k];
            if (cell.error.isWithin(aim) && cell.borderError.isWithin(borderAim)) {
                continue;
            }
            // In still shorter spans, round-off would spoil the curvature more than they mend it.
            const double shortest = cell.error.distance > borderAim.distance ? 1e-8 : 1e-4;
            const std::array span{k / spans(V), k % spans(V)};
            const Vec2 size(fitted_.basis(U).span(span[U]).length(),
                            fitted_.basis(V).span(span[V]).length());
            const SurfaceJet jet = fitted_.evaluate(cell.worstPlaces[0]);
            // Near a singular point, the error of a long side shows across the short one too.
            const Vec2 need =
                survey_.isNearSingularPoint(jet.value, 4)
                    ? size.cwiseProduct(Vec2(jet.du.norm(), jet.dv.norm())).cwiseAbs2().eval()
                    : cell.bendError.cwiseProduct(size.cwiseAbs2()).eval();
            for (const Direction d : {U, V}) {
                if (need[d] >= 0.4 * need.maxCoeff() && size[d] > shortest * box_.sizes()[d]) {
                    marked[d][span[d]] = true;
                }
            }
        }
        return marked;
    }

    /// The largest errors, climbed to from the worst samples.
    SurfaceError worst() const {
        SurfaceError worst;
        std::vector<const Cell*> ranked;
        ranked.reserve(cells_.size());
        for (const Cell& cell : cells_) {
            worst.include(cell.error);
            ranked.push_back(&cell);
        }
        const int tried = std::min(count(ranked), 24);
        for (int m = 0; m < count(measures); ++m) {
            std::ranges::partial_sort(ranked, ranked.begin() + tried, std::greater(),
                                      [&](const Cell* cell) { return cell->error.*measures[m]; });
            for (const Cell* cell : std::span(ranked).first(tried)) {
                if (cell->error.*measures[m] > 0) {
                    worst.include(climb(cell->worstPlaces[m], measures[m]));
                }
            }
        }
        return worst;
    }

private:
    struct Cell {
        SurfaceError error;
        SurfaceError borderError;
        Vec2 bendError = Vec2::Zero(); ///< In the second derivatives by u and by v.
        std::array<Vec2, measures.size()> worstPlaces;
    };

    struct Sample {
        SurfaceError error;
        Vec2 bendError;
    };

    int spans(Direction d) const { return fitted_.basis(d).spans(); }
    int spanOf(Direction d, const Vec2& uv) const { return spanAt(fitted_.breaks(d), uv[d]); }

    Sample sampleAt(const Vec2& place) const {
        // The exact surface may have a crease where the approximation ends.
        const Vec2 inset = 1e-12 * box_.sizes();
        const Vec2 uv = place.cwiseMax(box_.min() + inset).cwiseMin(box_.max() - inset);
        const SurfaceJet exact = face_.surface->evaluate(uv);
        const SurfaceJet fitted = fitted_.evaluate(uv);
        const SurfaceJet difference = fitted - exact;
        Sample sample{{.distance = difference.value.norm()},
                      {difference.duu.norm(), difference.dvv.norm()}};
        // Near a pole the derivatives are too short to give a normal.
        const double area = exact.du.cross(exact.dv).norm() * face_.surface->domain().volume();
        if (area > 1e-4 * square(survey_.singularRadius()) && isRegular(exact) &&
            !survey_.isNearSingularPoint(exact.value)) {
            const LocalShape a = shapeOf(exact);
            const LocalShape b = shapeOf(fitted);
            // The nearest point lies to one side, where the normal has turned a little further.
            const Vec3 slide = a.curvature * difference.value;
            sample.error.angle = degrees(angleBetween(a.normal, b.normal) + slide.norm());
            sample.error.curvature = curvatureDifference(a, b) / survey_.largestCurvature;
        }
        return sample;
    }

    void record(const Vec2& uv, bool onBorder) {
        const Sample sample = sampleAt(uv);
        Cell& cell = cells_[spanOf(U, uv) * spans(V) + spanOf(V, uv)];
        for (int m = 0; m < count(measures); ++m) {
            if (sample.error.*measures[m] >= cell.error.*measures[m]) {
                cell.worstPlaces[m] = uv;
            }
        }
        cell.error.include(sample.error);
        if (onBorder) {
            cell.borderError.include(sample.error);
        }
        cell.bendError = cell.bendError.cwiseMax(sample.bendError);
    }

    void sampleColumn(int i) {
        // A coarse net is sampled more densely, so that a narrow band is not missed.
        const auto partsOf = [&](Direction d, Interval span) {
            return subdivided({span.from, span.to}, roundUp(24 * span.length() / box_.sizes()[d]));
        };
        const auto placesIn = [&](Direction d, int span, std::vector<double>& places) {
            const std::vector<double> parts = partsOf(d, fitted_.basis(d).span(span));
            for (int k = 0; k + 1 < count(parts); ++k) {
                for (const double share : placesInSpan) {
                    places.push_back(std::lerp(parts[k], parts[k + 1], share));
                }
            }
        };
        std::vector<double> us;
        std::vector<double> vs;
        placesIn(U, i, us);
        for (int j = 0; j < spans(V); ++j) {
            placesIn(V, j, vs);
        }
        for (const double v : vs) {
            for (const double u : us) {
                if (region_.contains({u, v})) {
                    record({u, v}, false);
                }
            }
        }
    }

    SurfaceError climb(Vec2 uv, double SurfaceError::* measure) const {
        Vec2 step = Vec2(fitted_.basis(U).span(spanOf(U, uv)).length(),
                         fitted_.basis(V).span(spanOf(V, uv)).length()) /
                    8;
        SurfaceError best = sampleAt(uv).error;
        for (int round = 0; round < 16; ++round) {
            const Vec2 centre = uv;
            for (const double a : {-1, 0, 1}) {
                for (const double b : {-1, 0, 1}) {
                    const Vec2 trial = centre + step.cwiseProduct(Vec2(a, b));
                    const SurfaceError there = sampleAt(trial).error;
                    if (there.*measure > best.*measure && region_.contains(trial)) {
                        best = there;
                        uv = trial;
                    }
                }
            }
            step *= uv == centre ? 0.5 : 1;
        }
        return best;
    }

    const Face& face_;
    const FaceSurvey& survey_;
    const TrimRegion& region_;
    const NurbsSurface& fitted_;
    Box2 box_;
    std::vector<Cell> cells_;
};

} // namespace

Approximation approximateFace(const Face& face, const FaceSurvey& survey,
                              const SurfaceError& tolerance, const Progress& progress) {
    const Surface& surface = *face.surface;
    const NurbsSurface* spline = splineUnder(surface);
    const bool rational = spline != nullptr && spline->control().rational();
    const TrimRegion region(face);
    // The aims leave room for the worst place to lie between the samples.
    const auto shareOf = [&](double share) {
        return SurfaceError{share * tolerance.distance, share * tolerance.angle,
                            share * tolerance.curvature};
    };
    constexpr double borderShare = 0.45;
    double share = 0.8;
    const Box2 used = trimBounds(face);
    Bases bases{firstBasis(surface, U, used), firstBasis(surface, V, used)};
    Approximation best;
    double leastExcess = infinity;
    for (int round = 0, idleRounds = 0; round < mostRounds && idleRounds < mostIdleRounds;
         ++round) {
        progress.throwIfCancelled();
        const auto fitted =
            std::make_shared<const NurbsSurface>(interpolated(surface, bases, rational));
        const Comparison comparison(face, survey, region, *fitted);
        const SurfaceError error = comparison.worst();
        const double excess = excessOf(error, tolerance);
        // Where the surface folds or has a crease, finer spans never help.
        const bool hopeless =
            excess > 1 && error.distance <= tolerance.distance && excess > 0.9 * leastExcess;
        idleRounds = hopeless ? idleRounds + 1 : 0;
        const auto rank = [&](const SurfaceError& of) {
            return std::pair(std::max(of.distance, tolerance.distance),
                             std::max(excessOf(of, tolerance), 1.0));
        };
        if (!best.surface || rank(error) <= rank(best.error)) {
            best = {fitted, error};
        }
        leastExcess = std::min(leastExcess, excess);

        const auto refined = [&] {
            const auto marked = comparison.spansToHalve(shareOf(share), shareOf(borderShare));
            return Bases{bisected(bases[U], marked[U]), bisected(bases[V], marked[V])};
        };
        Bases finer = refined();
        while (finer == bases && share > borderShare && excess > 1) {
            share -= 0.1;
            finer = refined();
        }
        if (finer == bases || 1.0 * finer[U].size() * finer[V].size() > mostControlPoints) {
            break;
        }
        bases = std::move(finer);
    }
    return best;
}

} // namespace selvage
