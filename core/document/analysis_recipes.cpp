#include "core/base/parallel.h"
#include "core/construct/curves.h"
#include "core/document/light_options.h"
#include "core/document/recipe.h"

namespace selvage {
namespace {

Product combProduct(const Ingredients& given, std::vector<CombPiece> pieces) {
    const auto teeth = given.get<int>("teeth");
    if (teeth < 4 || teeth > 2000) {
        fail("a comb has from 4 to 2000 teeth, not {}", teeth);
    }
    double longest = 0;
    for (const CombPiece& piece : pieces) {
        longest = std::max(longest, piece.length);
    }
    Product product;
    product.annotation =
        annotationOf(combsOf(std::move(pieces), 1e-3 * longest, teeth), given.positive("scale"));
    Figure largest{"largest_curvature", 0, "/mm"};
    std::array<Figure, 3> sums{{{"length", 0, "mm"}, {"inflections"}, {"extrema"}}};
    for (const Comb& comb : product.annotation->combs) {
        sums[0].value += comb.teeth.back().length;
        sums[1].value += count(comb.inflections);
        sums[2].value += count(comb.extrema);
        for (const auto* list : {&comb.teeth, &comb.extrema}) {
            for (const Comb::Tooth& tooth : *list) {
                if (std::abs(tooth.curvature) > largest.value) {
                    largest.value = std::abs(tooth.curvature);
                    largest.place = tooth.station.point;
                }
            }
        }
    }
    product.figures = {sums[0], largest, sums[1], sums[2]};
    return product;
}

constexpr std::array<std::string_view, 4> combedLineNames{"edges", "u", "v", "both"};

Product buildComb(const Ingredients& given) {
    const auto on = given.get<int>("on");
    const auto lines = given.get<int>("lines");
    if (lines < 1 || lines > 100) {
        fail("there can be from 1 to 100 parameter lines, not {}", lines);
    }
    std::vector<CombPiece> pieces;
    const auto add = [&](std::vector<CombPiece> more) {
        std::ranges::move(more, std::back_inserter(pieces));
    };
    std::set<EdgeId> combed;
    for (const Entry* entry : given.entries("objects")) {
        if (!entry->face && entry->curves.empty()) {
            fail("'{}' has no curve or surface to comb", entry->object.name);
        }
        std::ranges::transform(entry->curves, std::back_inserter(pieces), CombPiece::of);
        if (entry->face && on == 0) {
            Face unseen = *entry->face; // An edge that two faces share gets one comb.
            for (Loop& loop : unseen.loops) {
                std::erase_if(loop,
                              [&](const Trim& trim) { return !combed.insert(trim.edge).second; });
            }
            add(edgePieces(std::make_shared<const Face>(std::move(unseen))));
        }
        for (const Direction along : {U, V}) {
            if (entry->face && (on == 1 + along || on == 3)) {
                add(isoparametricPieces(entry->face, along, lines));
            }
        }
    }
    return combProduct(given, std::move(pieces));
}

Product buildSection(const Ingredients& given) {
    const std::vector<FacePtr> faces = given.faces("surfaces");
    const auto point = given.get<Vec3>("point");
    const Vec3 normal = given.get<Vec3>("across").normalized();
    std::vector<std::vector<CombPiece>> cuts(faces.size());
    parallelFor(count(faces), [&](int i) { cuts[i] = sectionPieces(faces[i], point, normal); });
    std::vector<CombPiece> pieces;
    for (std::vector<CombPiece>& cut : cuts) {
        std::ranges::move(cut, std::back_inserter(pieces));
    }
    Product product = combProduct(given, std::move(pieces));
    const Mat3 axes = frameAround(normal);
    Box3 box(Vec3::Zero());
    for (const FacePtr& face : faces) {
        const Box3 bounds = roughBounds(*face);
        for (int corner = 0; corner < 8; ++corner) {
            box.extend(axes.transpose() *
                       (bounds.corner(static_cast<Box3::CornerType>(corner)) - point));
        }
    }
    Annotation::Line frame{Annotation::Role::Off};
    for (const int corner : {0, 1, 3, 2, 0}) {
        const Vec3 local =
            inflated(box, 0.03 * diagonalOf(box)).corner(static_cast<Box3::CornerType>(corner));
        frame.points.emplace_back(point + axes.leftCols<2>() * local.head<2>());
    }
    product.annotation->lines.push_back(std::move(frame));
    return product;
}

/// Corners that nearly coincide, as where a line passes close by a node, would make it wobble.
std::optional<NurbsCurve3> curveAlong(const Face& face, std::span<const Vec2> line, double gap) {
    std::vector<Vec3> all;
    double longest = 0;
    for (const Vec2& uv : line) {
        all.push_back(face.surface->evaluate(uv).value);
        longest = std::max(longest, (all.back() - all[std::max(count(all) - 2, 0)]).norm());
    }
    std::vector<Vec3> kept{all.front()};
    for (int i = 1; i + 1 < count(all); ++i) {
        if (std::min((all[i] - kept.back()).norm(), (all[i] - all.back()).norm()) > 0.2 * longest) {
            kept.push_back(all[i]);
        }
    }
    if (longest < 10 * gap || (all.back() - kept.back()).norm() < gap) {
        return std::nullopt;
    }
    kept.push_back(all.back());
    return curveThroughPoints(kept, 3, false);
}

Product buildLightLines(const Ingredients& given) {
    const std::vector<FacePtr> faces = given.faces("surfaces");
    const LightRig rig = rigOf(given);
    const double gap = 1e-6 * rig.radius;
    std::vector<std::optional<FaceGrid>> grids(faces.size());
    parallelFor(count(faces), [&](int i) { grids[i].emplace(faces[i], 48); });
    std::vector<std::vector<NurbsCurve3>> curves(rig.count);
    parallelFor(rig.count, [&](int light) {
        for (const std::optional<FaceGrid>& grid : grids) {
            for (const std::vector<Vec2>& line : lightLines(*grid, rig, light)) {
                if (std::optional<NurbsCurve3> curve = curveAlong(grid->face(), line, gap)) {
                    curves[light].push_back(std::move(*curve));
                }
            }
        }
        curves[light] = chained(std::move(curves[light]), 10 * gap);
    });
    Product product;
    for (std::vector<NurbsCurve3>& ofLight : curves) {
        std::ranges::move(ofLight, std::back_inserter(product.curves));
    }
    if (product.curves.empty()) {
        fail("no line of that pattern crosses the surfaces; raise the count of lights");
    }
    product.figures = {{"lines", 1.0 * count(product.curves)}};
    return product;
}

} // namespace

std::vector<Recipe> analysisRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter scale{"scale", Number, Optional, "Of the teeth.", "1"};
    const Parameter teeth{"teeth", Integer, Optional, "Along the longest curve.", "80"};
    const Parameter surfaces{"surfaces", Object, Many, "Each surface."};
    return {
        {.name = "comb",
         .title = "Curvature comb",
         .menu = "Analyse",
         .help = "Shows the curvature along curves, edges or parameter lines, on across joins.",
         .parameters = {{"objects", Object, Many, "Each curve or surface."},
                        {"on", Choice, Optional, "Which lines of a surface.", "edges",
                         combedLineNames},
                        {"lines", Integer, Optional, "Parameter lines on each surface.", "1"},
                        scale,
                        teeth},
         .build = buildComb,
         .annotates = true},
        {.name = "section",
         .title = "Section comb",
         .menu = "Analyse",
         .help = "Shows the curvature of surfaces along a plane, whose point can be dragged.",
         .parameters = {surfaces,
                        {"point", Point, One, "A point of the plane."},
                        {"across", Direction, Optional, "The plane's normal.", "y"},
                        scale,
                        teeth},
         .build = buildSection,
         .annotates = true},
        {.name = "light-lines",
         .title = "Extract lines of light",
         .menu = "Analyse",
         .help = "Makes curves along the middles of a pattern's lines.",
         .parameters = withRigOptions({surfaces}),
         .build = buildLightLines,
         .complete = settleStage},
    };
}

} // namespace selvage
