#include "render/guides.h"

#include "core/abc/construction_lines.h"

#include "render/program.h"

namespace selvage {
namespace {

constexpr Colour netColour{255, 170, 60};
constexpr Colour ribbonColour{70, 215, 255};
constexpr Colour failureColour{255, 40, 40};

/// By `Annotation::Role`.
constexpr std::array<Colour, 9> roleColours{{{240, 240, 245},
                                             {86, 180, 233},
                                             {240, 228, 66},
                                             {255, 90, 230},
                                             {255, 130, 30},
                                             {60, 220, 160},
                                             failureColour,
                                             {140, 146, 156},
                                             netColour}};

void forEachAnnotationLine(const Scene& scene, const Marks& marks,
                           const std::function<void(ObjectId, const Annotation::Line&)>& visit) {
    for (const ObjectId id : scene.annotated()) {
        if (marks.omitted.contains(id)) {
            continue;
        }
        for (const Annotation::Line& line : scene.document().at(id).annotation->lines) {
            visit(id, line);
        }
    }
}

void addVertex(Guides& guides, const Vec3& point, const Vec3& origin, const Colour& colour,
               double opacity, double size = 1) {
    guides.positionsAndSizes.emplace_back(
        (Vec4() << point - origin, size).finished().cast<float>());
    guides.colours.push_back(
        (Eigen::Vector4f() << channelsOf(colour), static_cast<float>(opacity)).finished());
    guides.bounds.extend(point);
}

void addPolyline(Guides& guides, std::span<const Vec3> points, const Vec3& origin,
                 const Colour& colour, double opacity) {
    for (int i = 1; i < count(points); ++i) {
        addVertex(guides, points[i - 1], origin, colour, opacity);
        addVertex(guides, points[i], origin, colour, opacity);
    }
}

} // namespace

double gridSpacing(const Camera& camera) {
    return std::pow(10, std::ceil(std::log10(14 * camera.pixelSize())));
}

Guides gridLines(const Camera& camera, const Vec3& origin, const Colour& background) {
    const double reach = 0.9 * camera.pixelSize() * camera.size().maxCoeff();
    const Colour plain = background[1] > 128 ? Colour{30, 36, 48} : Colour{200, 206, 216};
    const double spacing = gridSpacing(camera);
    const int normal = camera.facedAxis();
    Vec3 centre = camera.target();
    centre[normal] = 0;
    Guides guides;
    for (const int across : {(normal + 1) % 3, (normal + 2) % 3}) {
        const int along = 3 - normal - across;
        const auto first = static_cast<long>(std::ceil((centre[across] - reach) / spacing));
        for (long line = first; static_cast<double>(line) * spacing < centre[across] + reach;
             ++line) {
            Vec3 middle = centre;
            middle[across] = static_cast<double>(line) * spacing;
            const double nearness = 1 - square((middle[across] - centre[across]) / reach);
            const Colour colour = line == 0 ? axisColours[along] : plain;
            const double strength = line % 10 == 0 ? 0.2 : 0.08;
            // Each half of a line fades out toward the rim.
            for (const double side : {-1.0, 1.0}) {
                addVertex(guides, middle, origin, colour, nearness * (line == 0 ? 0.6 : strength));
                addVertex(guides,
                          middle +
                              side * reach * std::sqrt(std::max(nearness, 0.0)) * Vec3::Unit(along),
                          origin, colour, 0);
            }
        }
    }
    return guides;
}

Guides controlNetLines(const Scene& scene, const Marks& marks) {
    Guides guides;
    addPolyline(guides, marks.region, scene.origin(), {60, 220, 160}, 0.9);
    addPolyline(guides, marks.placed, scene.origin(), netColour, 0.35);
    for (const ObjectId id : marks.objects) {
        const Entry& entry = scene.document().at(id);
        const std::span<const Vec3> points = entry.controlPoints();
        const std::vector<bool> shown = entry.shownPoints();
        for (const auto& [from, to] : entry.links()) {
            if (shown[from] && shown[to]) {
                addPolyline(guides, std::array{points[from], points[to]}, scene.origin(), netColour,
                            0.8);
            }
        }
        for (const RibbonHandles& ribbon : entry.ribbons) {
            addPolyline(guides, ribbon.points, scene.origin(), ribbonColour, 0.9);
            for (int i = 0; i < freeRibbonPoints; ++i) {
                addPolyline(guides, std::array{ribbon.feet[i], ribbon.points[i]}, scene.origin(),
                            ribbonColour, 0.9);
            }
        }
    }
    return guides;
}

Guides constructionLines(const Scene& scene, const Marks& marks, const Display& display) {
    Guides guides;
    if (!display.base && !display.ribbons && !display.stripes) {
        return guides;
    }
    for (const auto& [id, entry] : scene.document().entries()) {
        const auto* surface =
            entry->face ? dynamic_cast<const AbcSurface*>(entry->face->surface.get()) : nullptr;
        if (surface == nullptr || entry->object.hidden ||
            !(marks.objects.empty() || marks.objects.contains(id))) {
            continue;
        }
        for (const std::vector<Vec3>& line : display.base ? baseLines(*surface) : Polylines<3>()) {
            addPolyline(guides, line, scene.origin(), {150, 230, 130}, 0.8);
        }
        for (const std::vector<Vec3>& line :
             display.ribbons ? ribbonLines(*surface) : Polylines<3>()) {
            addPolyline(guides, line, scene.origin(), ribbonColour, 0.9);
        }
        for (const std::vector<Vec2>& line :
             display.stripes ? stripeOutlines(*surface, *entry->face) : Polylines<2>()) {
            std::vector<Vec3> points;
            points.reserve(line.size());
            for (const Vec2& uv : line) {
                points.push_back(surface->evaluate(uv).value);
            }
            addPolyline(guides, points, scene.origin(), stripeColour, 0.9);
        }
    }
    return guides;
}

Guides annotationLines(const Scene& scene, const Marks& marks) {
    Guides guides;
    forEachAnnotationLine(scene, marks, [&](ObjectId id, const Annotation::Line& line) {
        if (line.role == Annotation::Role::Handle && !marks.objects.contains(id)) {
            return;
        }
        const bool faint = line.role == Annotation::Role::Tooth && !marks.objects.contains(id);
        addPolyline(guides, line.points, scene.origin(), roleColours[static_cast<int>(line.role)],
                    faint ? 0.6 : 1);
    });
    return guides;
}

Guides directionLines(const Scene& scene, const Survey& survey) {
    Guides guides;
    const double arm = survey.directionSpacing() / 3;
    survey.forEachDirection([&](const LocalShape& shape) {
        const Vec2 bends = shape.principal().cwiseAbs();
        if (shape.principal()[0] - shape.mean() <= 1e-6 * bends.maxCoeff() + flatCurvature) {
            return; // All directions are alike.
        }
        const Vec3 first = principalDirection(shape);
        for (const int i : {0, 1}) {
            const bool tighter = (bends[0] >= bends[1]) == (i == 0);
            const Vec3 reach =
                (tighter ? arm : arm / 2) * (i == 0 ? first : shape.normal.cross(first));
            addPolyline(guides, std::array<Vec3, 2>{shape.point - reach, shape.point + reach},
                        scene.origin(), tighter ? Colour{10, 10, 14} : Colour{255, 255, 255}, 0.9);
        }
    });
    return guides;
}

Guides markDots(const Scene& scene, const Survey& survey, const Marks& marks, double pixelRatio) {
    Guides guides;
    forEachAnnotationLine(scene, marks, [&](ObjectId, const Annotation::Line& line) {
        if (line.points.size() == 1) {
            addVertex(guides, line.points[0], scene.origin(),
                      roleColours[static_cast<int>(line.role)], 1, 13 * pixelRatio);
        }
    });
    for (const Figure& figure : survey.figures()) {
        if (figure.place) {
            addVertex(guides, *figure.place, scene.origin(), {255, 255, 255}, 1, 15 * pixelRatio);
        }
    }
    for (const auto& [id, entry] : scene.document().entries()) {
        if (entry->errorPlace) {
            addVertex(guides, *entry->errorPlace, scene.origin(), failureColour, 1,
                      24 * pixelRatio);
        }
    }
    for (const Vec3& point :
         marks.placed.size() > 40 ? std::vector<Vec3>() : marks.placed) { // A stroke has no dots.
        addVertex(guides, point, scene.origin(), ribbonColour, 1, 9 * pixelRatio);
    }
    if (marks.found) {
        addVertex(guides, *marks.found, scene.origin(), {255, 255, 255}, 1, 15 * pixelRatio);
    }
    if (marks.failure) {
        addVertex(guides, *marks.failure, scene.origin(), failureColour, 1, 24 * pixelRatio);
    }
    for (const ObjectId id : marks.objects) {
        for (const Disagreement& corner : scene.document().at(id).corners) {
            addVertex(guides, corner.place, scene.origin(), {255, 90, 230}, 1, 17 * pixelRatio);
        }
    }
    for (const bool emphasised : {false, true}) { // Those drawn last lie on top.
        for (const ObjectId id : marks.objects) {
            const std::span<const Vec3> points = scene.document().at(id).controlPoints();
            const std::vector<bool> shown = scene.document().at(id).shownPoints();
            for (int i = 0; i < count(points); ++i) {
                const bool selected = marks.points.contains({id, i});
                const bool hovered = marks.hoveredPoint == PointRef{id, i};
                if (!(shown[i] || selected) || (selected || hovered) != emphasised) {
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
