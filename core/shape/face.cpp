#include "core/shape/face.h"

#include "core/shape/trim_path.h"
#include "core/spline/nurbs_curve.h"

namespace selvage {

std::vector<Trim> Face::trimList() const {
    std::vector<Trim> list;
    std::ranges::copy(trims(), std::back_inserter(list));
    return list;
}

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

Polygon outlineOf(const Loop& loop, int steps) {
    Polygon outline;
    for (const Trim& trim : loop) {
        for (const double t : subdivided(breaksWithin(trim.curve->breaks(), trim.range), steps)) {
            outline.push_back(trim.curve->evaluate(t).value);
        }
    }
    return outline;
}

void mapTrims(Face& face, const std::function<Vec2(const Vec2&)>& map) {
    for (Trim& trim : face.trims()) {
        const auto& curve = dynamic_cast<const NurbsCurve2&>(*trim.curve);
        ControlPoints<2> control = curve.control();
        std::ranges::transform(control.points, control.points.begin(), map);
        trim.curve = std::make_shared<const NurbsCurve2>(curve.basis(), std::move(control));
    }
}

Box2 trimBounds(const Face& face) {
    Box2 box;
    for (const Loop& loop : face.loops) {
        for (const Vec2& uv : outlineOf(loop, 4)) {
            box.extend(uv);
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

Box3 roughBounds(std::span<const FacePtr> faces) {
    Box3 box;
    for (const FacePtr& face : faces) {
        box.extend(roughBounds(*face));
    }
    return box;
}

} // namespace selvage
