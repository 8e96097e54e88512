#include "core/fill/side_order.h"

#include "core/base/placed_error.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// From `ts` to where two paths come closest. A parameter whose range has no length is held.
Vec2 closestApproach(const NeighbourPath& a, const NeighbourPath& b, Vec2 ts,
                     const std::array<Interval, 2>& ranges) {
    for (int iteration = 0; iteration < 20; ++iteration) {
        const CurveJet<3> onA = a.evaluate(ts[0]);
        const CurveJet<3> onB = b.evaluate(ts[1]);
        const Mat32 jacobian = (Mat32() << onA.d1, -onB.d1).finished();
        Mat2 metric = jacobian.transpose() * jacobian;
        for (const int k : {0, 1}) {
            metric(k, k) *= ranges[k].length() == 0 ? 1e16 : 1 + 1e-9;
        }
        const Vec2 step = metric.inverse() * (jacobian.transpose() * (onA.value - onB.value));
        if (!step.allFinite()) {
            break;
        }
        ts = {ranges[0].clamp(ts[0] - step[0]), ranges[1].clamp(ts[1] - step[1])};
    }
    return ts;
}

Interval rangeOf(const NeighbourPath& path) {
    return {path.breaks().front(), path.breaks().back()};
}

/// The parameters on `own` at which `other` ends on it, or crosses it.
void addMeetings(const NeighbourPath& own, const NeighbourPath& other, double tolerance,
                 std::vector<double>& meetings) {
    const Interval range = rangeOf(own);
    for (const double t : {range.from, range.to}) {
        if ((other.point(other.nearest(own.point(t))) - own.point(t)).norm() <= tolerance) {
            meetings.push_back(t);
        }
    }
    for (const double t : {rangeOf(other).from, rangeOf(other).to}) {
        const double foot = own.nearest(other.point(t));
        if ((own.point(foot) - other.point(t)).norm() <= tolerance) {
            meetings.push_back(foot);
        }
    }
    for (int seed = 0; seed < 36; ++seed) {
        const Vec2 start(range.at(ratio(seed / 6, 5)), rangeOf(other).at(ratio(seed % 6, 5)));
        const Vec2 ts = closestApproach(own, other, start, {range, rangeOf(other)});
        const CurveJet<3> a = own.evaluate(ts[0]);
        const CurveJet<3> b = other.evaluate(ts[1]);
        if ((a.value - b.value).norm() <= tolerance &&
            a.d1.normalized().cross(b.d1.normalized()).norm() > 0.05) {
            meetings.push_back(ts[0]);
        }
    }
}

/// Ascending.
Interval usedStretch(std::span<const PickedSide> picks, const PickedSide& pick, double tolerance) {
    const NeighbourPath& path = pick.path;
    const Interval whole = rangeOf(path);
    std::vector<double> found;
    if ((path.point(whole.from) - path.point(whole.to)).norm() <= tolerance) {
        found = {whole.from, whole.to};
    }
    for (const PickedSide& other : picks) {
        if (other.path.neighbour().trim != path.neighbour().trim ||
            other.path.neighbour().curve != path.neighbour().curve) {
            addMeetings(path, other.path, tolerance, found);
        }
    }
    const auto same = [&](double a, double b) {
        return (path.point(a) - path.point(b)).norm() <= 2 * tolerance &&
               std::abs(a - b) < whole.length() / 2;
    };
    for (double& t : found) {
        t = same(t, whole.from) ? whole.from : same(t, whole.to) ? whole.to : t;
    }
    std::ranges::sort(found);
    found.erase(std::ranges::unique(found, same).begin(), found.end());
    if (found.size() < 2) {
        const bool startIsLoose = found.empty() || whole.fraction(found[0]) > 0.5;
        failAt(path.point(startIsLoose ? whole.from : whole.to), "the border is open");
    }
    const int span = spanAt(found, pick.at);
    return {found[span], found[span + 1]};
}

using StretchLoop = std::vector<SideStretch>;

StretchLoop takeLoop(std::span<const PickedSide> picks, std::vector<SideStretch>& loose,
                     double tolerance) {
    StretchLoop loop{loose.front()};
    loose.erase(loose.begin());
    const Vec3 start = picks[loop[0].pick].path.point(loop[0].wayRound.from);
    while (true) {
        const Vec3 end = picks[loop.back().pick].path.point(loop.back().wayRound.to);
        std::tuple<double, int, bool> nearest{(end - start).norm(), -1, false};
        for (int i = 0; i < count(loose); ++i) {
            const NeighbourPath& path = picks[loose[i].pick].path;
            nearest = std::min({nearest,
                                {(path.point(loose[i].wayRound.from) - end).norm(), i, false},
                                {(path.point(loose[i].wayRound.to) - end).norm(), i, true}});
        }
        const auto [gap, index, backwards] = nearest;
        if (gap > tolerance) {
            failAt(end, "the border is open by {:.3g} mm", gap);
        }
        if (index < 0) {
            return loop;
        }
        const auto [pick, range, unused] = loose[index];
        loop.push_back({pick, backwards ? range.reversed() : range});
        loose.erase(loose.begin() + index);
    }
}

