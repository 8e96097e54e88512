#include "core/shape/face.h"

#include "core/shape/trim_path.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

const Trim* Face::trimOn(EdgeId edge) const {
    for (const Loop& loop : loops) {
        if (const auto trim = std::ranges::find(loop, edge, &Trim::edge); trim != loop.end()) {
            return &*trim;
        }
    }
    return nullptr;
}

Loop rectangleLoop(const Box2& box, EdgeIds& ids) {
    const std::array<Vec2, 4> corners{box.corner(Box2::BottomLeft), box.corner(Box2::BottomRight),
                                      box.corner(Box2::TopRight), box.corner(Box2::TopLeft)};
    Loop loop;
    for (int i = 0; i < 4; ++i) {
        loop.push_back({.curve = std::make_shared<NurbsCurve2>(
                            NurbsCurve2::line(corners[i], corners[(i + 1) % 4])),
                        .edge = ids.take()});
    }
    return loop;
}

Face untrimmedFace(std::shared_ptr<const Surface> surface, EdgeIds& ids) {
    Face face{.surface = std::move(surface)};
    face.loops.push_back(rectangleLoop(face.surface->domain(), ids));
    const double size = diagonalOf(roughBounds(face));
    for (Trim& trim : face.loops[0]) {
        if (TrimPath(face, trim).roughLength() <= 1e-9 * size) {
            trim.edge = noEdge;
        }
    }
    return face;
}

Box2 trimBounds(const Face& face) {
    Box2 box;
    for (const Loop& loop : face.loops) {
        for (const Trim& trim : loop) {
            for (const double t : subdivided(breaksWithin(trim.curve->breaks(), trim.range), 4)) {
                box.extend(trim.curve->evaluate(t).value);
            }
        }
    }
    return box;
}

Box3 roughBounds(const Face& face) {
    constexpr int steps = 6;
    const Box2 domain = trimBounds(face).intersection(face.surface->domain());
    Box3 box;
    for (int i = 0; i <= steps; ++i) {
        for (int j = 0; j <= steps; ++j) {
            const Vec2 fraction(ratio(i, steps), ratio(j, steps));
            box.extend(
                face.surface->evaluate(domain.min() + fraction.cwiseProduct(domain.sizes())).value);
        }
    }
    return box;
}

} // namespace selvage
