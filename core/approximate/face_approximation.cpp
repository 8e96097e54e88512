#include "core/approximate/face_approximation.h"

#include "core/approximate/face_fit.h"
#include "core/approximate/face_plane.h"
#include "core/approximate/face_trims.h"
#include "core/base/progress.h"
#include "core/spline/knot_spacing.h"

#include <optional>

namespace selvage {
namespace {

/// Below this excess, the knots are about where they belong.
constexpr double closeExcess = 3;
/// A net of more control points is mended in parts rather than fitted anew.
constexpr int largeNet = 2500;
constexpr int mostControlPoints = 250'000;

using Degrees = std::array<int, 2>;
using Spacings = std::array<KnotSpacing, 2>;

/// A NURBS surface keeps its knots, so that only its degree is lowered.
KnotSpacing firstSpacing(const FaceTarget& target, Direction d) {
    const Interval range = target.range(d);
    if (target.nurbs() == nullptr) {
        return {range, target.kinks[d]};
    }
    const Basis& basis = target.nurbs()->basis(d);
    KnotSpacing::Kinks knots;
    for (int i = 1; i < basis.spans(); ++i) {
        const double t = basis.breaks()[i];
        // A sliver of a span at an end would only magnify round-off.
        const double sliver = 0.05 * std::min(basis.span(i - 1).length(), basis.span(i).length());
        if (target.kinks[d].contains(t) || std::min(t - range.from, range.to - t) > sliver) {
            knots[t] = basis.degree() - static_cast<int>(std::ranges::count(basis.knots(), t));
        }
    }
    return {range, std::move(knots)};
}

std::array<Basis, 2> basesOf(const Spacings& spacings, Degrees degrees) {
    return {spacings[U].basis(degrees[U]), spacings[V].basis(degrees[V])};
}

bool isTooFine(const Spacings& spacings) {
    return 1.0 * spacings[U].spans() * spacings[V].spans() > mostControlPoints;
}

int sizeOf(const FaceComparison& fit) {
    return count(fit.spline().control().points);
}

/// Looks for the smallest net that keeps the tolerance.
class NetSearch {
public:
    explicit NetSearch(const FaceTarget& target)
        : target_(target), first_{firstSpacing(target, U), firstSpacing(target, V)},
          details_(placesInDetails(target.face, target.region)) {}

    FaceComparison run() {
        if (const NurbsSurface* nurbs = target_.nurbs()) {
            search({std::min(nurbs->degree(U), ordinaryDegree),
                    std::min(nurbs->degree(V), ordinaryDegree)});
        } else if (fitted(first_, {3, 3}).excess() > 1) {
            search({5, 5});
            // A higher degree pays only on a surface so smooth that it needs few points anyway.
            if (succeeded() && sizeOf(*best_) > 64 && sizeOf(*best_) < 250) {
                search({ordinaryDegree, ordinaryDegree});
            }
        }
        if (!succeeded()) {
            best_->scrutinise(details_);
        }
        return std::move(*best_);
    }

private:
    bool succeeded() const { return best_ && best_->excess() <= 1; }

    /// Distance comes first, then the other tolerances, then lightness.
    auto rankOf(const FaceComparison& fit) const {
        return std::tuple(std::max(fit.error().distance, target_.tolerance.inside.distance),
                          std::max(fit.excess(), 1.0), sizeOf(fit));
    }

    /// Looks closely at a fit that may be the best, and remembers where it did badly.
    FaceComparison judged(FaceComparison fit) {
        Progress::current().throwIfCancelled();
        const bool isClose = fit.excess() < closeExcess;
        // The first fit that comes near shows which details matter.
        if (fit.excess() <= (troubles_.empty() ? 2 : 1) &&
            (!succeeded() || sizeOf(fit) < sizeOf(*best_))) {
            fit.scrutinise(details_);
        }
        if (isClose) {
            std::ranges::copy(fit.placesAbove(0.8), std::back_inserter(troubles_));
        }
        if (!best_ || rankOf(fit) < rankOf(*best_)) {
            best_ = fit;
        }
        return fit;
    }

