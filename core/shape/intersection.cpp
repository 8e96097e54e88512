#include "core/shape/intersection.h"

#include "core/base/effort.h"
#include "core/base/placed_error.h"
#include "core/shape/marching.h"
#include "core/shape/trim_region.h"
#include "core/spline/curve_fit.h"
#include "core/spline/extended_surface.h"

#include <set>

namespace selvage {
namespace {

constexpr int arcDegree = 5;
constexpr int fewestPointsInSpan = 4;

/// Fits splines to one branch, marching more points wherever a span is short of them.
class ArcFit {
public:
    ArcFit(const Marcher& marcher, Branch branch) : marcher_(&marcher), branch_(std::move(branch)) {
        lengths_.push_back(0);
        for (int i = 1; i < count(branch_); ++i) {
            lengths_.push_back(lengths_.back() + arcLength(branch_[i - 1], branch_[i]));
        }
    }

    /// `value` picks what to fit from a point; `inSpace` takes that to space.
    template <int Dim, class Value, class InSpace>
    std::shared_ptr<const NurbsCurve<Dim>> fit(const Value& value, const InSpace& inSpace,
                                               double tolerance) {
        tolerance = withEffort(tolerance, lengths_.back() / pi);
        std::vector<double> breaks = subdivided({0, lengths_.back()}, 1 + count(branch_) / 16);
        for (int round = 0;; ++round) {
            populate(breaks);
            std::vector<Vec<Dim>> values;
            std::ranges::transform(branch_, std::back_inserter(values), value);
            auto curve = std::make_shared<const NurbsCurve<Dim>>(
                fitCurve<Dim>(Basis::clamped(arcDegree, breaks), lengths_, values));
            std::set<double> finer(breaks.begin(), breaks.end());
            for (int i = 0; i < count(branch_); ++i) {
                const Vec3 miss = inSpace(curve->evaluate(lengths_[i]).value) - branch_[i].point;
                if (miss.cross(branch_[i].tangent).norm() <= tolerance / 2) {
                    continue;
                }
                if (round == 16) {
                    failAt(branch_[i].point, "the intersection cannot be followed within {:g} mm",
                           tolerance);
                }
                const int span = spanAt(breaks, lengths_[i]);
                finer.insert((breaks[span] + breaks[span + 1]) / 2);
            }
            if (finer.size() == breaks.size()) {
                return curve;
            }
            breaks.assign(finer.begin(), finer.end());
        }
    }

private:
    static double arcLength(const CommonPoint& a, const CommonPoint& b) {
        return (b.point - a.point).norm() * (1 + square(angleBetween(a.tangent, b.tangent)) / 24);
    }

    void populate(const std::vector<double>& breaks) {
        const auto spanLength = [&](double t) {
            const int span = spanAt(breaks, t);
            return breaks[span + 1] - breaks[span];
        };
        for (int i = 1; i < count(branch_);) {
            const Interval step{lengths_[i - 1], lengths_[i]};
            const double allowed =
                std::min({spanLength(step.from), spanLength(step.to), lengths_.back() / 3}) /
                fewestPointsInSpan;
            if (step.length() <= allowed) {
                ++i;
                continue;
            }
            const CommonPoint middle = marcher_->between(branch_[i - 1], branch_[i]);
            const double before = arcLength(branch_[i - 1], middle);
            lengths_.insert(lengths_.begin() + i,
                            step.at(before / (before + arcLength(middle, branch_[i]))));
            branch_.insert(branch_.begin() + i, middle);
        }
    }

    const Marcher* marcher_;
    Branch branch_;
    std::vector<double> lengths_;
};

/// The stretches between the outer `breaks` over which `inside` holds.
std::vector<Interval> stretchesWhere(const std::function<bool(double)>& inside,
                                     const std::vector<double>& breaks) {
    std::vector<double> ts = subdivided(breaks, std::max(8, 200 / count(breaks)));
    const Interval whole{ts.front(), ts.back()};
    // The ends lie on a border as a rule, where the answer is a matter of round-off.
    ts.front() = whole.at(1e-6);
    ts.back() = whole.at(1 - 1e-6);
    std::vector<double> ends;
    bool within = inside(ts.front());
    if (within) {
        ends.push_back(whole.from);
    }
    for (int i = 1; i < count(ts); ++i) {
        if (inside(ts[i]) == within) {
            continue;
        }
        Interval bracket{ts[i - 1], ts[i]};
        for (int halving = 0; halving < 44; ++halving) {
            const double middle = bracket.at(0.5);
            (inside(middle) == within ? bracket.from : bracket.to) = middle;
        }
        ends.push_back(bracket.to);
        within = !within;
    }
    ends.push_back(whole.to);
    std::vector<Interval> stretches;
    for (int i = 0; i + 1 < count(ends); i += 2) {
        stretches.push_back({ends[i], ends[i + 1]});
    }
    return stretches;
}

/// Tells which parameters belong to a face. A seam is inside it, and counts once, at its low end.
class Interior {
public:
    explicit Interior(const Face& face) : surface_(*face.surface), region_(face) {}

    bool contains(const Vec2& uv) const {
        Vec2 shares = surface_.sharesOf(uv);
        for (const Direction d : {U, V}) {
            if (surface_.closed(d)) {
                shares[d] = std::clamp(shares[d], seamWidth, 1 - seamWidth);
            }
        }
        return region_.contains(surface_.atShares(shares));
    }

    bool onHighEndOfSeam(const Vec2& uv) const {
        const Vec2 shares = surface_.sharesOf(uv);
        return (surface_.closed(U) && shares[U] > 1 - seamWidth) ||
               (surface_.closed(V) && shares[V] > 1 - seamWidth);
    }

private:
    static constexpr double seamWidth = 1e-9;

    ExtendedSurface surface_;
    TrimRegion region_;
};

} // namespace

std::vector<IntersectionArc> intersect(const Face& first, const Face& second, double tolerance) {
    const Marcher marcher(*first.surface, *second.surface);
    const std::array regions{Interior(first), Interior(second)};
    std::vector<IntersectionArc> arcs;
    for (Branch& branch : marcher.branches()) {
        if (std::ranges::all_of(branch, [&](const CommonPoint& at) {
                return regions[0].onHighEndOfSeam(at.uvs.head<2>()) ||
                       regions[1].onHighEndOfSeam(at.uvs.tail<2>());
            })) {
            continue;
        }
        ArcFit fit(marcher, std::move(branch));
        IntersectionArc arc;
        arc.inSpace =
            fit.fit<3>([](const CommonPoint& at) { return at.point; }, std::identity(), tolerance);
        for (const int side : {0, 1}) {
            const Surface& surface = *(side == 0 ? first : second).surface;
            arc.inDomain[side] = fit.fit<2>(
                [&](const CommonPoint& at) -> Vec2 {
                    return side == 0 ? at.uvs.head<2>() : at.uvs.tail<2>();
                },
                [&](const Vec2& uv) { return surface.evaluate(uv).value; }, tolerance);
        }
        const auto inside = [&](double t) {
            return regions[0].contains(arc.inDomain[0]->evaluate(t).value) &&
                   regions[1].contains(arc.inDomain[1]->evaluate(t).value);
        };
        for (const Interval range : stretchesWhere(inside, arc.inSpace->breaks())) {
            if (range.length() > tolerance) {
                arc.range = range;
                arcs.push_back(arc);
            }
        }
    }
    return arcs;
}

} // namespace selvage
