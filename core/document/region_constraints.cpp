#include "core/construct/curves.h"
#include "core/document/constraints.h"
#include "core/document/light_options.h"
#include "core/document/nets.h"
#include "core/shape/nearest_point.h"

namespace selvage {
namespace {

std::vector<Vec3> pointsAt(const Net& net, std::span<const Vec2> places) {
    std::vector<Vec3> points;
    points.reserve(places.size());
    for (const Vec2& place : places) {
        points.push_back(net.jetAt(place).value);
    }
    return points;
}

/// An object as a whole.
Anchor wholeOf(const Ingredients& given, std::string_view name) {
    const Net net = netOf(given.entry(name));
    return {given.get<Reference>(name).object, Vec2(0.5, net.curve() ? 0 : 0.5), net};
}

/// About one place for each control point that a line through these places passes.
int sitesAlong(const Net& net, std::span<const Vec2> places) {
    double points = 0;
    for (int i = 1; i < count(places); ++i) {
        points += (places[i] - places[i - 1])
                      .cwiseProduct(Vec2(net.size(U), net.size(V)))
                      .lpNorm<Eigen::Infinity>();
    }
    return std::clamp(static_cast<int>(std::lround(points)), 2, 60);
}

Vec3 guidePoint(const Ingredients& given, const NurbsCurve3& guide, double share) {
    // Between curves the parameters correspond, so that one can copy the other exactly.
    return guide.evaluate(guide.domain().at(share)).value + given.get<Vec3>("shift");
}

/// Where each of some points of the guide belongs, by the places that were nearest at first.
NurbsCurve3 trackOf(const Ingredients& given) {
    std::vector<Vec3> shares;
    const std::vector<double> numbers = given.all<double>("track");
    for (int i = 0; i + 1 < count(numbers); i += 2) {
        shares.emplace_back(numbers[i], numbers[i + 1], 0);
    }
    return curveByControlPoints({shares, {}}, 1, false);
}

constexpr int trackSteps = 120;

void completeFollow(Construction& construction, const Ingredients& given) {
    const Net net = netOf(given.entry("object"));
    const NurbsCurve3 guide = given.curve("curve");
    const NearestPointFinder finder(net.face() ? std::vector{net.face()} : std::vector<FacePtr>());
    std::vector<double> numbers;
    for (const double share : subdivided({0, 1}, trackSteps)) {
        const Vec3 point = guidePoint(given, guide, share);
        const Vec2 place = net.face() ? net.face()->surface->sharesOf(finder.nearest(point).uv)
                                      : sharesNear(given.entry("object"), point);
        numbers.insert(numbers.end(), {place.x(), place.y()});
    }
    construction.set("track", numbers);
}

Product buildFollow(const Ingredients& given) {
    const Anchor whole = wholeOf(given, "object");
    const NurbsCurve3 guide = given.curve("curve");
    const NurbsCurve3 track = trackOf(given);
    const auto placeAt = [&](double share) -> Vec2 {
        return track.evaluate(track.domain().at(share)).value.head<2>().cwiseMax(0).cwiseMin(1);
    };
    std::vector<Vec2> places;
    std::vector<Vec3> line;
    Figure gap{"largest_gap", 0, "mm"};
    for (const double share : subdivided({0, 1}, trackSteps)) {
        places.push_back(placeAt(share));
        line.push_back(guidePoint(given, guide, share));
        gap.value =
            std::max(gap.value, (whole.net.jetAt(places.back()).value - line.back()).norm());
    }
    Rule rule;
    for (const double share : subdivided({0, 1}, sitesAlong(whole.net, places) - 1)) {
        rule.demands.push_back(
            {{{whole.object, placeAt(share)}},
             [to = guidePoint(given, guide, share)](auto at) { return Miss(at[0].value - to); }});
    }
    const Vec3 middle = line[trackSteps / 2];
    Product product = constraintProduct(given, whole, std::move(rule), {line, {middle}}, {middle});
    product.figures = {gap};
    return product;
}

void dragFollow(Construction& construction, const Ingredients& given, int /*handle*/,
                const Vec3& to) {
    construction.set("shift", std::vector<Vec3>{given.get<Vec3>("shift") + to -
                                                guidePoint(given, given.curve("curve"), 0.5)});
}

Product buildHold(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    std::vector<Vec2> places{Vec2(std::round(anchor.shares.x()), 0)};
    const auto nearestOf = [&](const std::vector<Vec2>& line) {
        double least = infinity;
        for (int i = 1; i < count(line); ++i) {
            least = std::min(least, distanceToSegment(anchor.shares, line[i - 1], line[i]));
        }
        return least;
    };
    for (const Loop& loop : anchor.net.face() ? anchor.net.face()->loops : std::vector<Loop>()) {
        for (const Trim& trim : loop) {
            places = std::ranges::min(places, placesAlong(*anchor.net.face(), trim), {}, nearestOf);
        }
    }
    const std::vector<Vec3> line = pointsAt(anchor.net, places);
    const Vec3& middle = line[line.size() / 2];
    return constraintProduct(
        given, anchor, {.frozen = anchor.net.pointsActingOn(places, given.get<int>("continuity"))},
        {line, {middle}}, {middle});
}

/// Between the places "from" and "to".
Box2 boxGiven(const Ingredients& given) {
    if (given.get<Reference>("from").object != given.get<Reference>("to").object) {
        fail("both places must lie on one object");
    }
    return Box2(anchorOf(given, "from").shares).extend(anchorOf(given, "to").shares);
}

void dragCorner(Construction& construction, const Ingredients& given, int handle, const Vec3& to) {
    slideAnchor(construction, given, handle == 0 ? "from" : "to", to);
}

Product boxProduct(const Ingredients& given, Rule rule) {
    const Anchor from = anchorOf(given, "from");
    const Box2 box = boxGiven(given);
    std::vector<Vec2> outline;
    const std::array corners{Box2::BottomLeft, Box2::BottomRight, Box2::TopRight, Box2::TopLeft,
                             Box2::BottomLeft};
    for (int side = 0; side < (from.net.curve() ? 1 : 4); ++side) {
        for (const double share : subdivided({0, 1}, 24)) {
            outline.emplace_back((1 - share) * box.corner(corners[side]) +
                                 share * box.corner(corners[side + 1]));
        }
    }
    const std::vector ends{from.point(), anchorOf(given, "to").point()};
    return constraintProduct(given, from, std::move(rule),
                             {pointsAt(from.net, outline), {ends[0]}, {ends[1]}}, ends);
}

Product buildFreeze(const Ingredients& given) {
    const Net net = netOf(given.entry("from"));
    return boxProduct(given,
                      {.frozen = net.pointsActingOn(net.placesWithin(boxGiven(given), 2), 0)});
}

Product buildShapeLock(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "from");
    const CurvePtr& curve = anchor.net.curve();
    if (!curve || !planeNormalOf(curve->control().points)) {
        fail("a shape lock needs a planar curve");
    }
    const Box2 box = boxGiven(given);
    if (!(box.sizes().x() > 1e-6)) {
        fail("the two places coincide");
    }
    Rule rule{.lock =
                  ShapeLock{given.choice<ShapeLock::Kind>("kind"), {box.min().x(), box.max().x()}}};
    const std::vector<Vec2> places = anchor.net.placesWithin(box, curve->basis().degree());
    if (rule.lock->kind == ShapeLock::Kind::Straight) {
        // All tangents lie along the first.
        for (const Vec2& place : std::span(places).subspan(1)) {
            rule.demands.push_back(
                {{{anchor.object, places[0], 1}, {anchor.object, place, 1}},
                 [](auto at) { return Miss(at[0].du.normalized().cross(at[1].du)); }});
        }
    } else if (!rule.lock->holdsOn(*curve)) {
        rule.miss = anchor.net.scale();
    }
    return boxProduct(given, std::move(rule));
}

void completeShapeLock(Construction& /*construction*/, const Ingredients& given) {
    const std::shared_ptr<const Rule> rule = buildShapeLock(given).rule;
    if (rule && rule->demands.empty() && !rule->met()) {
        constexpr std::array lacks{"has no monotone curvature", "is not convex",
                                   "has not exactly one inflection"};
        fail("that stretch {}; a lock keeps a property, so shape the curve first",
             lacks.at(given.get<int>("kind")));
    }
}

Product buildSymmetry(const Ingredients& given) {
    const Anchor whole = wholeOf(given, "object");
    const Net& net = whole.net;
    const std::vector<Vec3>& points = net.control().points;
    Rule rule{.miss = infinity};
    for (const Direction d : {U, V}) {
        NetSymmetry symmetry{
            {}, given.get<Vec3>("point", whole.point()), given.get<Vec3>("across").normalized()};
        double miss = net.basis(d) != nullptr ? 0 : infinity;
        for (int i = 0; i < count(points); ++i) {
            const int row = i / net.size(V);
            const int column = i % net.size(V);
            const int partner = d == U ? (net.size(U) - 1 - row) * net.size(V) + column
                                       : i + net.size(V) - 1 - 2 * column;
            const bool even =
                std::abs(net.sharesOf(i)[d] + net.sharesOf(partner)[d] - 1) < 1e-9 &&
                std::abs(net.control().weight(i) / net.control().weight(partner) - 1) < 1e-9;
            miss = std::max(miss, even ? (symmetry.imageOf(points[partner]) - points[i]).norm()
                                       : infinity);
            symmetry.partners.push_back(partner);
        }
        if (miss < rule.miss) {
            rule = {.symmetry = std::move(symmetry), .miss = miss};
        }
    }
    if (!rule.symmetry) {
        fail("its knots and weights are not symmetric in either direction");
    }
    const NetSymmetry plane = *rule.symmetry;
    return constraintProduct(
        given, whole, std::move(rule),
        {{plane.point}, squareRound(plane.point, plane.normal, 0.3 * net.scale())});
}

Product buildBehaviour(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const Manner manner{
        given.choice<Behaviour>("behaviour"),
        Vec2(given.positive("stiffness-u"), given.positive("stiffness-v")).normalized()};
    const SurfaceJet jet = anchor.jet();
    const Vec3 alongU = 0.05 * manner.stiffness[U] * jet.du;
    const Vec3 alongV = 0.05 * manner.stiffness[V] * jet.dv;
    return constraintProduct(given, anchor, {.manner = manner},
                             {{jet.value + alongU, jet.value + alongV, jet.value - alongU,
                               jet.value - alongV, jet.value + alongU}},
                             {jet.value});
}

std::vector<Vec2> drawnPlaces(const Ingredients& given, int steps) {
    const NurbsCurve3 drawn = curveThroughPoints(given.all<Vec3>("points"), 3, false);
    std::vector<Vec2> places;
    for (const double t : subdivided({drawn.domain().from, drawn.domain().to}, steps)) {
        places.emplace_back(drawn.evaluate(t).value.head<2>().cwiseMax(0).cwiseMin(1));
    }
    return places;
}

Product buildHighlight(const Ingredients& given) {
    const Anchor whole = wholeOf(given, "surface");
    const std::vector<Vec2> line = drawnPlaces(given, 60);
    Rule rule;
    for (const Vec2& place : drawnPlaces(
             given, std::max(sitesAlong(whole.net, line), count(given.all<Vec3>("points"))) - 1)) {
        rule.demands.push_back(onLightLine({whole.object, place, whole.net}, rigOf(given),
                                           given.get<int>("light", 0)));
    }
    return constraintProduct(given, whole, std::move(rule), {pointsAt(whole.net, line)});
}

void completeHighlight(Construction& construction, const Ingredients& given) {
    settleStage(construction, given);
    const FacePtr face = given.face("surface");
    const LocalShape middle = face->shapeAt(face->surface->atShares(drawnPlaces(given, 2)[1]));
    construction.set(
        "light", std::vector{construction.get("light", rigOf(construction).lightNearest(middle))});
}

} // namespace

