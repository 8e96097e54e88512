#include "core/analysis/deviation.h"
#include "core/analysis/joins.h"
#include "core/base/parallel.h"
#include "core/document/recipe.h"
#include "core/fit/fitted_surfaces.h"
#include "core/fit/parametrising.h"
#include "core/fit/plane_fit.h"
#include "core/fit/sketching.h"

namespace selvage {
namespace {

const ReferenceMesh& referenceIn(const Ingredients& given) {
    const Object& object = given.entry("source").object;
    if (!object.mesh()) {
        fail("'{}' is a {}, and this needs points or a mesh", object.name, object.type());
    }
    return *object.mesh();
}

std::optional<double> withinOf(const Ingredients& given) {
    return given.all<double>("within").empty() ? std::nullopt
                                               : std::optional(given.positive("within"));
}

Product productOf(const FittedCurve& fitted) {
    Product product = Product::of(fitted.curve);
    product.figures = {{"control_points", 1.0 * fitted.curve.basis().size()},
                       {"deviation", fitted.atPoints, "mm"},
                       {"deviation_between", fitted.between, "mm"}};
    return product;
}

Product buildFitCurve(const Ingredients& given) {
    return productOf(curveNearPoints(referenceIn(given).positions,
                                     {given.get<int>("count"), withinOf(given)},
                                     given.get<int>("degree"), given.get<bool>("weights")));
}

Product buildSketch(const Ingredients& given) {
    const std::vector<Vec3> points = given.all<Vec3>("points");
    return productOf(curveAmongPoints(points.empty() ? referenceIn(given).positions : points,
                                      withinOf(given), given.get<bool>("closed")));
}

NetSize netSizeOf(const Ingredients& given) {
    const std::vector<double> counts = given.all<double>("counts");
    if (counts.size() > 2 || counts.front() != std::round(counts.front()) ||
        counts.back() != std::round(counts.back())) {
        fail("the counts are one whole number, or one for u and one for v");
    }
    return {{roundUp(counts.front()), roundUp(counts.back())},
            withinOf(given),
            given.get<int>("degree")};
}

/// The triangles within the radius of the point that hang together with the nearest.
Patch3 regionOf(const ReferenceMesh& mesh, const Ingredients& given) {
    const std::vector<Vec3> near = given.all<Vec3>("near");
    const auto distance = [&](const std::array<int, 3>& triangle) {
        const auto [a, b, c] = triangle;
        return near.empty()
                   ? 0
                   : ((mesh.positions[a] + mesh.positions[b] + mesh.positions[c]) / 3 - near[0])
                         .norm();
    };
    std::vector<std::array<int, 3>> triangles;
    std::ranges::copy_if(mesh.triangles, std::back_inserter(triangles),
                         [&](const std::array<int, 3>& triangle) {
                             return distance(triangle) <= given.get<double>("radius", infinity) &&
                                    std::set(triangle.begin(), triangle.end()).size() == 3;
                         });
    std::ranges::stable_sort(triangles, {}, distance);
    if (near.empty() || triangles.empty()) {
        return Patch3::of(mesh.positions, triangles);
    }
    const std::vector<int> piece = piecesOf(triangles)[0];
    std::vector<std::array<int, 3>> kept(piece.size());
    std::ranges::transform(piece, kept.begin(), [&](int i) { return triangles[i]; });
    return Patch3::of(mesh.positions, kept);
}

void requireSpread(std::span<const Vec3> points) {
    constexpr int fewest = 6;
    std::set<std::array<double, 3>> distinct;
    for (std::size_t i = 0; i < points.size() && count(distinct) < fewest; ++i) {
        distinct.insert({points[i].x(), points[i].y(), points[i].z()});
    }
    if (count(distinct) < fewest) {
        fail("a surface needs at least {} different points, and there are {}", fewest,
             distinct.size());
    }
    Box3 box;
    const Eigen::Isometry3d toOwn = principalFrame(points).inverse();
    std::ranges::for_each(points, [&](const Vec3& point) { box.extend(toOwn * point); });
    if (box.sizes().y() < 1e-7 * box.sizes().x()) {
        fail("the points lie on a line");
    }
}

/// How far the surface stands off the data between them: along its normal, halfway from the foot of
/// each of some points to that of a near one.
double heightBetween(const SurfaceNearPoints& fitted, const Patch3& data) {
    const Target target({}, data.points, data.triangles);
    const Vec2 step = Vec2::Constant(0.5 / std::sqrt(data.points.size()));
    std::vector<double> heights(std::min<std::size_t>(data.points.size(), 4000));
    parallelFor(count(heights), [&](int i) {
        const std::size_t pick = i * 1000003UL;
        Vec2 uv = (fitted.places[pick % data.points.size()] + step).cwiseMin(1);
        if (!data.triangles.empty()) {
            const auto [a, b, c] = data.triangles[pick % data.triangles.size()];
            uv = (fitted.places[a] + fitted.places[b] + fitted.places[c]) / 3;
        }
        const LocalShape shape = shapeAt(fitted.surface, uv);
        heights[i] = std::abs(shape.normal.dot(target.nearest(shape.point) - shape.point));
    });
    return std::ranges::max(heights);
}

Product buildFitSurface(const Ingredients& given) {
    const ReferenceMesh& mesh = referenceIn(given);
    Patch3 data = mesh.triangles.empty() ? Patch3{mesh.positions} : regionOf(mesh, given);
    for (const Vec3& near :
         mesh.triangles.empty() ? given.all<Vec3>("near") : std::vector<Vec3>()) {
        std::erase_if(data.points, [&](const Vec3& point) {
            return (point - near).norm() > given.get<double>("radius", infinity);
        });
    }
    requireSpread(data.points);
    const int columns = given.get("row", data.triangles.empty() ? gridColumnsOf(data.points) : 0);
    const std::vector<Vec2> places = columns != 0             ? gridPlaces(data.points, columns)
                                     : data.triangles.empty() ? scatteredPlaces(data.points)
                                                              : meshPlaces(data);
    const SurfaceNearPoints fitted =
        surfaceNearPoints(data.points, places, netSizeOf(given), given.get<double>("fairness"));
    Product product = Product::of(fitted.surface);
    product.figures = {{"control_points", 1.0 * count(fitted.surface.control().points)},
                       {"deviation", fitted.largest, "mm"},
                       {"typical_deviation", fitted.typical, "mm"},
                       {"deviation_between", heightBetween(fitted, data), "mm"}};
    return product;
}

Product buildRebuild(const Ingredients& given) {
    const auto ends = given.choice<Continuity>("continuity");
    const NetSize size = netSizeOf(given);
    if (!given.entry("objects").face) {
        if (given.get<bool>("joined")) {
            fail("a curve keeps its ends exactly without being joined");
        }
        Product product = productOf(
            rebuiltCurve(given.curve("objects"), {size.counts[U], size.within}, size.degree, ends));
        product.figures.pop_back();
        return product;
    }
    const FacePtr old = given.face("objects");
    const Target original({old});
    Product product{.copiesEdges = true};
    FaceValue worst;
    chooseNet(size, 2 * static_cast<int>(ends) + 2, {60, 60}, [&](std::array<int, 2> counts) {
        product.face = rebuiltFace(*old, counts, size.degree, ends, size.within ? 4 : 10);
        const Target rebuilt({std::make_shared<const Face>(*product.face)});
        worst = std::ranges::max(farthest(original, rebuilt), farthest(rebuilt, original), {},
                                 &FaceValue::value);
        product.figures = {{"control_points", 1.0 * counts[U] * counts[V]}};
        return worst.value;
    });
    product.figures.push_back({"deviation", worst.value, "mm", worst.point});
    const Model both = Model::of(std::array{*old, *product.face});
    JoinError border;
    forEachTrim(both, 0, [&](TrimRef ref, const Trim& trim) {
        if (!trim.collapsed()) {
            border.include(measureOverlap(both, ref, {1, ref.loop, ref.index}));
        }
    });
    product.figures.insert(product.figures.end(), {{"border_gap", border.gap, "mm"},
                                                   {"border_angle", border.angle, "\u00B0"},
                                                   {"border_curvature", border.curvature, "/mm"}});
    return product;
}

} // namespace

std::vector<Recipe> fitRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter points{"source", Object, One, "The points."};
    const Parameter within{"within", Millimetres, Optional,
                           "A tolerance, which then decides the count."};
    const Parameter noise{"within", Millimetres, Optional,
                          "A tolerance; by default from the noise."};
    const Parameter counts{"counts", Numbers, Optional,
                           "Of control points: one number, or one for u and one for v.", "8"};
    const Parameter degree{"degree", Integer, Optional, "Of the result.", "3"};
    return {
        {"fit-curve",
         "Curve to exact points",
         "Fit",
         "Fits a curve with few control points, by optimising their places and weights and its "
         "knots.",
         {points,
          {"count", Integer, Optional, "Of control points.", "13"},
          within,
          {"degree", Integer, Optional, "Of the result.", "4"},
          {"weights", Switch, Optional, "Whether it may be rational.", "yes"}},
         buildFitCurve},
        {"fit-noisy",
         "Curve to noisy points",
         "Fit",
         "Fits a curve that has only the inflections that the points call for.",
         {points, noise, closedOption},
         buildSketch},
        {"sketch",
         "Freehand",
         "Curve",
         "Turns a stroke of the mouse into a curve without false inflections.",
         {{"points", Position, Many, "The stroke."}, noise, closedOption},
         buildSketch},
        {"fit-surface",
         "Surface to points or a mesh",
         "Fit",
         "Fits a surface to a grid of points, to scattered ones, or to a mesh or a region of it.",
         {{"source", Object, One, "The points or the mesh."},
          counts,
          within,
          degree,
          {"fairness", Share, Optional, "How much it is smoothed.", "0.1"},
          {"near", Point, Optional, "The middle of the region that is used; by default all is."},
          {"radius", Length, Optional, "Of that region."},
          {"row", Integer, Optional,
           "The points in each row of a grid, or 0 for scattered ones; found by default."}},
         buildFitSurface},
        {.name = "rebuild",
         .title = "Rebuild",
         .menu = "Fit",
         .help = "Makes a curve or surface with fewer control points and the same trims, and hides "
                 "the old one.",
         .parameters = {{"objects", Object, One, "The curve or surface."},
                        counts,
                        within,
                        degree,
                        {"continuity", Continuity, Optional,
                         "How much is kept of the ends or the border.", "g0"},
                        {"joined", Switch, Optional,
                         "Keeps a surface's joins exact, as an ABC-surface.", "no"}},
         .build = buildRebuild,
         .oneForEach = true,
         .hidesInputs = true},
    };
}

} // namespace selvage