    FaceComparison fitted(const Spacings& spacings, Degrees degrees) {
        return judged(fitFace(target_, basesOf(spacings, degrees), troubles_));
    }

    /// Moves all knots while the error is far too large, and then for as long as that is cheap.
    void search(Degrees degrees) {
        constexpr int mostEffort = 3500; // In control points; a round costs 200 more.
        Spacings spacings = first_;
        FaceComparison fit = fitted(spacings, degrees);
        for (int round = 0, effort = 0; round < 12 && effort < mostEffort; ++round) {
            const auto parts = fit.partsWanted(0.85, 0.07, false);
            const Spacings next{spacings[U].respaced(parts[U]), spacings[V].respaced(parts[V])};
            if (next == spacings || isTooFine(next)) {
                break;
            }
            spacings = next;
            fit = fitted(spacings, degrees);
            if (effort > 0 || fit.excess() < closeExcess || sizeOf(fit) > largeNet) {
                effort += sizeOf(fit) + 200;
            }
        }
        settle(std::move(fit), std::move(spacings), degrees);
    }

    /// Adds knots only where the tolerance is missed or nearly so, more boldly with each round.
    void settle(FaceComparison fit, Spacings spacings, Degrees degrees) {
        constexpr double nearMiss = 0.9;
        double leastExcess = infinity;
        int sizeAtLeast = 0;
        for (int round = 0, idleRounds = 0; round < 40; ++round) {
            if (succeeded() && sizeOf(fit) >= 0.9 * sizeOf(*best_)) {
                return;
            }
            if (fit.excess() < 0.9 * leastExcess) {
                leastExcess = fit.excess();
                sizeAtLeast = sizeOf(fit);
                idleRounds = 0;
            } else if (++idleRounds > 3 && sizeOf(fit) > 1.5 * sizeAtLeast + 3000) {
                return; // Where the surface folds or has a crease, finer spans never help.
            }
            const double aim = std::max(0.4, 0.7 * std::pow(0.9, round));
            const auto parts = fit.partsWanted(aim, nearMiss, idleRounds >= 2);
            const bool isLarge = sizeOf(fit) > largeNet;
            for (const Direction d : {U, V}) {
                spacings[d] = isLarge ? spacings[d].split(parts[d]) : spacings[d].refined(parts[d]);
            }
            if (isTooFine(spacings)) {
                return;
            }
            fit = isLarge ? judged(mendFace(target_, fit, nearMiss, basesOf(spacings, degrees),
                                            troubles_))
                          : fitted(spacings, degrees);
        }
    }

    const FaceTarget& target_;
    Spacings first_;
    std::vector<FacePlace> details_;
    std::vector<FacePlace> troubles_;
    std::optional<FaceComparison> best_;
};

Approximation approximationBy(const FaceTarget& target, const FaceComparison& fit) {
    Approximation approximation{.error = fit.error()};
    approximation.face = laidOn(target, fit.sharedSpline(), approximation.error);
    return approximation;
}

} // namespace

Approximation approximateFace(const Face& face, const FaceSurvey& survey,
                              const FaceTolerance& tolerance) {
    const FaceTarget target(face, survey, tolerance);
    const FaceComparison fit = NetSearch(target).run();
    if (fit.error().distance > tolerance.inside.distance) {
        // Chasing a shape that no spline can follow must not cost the position too.
        const FaceTarget loose(face, survey, tolerance.ignoringCurvature(true));
        if (const FaceComparison other = NetSearch(loose).run();
            other.error().distance < fit.error().distance) {
            return approximationBy(loose, other);
        }
    }
    return approximationBy(target, fit);
}

std::optional<Approximation> flattenFace(const Face& face, const FaceSurvey& survey,
                                         const FaceTolerance& tolerance) {
    const FaceTarget target(face, survey, tolerance.ignoringCurvature(false));
    const std::optional<FaceComparison> plane = planeFor(target);
    if (!plane) {
        return std::nullopt;
    }
    Approximation approximation = approximationBy(target, *plane);
    approximation.error.curvature = 0;
    return approximation;
}

} // namespace selvage
