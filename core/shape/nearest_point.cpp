#include "core/shape/nearest_point.h"

#include "core/shape/trim_path.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

std::vector<double> seedLines(const Surface& surface, const Box2& used, Direction direction) {
    constexpr int fewest = 6;
    constexpr int plenty = 200;
    const std::vector<double> breaks =
        breaksWithin(surface.breaks(direction), {used.min()[direction], used.max()[direction]});
    const int spans = count(breaks) - 1;
    const int perSpan = std::clamp(plenty / spans, 1, surface.degree(direction));
    return subdivided(breaks, std::max(perSpan, roundUp(ratio(fewest, spans))));
}

/// Holds the piece of surface over a cell: its corners, widened by twice its estimated sag.
Box3 boxOverCell(const Surface& surface, const Box2& cell) {
    const SurfaceJet jet = surface.evaluate(cell.center());
    Box3 box(jet.value);
    for (const auto corner : {Box2::BottomLeft, Box2::BottomRight, Box2::TopLeft, Box2::TopRight}) {
        box.extend(surface.evaluate(cell.corner(corner)).value);
    }
    const Vec2 size = cell.sizes();
    const Vec3 sag =
        (jet.duu.cwiseAbs() * square(size.x()) + jet.dvv.cwiseAbs() * square(size.y())) / 4 +
        0.02 * box.sizes();
    return {box.min() - sag, box.max() + sag};
}

} // namespace

NearestPointFinder::NearestPointFinder(std::vector<FacePtr> faces) : faces_(std::move(faces)) {
    std::vector<Box3> boxes;
    for (int face = 0; face < count(faces_); ++face) {
        regions_.emplace_back(*faces_[face]);
        seedInterior(face, boxes);
        seedBorder(face, boxes);
    }
    tree_ = BoxTree(boxes);
}

void NearestPointFinder::seedInterior(int face, std::vector<Box3>& boxes) {
    const Surface& surface = *faces_[face]->surface;
    const Box2 used = trimBounds(*faces_[face]).intersection(surface.domain());
    const std::vector<double> us = seedLines(surface, used, U);
    const std::vector<double> vs = seedLines(surface, used, V);
    for (int i = 0; i + 1 < count(us); ++i) {
        for (int j = 0; j + 1 < count(vs); ++j) {
            const Box2 cell(Vec2(us[i], vs[j]), Vec2(us[i + 1], vs[j + 1]));
            seeds_.push_back({face, nullptr, {}, cell.center()});
            boxes.push_back(boxOverCell(surface, cell));
        }
    }
}

void NearestPointFinder::seedBorder(int face, std::vector<Box3>& boxes) {
    for (const Trim& trim : faces_[face]->trims()) {
        const TrimPath path(*faces_[face], trim);
        const std::vector<double> ts = path.samples(8);
        for (int i = 0; i + 1 < count(ts); ++i) {
            const Interval range{ts[i], ts[i + 1]};
            const CurveJet<3> middle = path.evaluate(range.at(0.5));
            Box3 box(middle.value);
            box.extend(path.point(range.from)).extend(path.point(range.to));
            const Vec3 sag = middle.d2.cwiseAbs() * square(range.length()) / 4 + 0.02 * box.sizes();
            seeds_.push_back({face, &trim, range, path.uv(range.at(0.5))});
            boxes.emplace_back(box.min() - sag, box.max() + sag);
        }
    }
}

void NearestPointFinder::improve(const Seed& seed, const Vec3& target, FacePoint& best) const {
    const Face& face = *faces_[seed.face];
    const auto offer = [&](const Vec2& uv, bool onBorder) {
        const double distance = (face.surface->evaluate(uv).value - target).norm();
        if (distance < best.distance && (onBorder || regions_[seed.face].contains(uv))) {
            best = {seed.face, uv, distance};
        }
    };
    if (seed.trim == nullptr) {
        offer(descendOnSurface(*face.surface, target, seed.centre), false);
        return;
    }
    const TrimPath path(face, *seed.trim);
    const Vec2 onBorder = path.uv(descendOnCurve([&](double t) { return path.evaluate(t); },
                                                 seed.range, target, seed.range.at(0.5)));
    offer(onBorder, true);
    // A thin face may lie between the centres of all its cells.
    offer(descendOnSurface(*face.surface, target, onBorder), false);
}

FacePoint NearestPointFinder::nearest(const Vec3& target) const {
    FacePoint best;
    tree_.minimise([&](const Box3& box) { return box.exteriorDistance(target); },
                   [&](int seed) {
                       improve(seeds_[seed], target, best);
                       return best.distance;
                   });
    return best;
}

} // namespace selvage
