#include "render/guides.h"

#include "render/program.h"

namespace selvage {
namespace {

void addVertex(Guides& guides, const Vec3& point, const Vec3& origin, const Colour& colour,
               double opacity, double size = 1) {
    guides.positionsAndSizes.emplace_back(
        (Vec4() << point - origin, size).finished().cast<float>());
    guides.colours.push_back(
        (Eigen::Vector4f() << channelsOf(colour), static_cast<float>(opacity)).finished());
    guides.bounds.extend(point);
}

} // namespace

Guides gridLines(const Camera& camera, const Vec3& origin) {
    const double reach = 0.9 * camera.pixelSize() * camera.size().maxCoeff();
    const double spacing = std::pow(10, std::ceil(std::log10(14 * camera.pixelSize())));
    const Vec2 centre = camera.target().head<2>();
    Guides guides;
    for (const int across : {0, 1}) {
        const auto first = static_cast<long>(std::ceil((centre[across] - reach) / spacing));
        for (long line = first; static_cast<double>(line) * spacing < centre[across] + reach;
             ++line) {
            Vec3 middle(centre.x(), centre.y(), 0);
            middle[across] = static_cast<double>(line) * spacing;
            const double nearness = 1 - square((middle[across] - centre[across]) / reach);
            const Colour axisColour = across == 1 ? Colour{224, 96, 88} : Colour{112, 200, 104};
            const Colour colour = line == 0 ? axisColour : Colour{200, 206, 216};
            const double strength = line % 10 == 0 ? 0.2 : 0.08;
            // Each half of a line fades out toward the rim.
            for (const double side : {-1.0, 1.0}) {
                addVertex(guides, middle, origin, colour, nearness * (line == 0 ? 0.6 : strength));
                addVertex(guides,
                          middle + side * reach * std::sqrt(std::max(nearness, 0.0)) *
                                       Vec3::Unit(1 - across),
                          origin, colour, 0);
            }
        }
    }
    return guides;
}

Guides controlNetLines(const Scene& scene, const Marks& marks) {
    Guides guides;
    for (const ObjectId id : marks.objects) {
        const Object& object = scene.document().at(id).object;
        const std::span<const Vec3> points = object.controlPoints();
        const int columns =
            object.nurbs() != nullptr ? object.nurbs()->basis(V).size() : count(points);
        const auto link = [&](int from, int to) {
            for (const int end : {from, to}) {
                addVertex(guides, points[end], scene.origin(), {255, 170, 60}, 0.8);
            }
        };
        for (int i = 0; i < count(points); ++i) {
            if (i % columns > 0) {
                link(i - 1, i);
            }
            if (i >= columns) {
                link(i - columns, i);
            }
        }
    }
    return guides;
}

Guides controlPointDots(const Scene& scene, const Marks& marks, double pixelRatio) {
    Guides guides;
    for (const bool emphasised : {false, true}) { // Those drawn last lie on top.
        for (const ObjectId id : marks.objects) {
            const std::span<const Vec3> points = scene.document().at(id).object.controlPoints();
            for (int i = 0; i < count(points); ++i) {
                const bool selected = marks.points.contains({id, i});
                const bool hovered = marks.hoveredPoint == PointRef{id, i};
                if ((selected || hovered) != emphasised) {
                    continue;
                }
                addVertex(guides, points[i], scene.origin(),
                          selected ? Colour{255, 72, 56} : Colour{255, 214, 140}, 1,
                          pixelRatio * (9 + (selected ? 3 : 0) + (hovered ? 4 : 0)));
            }
        }
    }
    return guides;
}

} // namespace selvage
