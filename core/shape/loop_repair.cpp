#include "core/shape/loop_repair.h"

#include "core/base/error.h"
#include "core/base/polygon.h"
#include "core/shape/trim_path.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {
namespace {

/// Some systems leave out the trims along a pole or a seam.
Loop bridged(const Face& face, const Loop& loop, EdgeIds& ids) {
    const Vec2 extent = trimBounds(face).sizes();
    Loop closed;
    for (int i = 0; i < count(loop); ++i) {
        closed.push_back(loop[i]);
        const Trim& next = loop[(i + 1) % loop.size()];
        const Vec2 end = loop[i].curve->evaluate(loop[i].range.to).value;
        const Vec2 start = next.curve->evaluate(next.range.from).value;
        if (((start - end).cwiseAbs().array() <= 0.05 * extent.array()).all()) {
            continue;
        }
        Trim bridge{.curve = std::make_shared<NurbsCurve2>(NurbsCurve2::line(end, start))};
        if (TrimPath(face, bridge).roughLength() > 1e-2 * diagonalOf(roughBounds(face))) {
            bridge.edge = ids.take();
        }
        closed.push_back(std::move(bridge));
    }
    return closed;
}

void turnRound(Loop& loop) {
    std::ranges::reverse(loop);
    for (Trim& trim : loop) {
        trim.range = trim.range.reversed();
        trim.reversed = !trim.reversed;
    }
}

/// By a vote of several points, since loops may touch.
bool liesWithin(const Polygon& inner, const Polygon& outer) {
    constexpr int votes = 5;
    int inside = 0;
    for (int i = 0; i < votes; ++i) {
        inside += encloses(outer, inner[(2 * i + 1) * count(inner) / (2 * votes)]) ? 1 : 0;
    }
    return 2 * inside > votes;
}

} // namespace

void repairLoops(Face& face, EdgeIds& ids) {
    std::erase_if(face.loops, [](const Loop& loop) { return loop.empty(); });
    std::vector<Polygon> outlines;
    std::vector<double> areas;
    for (Loop& loop : face.loops) {
        loop = bridged(face, loop, ids);
        outlines.push_back(outlineOf(loop, 8));
        areas.push_back(signedArea(outlines.back()));
    }
    if (std::ranges::all_of(areas, [](double area) { return area == 0; })) {
        fail("its trims enclose no area");
    }
    for (int i = 0; i < count(outlines); ++i) {
        bool isHole = false;
        for (int other = 0; other < count(outlines); ++other) {
            if (std::abs(areas[other]) > std::abs(areas[i]) &&
                liesWithin(outlines[i], outlines[other])) {
                isHole = !isHole;
            }
        }
        if (isHole == (areas[i] > 0)) {
            turnRound(face.loops[i]);
        }
    }
}

} // namespace selvage
