#include "core/document/constraints.h"
#include "core/shape/nearest_point.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

using Jets = std::span<const SurfaceJet>;

/// How far a handle stands from its place, as a share of the object's size.
constexpr double handleReach = 0.15;

template <class T>
void unlessGiven(Construction& construction, std::string_view name, const T& value) {
    construction.set(name, std::vector{construction.get<T>(name, value)});
}

Product buildPin(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const Vec3 to = given.get<Vec3>("to", anchor.point());
    return constraintProduct(
        given, anchor,
        {.demands = {{{anchor.site(0)}, [to](Jets at) { return Miss(at[0].value - to); }}}},
        {{to}, {to, anchor.point()}});
}

/// That the tangents are square to a normal; on a curve, that its tangent lies along a direction.
Demand aimed(const Anchor& anchor, const Vec3& direction) {
    const Vec3 way = direction.normalized();
    if (anchor.net.face()) {
        return {{anchor.site(1)},
                [way](Jets at) { return Miss(Vec2(way.dot(at[0].du), way.dot(at[0].dv))); }};
    }
    const Vec3 x = way.unitOrthogonal();
    return {{anchor.site(1)}, [x, y = way.cross(x)](Jets at) {
                return Miss(Vec2(x.dot(at[0].du), y.dot(at[0].du)));
            }};
}

Vec3 directionAt(const Anchor& anchor) {
    return anchor.net.face() ? anchor.normal() : anchor.jet().du.normalized();
}

Product buildAim(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const Vec3 way = given.get<Vec3>("direction", directionAt(anchor)).normalized();
    const double reach = handleReach * anchor.net.scale();
    const Vec3 tip = anchor.point() + reach * way;
    return constraintProduct(
        given, anchor, {.demands = {aimed(anchor, way)}},
        {{tip}, {anchor.point(), tip}, squareRound(anchor.point(), way, reach / 6)}, {tip});
}

constexpr std::array<std::string_view, 3> bendWays{"u", "v", "all"};

/// The unit vector toward which a positive curvature bends.
Vec3 bendingSide(const Ingredients& given, const Anchor& anchor) {
    if (anchor.net.face()) {
        return anchor.normal();
    }
    const SurfaceJet jet = anchor.jet();
    const Vec3 own = Station::of({jet.value, jet.du, jet.duu}).curvature;
    const Vec3 side =
        given.get<Vec3>("side", own.norm() * anchor.net.scale() > 1e-9 ? own : axisAcross(jet.du));
    return jet.du.cross(side).cross(jet.du).normalized();
}

Product buildBend(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const auto wanted = given.get<double>("curvature", 0.0);
    const double area = square(anchor.net.scale()) / 8; // Turns a curvature into a sag.
    const Vec3 side = bendingSide(given, anchor);
    Demand demand{{anchor.site(2)}};
    if (anchor.net.curve()) {
        demand.miss = [=](Jets at) {
            const Station station = Station::of({at[0].value, at[0].du, at[0].duu});
            const Vec3 binormal = station.tangent.cross(side).normalized();
            return Miss(area * Vec2(station.curvature.dot(binormal.cross(station.tangent)) - wanted,
                                    station.curvature.dot(binormal)));
        };
    } else {
        demand.miss = [=, along = given.get<int>("along"),
                       flipped = anchor.net.face()->flipped](Jets at) {
            const LocalShape shape = flipped ? shapeOf(at[0]).flipped() : shapeOf(at[0]);
            const Vec3 x = (along == V ? at[0].dv : at[0].du).normalized();
            const Vec3 y = shape.normal.cross(x);
            const Vec3 all(x.dot(shape.curvature * x) - wanted, y.dot(shape.curvature * y) - wanted,
                           x.dot(shape.curvature * y));
            return Miss(area * all.head(along <= V ? 1 : 3));
        };
    }
    std::vector<Vec3> arc;
    const SurfaceJet jet = anchor.jet();
    const Vec3 tangent =
        (anchor.net.face() && given.get<int>("along") == V ? jet.dv : jet.du).normalized();
    for (const double s : subdivided({-0.1 * anchor.net.scale(), 0.1 * anchor.net.scale()}, 12)) {
        arc.emplace_back(jet.value + s * tangent + wanted * s * s / 2 * side);
    }
    const Vec3 tip = jet.value - area * wanted * side;
    return constraintProduct(given, anchor, {.demands = {demand}}, {{tip}, {jet.value, tip}, arc},
                             {tip});
}

void completeBend(Construction& construction, const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const SurfaceJet jet = anchor.jet();
    const Vec3 side = bendingSide(given, anchor);
    const bool alongV = anchor.net.face() && given.get<int>("along") == V;
    unlessGiven(construction, "curvature",
                side.dot(alongV ? jet.dvv : jet.duu) / (alongV ? jet.dv : jet.du).squaredNorm());
    if (anchor.net.curve()) {
        unlessGiven(construction, "side", side);
    }
}

void dragBend(Construction& construction, const Ingredients& given, int /*handle*/,
              const Vec3& to) {
    const Anchor anchor = anchorOf(given, "place");
    construction.set("curvature",
                     std::vector{8 * bendingSide(given, anchor).dot(anchor.point() - to) /
                                 square(anchor.net.scale())});
}