std::vector<Recipe> regionConstraintRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter object{"object", Object, One, "The curve or surface."};
    const Parameter from{"from", Place, One, "One end of it, or one corner."};
    const Parameter to{"to", Place, One, "The other."};
    std::vector<Recipe> all{
        {.name = "follow",
         .title = "Along a curve",
         .help = "Holds a curve or surface on another curve, at as many places as its net allows.",
         .parameters = {object,
                        {"curve", Curve, One, "The curve that it follows."},
                        {"shift", Position, Optional, "From that curve.", "0,0,0"},
                        {"track", Number, Any,
                         "The places that follow, as shares u and v; they are found."}},
         .build = buildFollow,
         .complete = completeFollow,
         .drag = dragFollow},
        {.name = "hold",
         .title = "Held edge",
         .help = "Keeps an edge, or a curve's end, as it is in position, tangent or curvature.",
         .parameters = {{"place", Place, One, "A place near the edge or the end."},
                        {"continuity", Continuity, Optional, "How much is kept.", "g1"}},
         .build = buildHold,
         .drag = slidePlace},
        {.name = "freeze",
         .title = "Frozen region",
         .help = "Keeps the part between two places exactly as it is.",
         .parameters = {from, to},
         .build = buildFreeze,
         .drag = dragCorner},
        {.name = "symmetric",
         .title = "Symmetry",
         .help = "Keeps a curve or surface its own mirror image.",
         .parameters = {object,
                        {"point", Point, Optional, "Of the plane; by default the object's middle."},
                        {"across", Direction, Optional, "The plane's normal.", "y"}},
         .build = buildSymmetry,
         .complete =
             [](Construction& own, const Ingredients& given) {
                 own.set("point",
                         std::vector{own.get<Vec3>("point", wholeOf(given, "object").point())});
             }},
        {.name = "shape-lock",
         .title = "Shape lock",
         .help = "Keeps a property of a stretch of a planar curve. Its points stop where that "
                 "would be lost.",
         .parameters = {from,
                        to,
                        {"kind", Choice, Optional, "The property.", "convex", shapeLockNames}},
         .build = buildShapeLock,
         .complete = completeShapeLock,
         .drag = dragCorner},
        {.name = "highlight-along",
         .title = "Highlight line",
         .help = "Changes a surface so that a line of light runs through points drawn on it.",
         .parameters = withRigOptions({{"surface", Surface, One, "The surface."},
                                       {"points", Uv, Many, "Each point of the line."},
                                       {"light", Integer, Optional,
                                        "Counted from the middle one; by default the nearest."}}),
         .build = buildHighlight,
         .complete = completeHighlight},
        {.name = "behave",
         .title = "Behaviour",
         .help = "Sets how a curve or surface gives way to its constraints, and to pulls.",
         .parameters = withMannerOptions({{"place", Place, One, "The curve or surface."}}),
         .build = buildBehaviour,
         .drag = slidePlace}};
    std::ranges::transform(all, all.begin(), constraintRecipe);
    return all;
}

} // namespace selvage