std::vector<StretchLoop>
loopsOfStretches(std::span<const PickedSide> picks, double tolerance,
                 const std::function<Interval(const PickedSide&)>& stretchOf) {
    std::vector<SideStretch> loose;
    for (int i = 0; i < count(picks); ++i) {
        const Interval range = stretchOf(picks[i]);
        const Neighbour& own = picks[i].path.neighbour();
        if (std::ranges::none_of(loose, [&](const SideStretch& known) {
                const Neighbour& other = picks[known.pick].path.neighbour();
                return other.trim == own.trim && other.curve == own.curve &&
                       known.wayRound == range;
            })) {
            loose.push_back({i, range});
        }
    }
    std::vector<StretchLoop> loops;
    while (!loose.empty()) {
        loops.push_back(takeLoop(picks, loose, tolerance));
    }
    return loops;
}

std::vector<StretchLoop> closedLoops(std::span<const PickedSide> picks) {
    double total = 0;
    double shortest = infinity;
    for (const PickedSide& pick : picks) {
        total += pick.path.roughLength();
        shortest = std::min(shortest, pick.path.roughLength());
    }
    try {
        const double tolerance = std::min(1e-4 * total, shortest / 8);
        return loopsOfStretches(picks, 3 * tolerance, [&](const PickedSide& pick) {
            return usedStretch(picks, pick, tolerance);
        });
    } catch (const PlacedError&) {
        // The edges of an imported part may miss each other by more than its smallest details.
        return loopsOfStretches(picks, widestCornerGap * total,
                                [](const PickedSide& pick) { return rangeOf(pick.path); });
    }
}

Vec3 enclosedArea(std::span<const PickedSide> picks, const StretchLoop& loop) {
    const Vec3 origin = picks[loop[0].pick].path.point(loop[0].wayRound.from);
    Vec3 area = Vec3::Zero();
    Vec3 previous = Vec3::Zero();
    for (const SideStretch& stretch : loop) {
        for (const double t : subdivided({stretch.wayRound.from, stretch.wayRound.to}, 24)) {
            const Vec3 next = picks[stretch.pick].path.point(t) - origin;
            area += std::exchange(previous, next).cross(next) / 2;
        }
    }
    return area;
}

void reverseLoop(StretchLoop& loop) {
    std::reverse(loop.begin() + 1, loop.end());
    for (SideStretch& stretch : loop) {
        stretch.wayRound = stretch.wayRound.reversed();
    }
}

} // namespace

std::vector<SideStretch> orderIntoLoops(std::span<const PickedSide> picks) {
    std::vector<StretchLoop> loops = closedLoops(picks);
    // Equal loops, as at the ends of two tubes, keep the order of their picks.
    for (StretchLoop& loop : loops) {
        if (enclosedArea(picks, loop).norm() > 1.01 * enclosedArea(picks, loops[0]).norm()) {
            std::swap(loop, loops[0]);
        }
    }
    for (const SideStretch& stretch : loops[0]) {
        if (const Neighbour& leader = picks[stretch.pick].path.neighbour(); leader.face) {
            if ((stretch.wayRound.length() * leader.trim.range.length() < 0) ==
                leader.face->flipped) {
                reverseLoop(loops[0]);
            }
            break;
        }
    }
    std::vector<SideStretch> ordered;
    for (int i = 0; i < count(loops); ++i) {
        if (i > 0 && enclosedArea(picks, loops[i]).dot(enclosedArea(picks, loops[0])) > 0) {
            reverseLoop(loops[i]);
        }
        for (const SideStretch& stretch : loops[i]) {
            ordered.push_back({stretch.pick, stretch.wayRound, i});
        }
    }
    return ordered;
}

void settleCorners(std::span<Neighbour> neighbours) {
    for (int i = 0, first = 0; i < count(neighbours); ++i) {
        first = neighbours[i].loop == neighbours[first].loop ? first : i;
        Neighbour& a = neighbours[i];
        Neighbour& b =
            neighbours[i + 1 < count(neighbours) && neighbours[i + 1].loop == a.loop ? i + 1
                                                                                     : first];
        double& end = a.againstTrim ? a.trim.range.from : a.trim.range.to;
        double& start = b.againstTrim ? b.trim.range.to : b.trim.range.from;
        const auto freedom = [](const Neighbour& neighbour, double t) {
            const Interval whole = neighbour.curve ? neighbour.curve->domain() : Interval{t, t};
            return t > whole.from && t < whole.to ? whole : Interval{t, t};
        };
        const std::array<Interval, 2> ranges{freedom(a, end), freedom(b, start)};
        if (ranges[0].length() > 0 || ranges[1].length() > 0) {
            const Vec2 ts =
                closestApproach(NeighbourPath(a), NeighbourPath(b), {end, start}, ranges);
            end = ts[0];
            start = ts[1];
        }
    }
}

} // namespace selvage