Miss restingMiss(const SurfaceJet& jet, const Vec3& point, const Vec3& normal) {
    return Vec3(normal.dot(jet.value - point), normal.dot(jet.du), normal.dot(jet.dv));
}

Product buildRest(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const Vec3 point = given.get<Vec3>("point", anchor.point());
    const Vec3 normal = given.get<Vec3>("across").normalized();
    const Demand demand{{anchor.site(1)},
                        [=](Jets at) { return restingMiss(at[0], point, normal); }};
    return constraintProduct(
        given, anchor, {.demands = {demand}},
        {{point}, {point, anchor.point()}, squareRound(point, normal, 0.1 * anchor.net.scale())});
}

Product buildTouch(const Ingredients& given) {
    const Anchor anchor = anchorOf(given, "place");
    const FacePtr other = given.face("other");
    if (given.get<Reference>("other").object == anchor.object) {
        fail("a surface cannot be made to touch itself");
    }
    const Vec2 near = NearestPointFinder({other}).nearest(anchor.point()).uv;
    const Demand demand{{anchor.site(1)}, [=](Jets at) {
                            const LocalShape foot = other->shapeAt(
                                descendOnSurface(*other->surface, at[0].value, near));
                            return restingMiss(at[0], foot.point, foot.normal);
                        }};
    const LocalShape foot = other->shapeAt(near);
    return constraintProduct(given, anchor, {.demands = {demand}},
                             {{anchor.point()},
                              {anchor.point(), foot.point},
                              squareRound(foot.point, foot.normal, 0.04 * anchor.net.scale())},
                             {anchor.point()});
}

Product buildDistance(const Ingredients& given) {
    const Anchor first = anchorOf(given, "first");
    const Anchor second = anchorOf(given, "second");
    const double length = given.positive("length");
    const Demand demand{{first.site(0), second.site(0)}, [length](Jets at) {
                            return Miss::Constant(1, (at[1].value - at[0].value).norm() - length);
                        }};
    return constraintProduct(given, first, {.demands = {demand}},
                             {{first.point()}, {second.point()}, {first.point(), second.point()}},
                             {second.point()});
}

void completeDistance(Construction& construction, const Ingredients& given) {
    const double now =
        (anchorOf(given, "first").point() - anchorOf(given, "second").point()).norm();
    if (!(now > 0)) {
        fail("the two places coincide");
    }
    unlessGiven(construction, "length", now);
}

} // namespace

std::vector<Recipe> pointConstraintRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter place{"place", Place, One, "A place on a curve or surface."};
    std::vector<Recipe> all{
        {.name = "pin",
         .title = "Through a point",
         .help = "Holds a place of a curve or surface at a point, which can be dragged.",
         .parameters = {place, {"to", Point, Optional, "By default where the place is."}},
         .build = buildPin,
         .complete =
             [](Construction& own, const Ingredients& given) {
                 unlessGiven(own, "to", anchorOf(given, "place").point());
             }},
        {.name = "aim",
         .title = "Tangent or normal",
         .help = "Holds the tangent of a curve, or the normal of a surface, at a place.",
         .parameters = {place, {"direction", Direction, Optional, "By default as it is."}},
         .build = buildAim,
         .complete =
             [](Construction& own, const Ingredients& given) {
                 unlessGiven(own, "direction", directionAt(anchorOf(given, "place")));
             },
         .drag =
             [](Construction& own, const Ingredients& given, int, const Vec3& to) {
                 own.set("direction",
                         std::vector{(to - anchorOf(given, "place").point()).normalized()});
             }},
        {.name = "bend",
         .title = "Curvature",
         .help = "Holds the curvature at a place.",
         .parameters =
             {place,
              {"curvature", Number, Optional, "Per mm, toward the normal; by default as it is."},
              {"along", Choice, Optional, "In which directions of a surface.", "u", bendWays},
              {"side", Direction, Optional, "Toward which a curve bends; by default as it does."}},
         .build = buildBend,
         .complete = completeBend,
         .drag = dragBend},
        {.name = "rest",
         .title = "Tangent to a plane",
         .help =
             "Makes a curve or surface touch a plane at a place, which may slide in that plane.",
         .parameters = {place,
                        {"point", Point, Optional, "Of the plane; by default the place."},
                        {"across", Direction, Optional, "The plane's normal.", "z"}},
         .build = buildRest,
         .complete =
             [](Construction& own, const Ingredients& given) {
                 unlessGiven(own, "point", anchorOf(given, "place").point());
             }},
        {.name = "touch",
         .title = "Touching a surface",
         .help =
             "Makes a curve or surface touch another surface at a place, which may slide on that.",
         .parameters = {place, {"other", Surface, One, "The surface that it touches."}},
         .build = buildTouch,
         .drag = slidePlace},
        {.name = "distance",
         .title = "Distance",
         .help = "Holds two places at a distance from each other.",
         .parameters = {{"first", Place, One, "One place."},
                        {"second", Place, One, "The other place."},
                        {"length", Length, Optional, "By default as it is."}},
         .build = buildDistance,
         .complete = completeDistance,
         .drag = [](Construction& own, const Ingredients& given, int, const Vec3& to) {
             own.set("length", std::vector{(to - anchorOf(given, "first").point()).norm()});
         }}};
    std::ranges::transform(all, all.begin(), constraintRecipe);
    return all;
}

} // namespace selvage
