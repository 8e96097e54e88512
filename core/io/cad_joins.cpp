#include "core/io/cad_joins.h"

#include "core/base/parallel.h"
#include "core/io/cad_report.h"

namespace selvage {
namespace {

/// The stretches of a trim on which `isClear` holds for the point in space.
std::vector<Interval> clearStretches(const TrimPath& path,
                                     const std::function<bool(const Vec3&)>& isClear) {
    const std::vector<double> ts = path.samples(256);
    std::vector<Interval> stretches;
    bool wasClear = false;
    for (int i = 0; i < count(ts); ++i) {
        const bool clear = isClear(path.point(ts[i]));
        Interval change{ts[std::max(i - 1, 0)], ts[i]};
        for (int step = 0; step < 20 && clear != wasClear; ++step) {
            const double middle = change.at(0.5);
            (isClear(path.point(middle)) == clear ? change.to : change.from) = middle;
        }
        if (clear && !wasClear) {
            stretches.push_back({change.to, ts.back()});
        } else if (wasClear && !clear) {
            stretches.back().to = change.from;
        }
        wasClear = clear;
    }
    return stretches;
}

Join joinAlong(const Model& model, TrimRef first, Interval stretch, TrimRef second) {
    std::array<Face, 2> pair{Face{model.faces()[first.face]->surface, {{model.trim(first)}}},
                             Face{model.faces()[second.face]->surface, {{model.trim(second)}}}};
    pair[0].loops[0][0].range = stretch;
    return measureJoin(Model::of(pair), {0, 0, 0}, {1, 0, 0});
}

JoinError writtenJoin(const Model& exact, const Model& written, TrimRef first, TrimRef second,
                      std::span<const FaceSurvey* const> surveys) {
    constexpr JoinTolerance smooth{.gap = infinity,
                                   .angle = defaultCadTolerance.angle,
                                   .relativeCurvature = defaultCadTolerance.curvature};
    const auto isKept = [&](TrimRef ref) {
        return exact.faces()[ref.face]->surface == written.faces()[ref.face]->surface;
    };
    const auto isClear = [&](const Vec3& point) {
        return !surveys[first.face]->isNearSingularPoint(point) &&
               !surveys[second.face]->isNearSingularPoint(point);
    };
    const bool kept = isKept(first) && isKept(second);
    const Interval range = written.trim(first).range;
    const Join whole = measureJoin(written, first, second);
    JoinError worst{.gap = whole.error.gap};
    for (const Interval stretch :
         kept ? std::vector{range} : clearStretches(written.path(first), isClear)) {
        const Join after = stretch == range ? whole : joinAlong(written, first, stretch, second);
        const Join before = kept ? after : joinAlong(exact, first, stretch, second);
        worst.include({after.error.gap,
                       smooth.accepts(before, Continuity::G1) ? after.error.angle : 0,
                       smooth.accepts(before, Continuity::G2) ? after.error.curvature : 0});
    }
    return worst;
}

} // namespace

JoinError measureWrittenJoins(const Model& exact, const Model& written,
                              std::span<const FaceSurvey* const> surveys, Progress& progress) {
    const std::vector<Edge>& edges = written.edges();
    std::vector<JoinError> errors(edges.size());
    progress.begin(count(edges));
    parallelFor(count(edges), [&](int i) {
        const std::vector<TrimRef>& uses = edges[i].uses;
        for (int other = 1; other < count(uses); ++other) {
            errors[i].include(writtenJoin(exact, written, uses[0], uses[other], surveys));
        }
        progress.step();
    });
    JoinError worst;
    for (const JoinError& error : errors) {
        worst.include(error);
    }
    return worst;
}

} // namespace selvage
