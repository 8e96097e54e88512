#include "core/base/placed_error.h"
#include "core/command/building.h"
#include "core/construct/curves.h"
#include "core/document/constructing.h"
#include "core/document/joining.h"
#include "core/document/spline_edits.h"
#include "core/spline/polyline.h"
#include "core/spline/refinement.h"

#include <fmt/format.h>

namespace selvage {
namespace {

constexpr std::array<std::string_view, 3> directionNames{"u", "v", "both"};

std::optional<Direction> directionGiven(const Invocation& call, int otherwise = 2) {
    const int index = call.arguments.optional<int>("direction").value_or(otherwise);
    return index == 2 ? std::nullopt : std::optional(static_cast<Direction>(index));
}

/// The object that was pointed at, and its parameters there or as given.
std::pair<ObjectId, Vec2> placeGiven(const Invocation& call) {
    const Spot spot = onCurveOrSurface(call.document(), call.arguments.get<Spot>("place"));
    const std::optional<double> at = call.arguments.optional<double>("at");
    return {spot.object, at ? Vec2(Vec2::Constant(*at)) : parametersAt(call.document(), spot)};
}

void reshaping(const Invocation& call, const std::function<void()>& edit) {
    const Faces before = call.document().faces();
    edit();
    reportOpenedJoins(call, partTornJoins(call.document(), before));
}

void runWeight(const Invocation& call) {
    const double weight = call.arguments.positive("weight").value_or(1);
    const std::vector<PointRef> given = call.arguments.all<PointRef>("points");
    reshaping(call, [&] {
        // Copies of a point, as at the seam of a closed curve, must keep one weight.
        for (const PointRef point :
             withCoincidentPoints(call.document(), {given.begin(), given.end()})) {
            if (std::ranges::count(given, point.object, &PointRef::object) > 0) {
                setWeight(call.document(), point.object, point.index, weight);
            }
        }
    });
}

void runKnots(const Invocation& call) {
    reshaping(call, [&] {
        setKnots(call.document(), call.arguments.get<ObjectId>("object"),
                 directionGiven(call, U).value_or(U),
                 call.arguments.get<std::vector<double>>("knots"));
    });
}

void runInsertKnot(const Invocation& call) {
    const auto [id, parameters] = placeGiven(call);
    const int times = call.arguments.optional<int>("times").value_or(1);
    editRows(
        call.document(), id, directionGiven(call, U),
        [&, at = parameters](const RowSpline& rows, Direction d) {
            const double near = std::ranges::min(rows.basis.breaks(), {},
                                                 [&](double t) { return std::abs(t - at[d]); });
            const double t = std::abs(near - at[d]) < 1e-6 * rows.domain().length() ? near : at[d];
            if (!(t > rows.domain().from && t < rows.domain().to)) {
                fail("the knot {:g} does not lie between {:g} and {:g}", t, rows.domain().from,
                     rows.domain().to);
            }
            if (const auto room = rows.basis.degree() - std::ranges::count(rows.basis.knots(), t);
                times < 1 || times > room) {
                fail("the knot {:g} has room for {} more copies, not {}", t, room, times);
            }
            return rows.over(refinedBasis(rows.basis, rows.domain(), std::vector(times, t)));
        });
}

void runRefine(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        editRows(call.document(), id, directionGiven(call), [](const RowSpline& rows, Direction) {
            std::vector<double> middles(rows.basis.spans());
            for (int span = 0; span < count(middles); ++span) {
                middles[span] = rows.basis.span(span).at(0.5);
            }
            return rows.over(refinedBasis(rows.basis, rows.domain(), middles));
        });
    }
}

void runRemoveKnot(const Invocation& call) {
    const auto [id, parameters] = placeGiven(call);
    reshaping(call, [&, object = id, at = parameters] {
        const double moved =
            editRows(call.document(), object, directionGiven(call, U),
                     [&](const RowSpline& rows, Direction d) {
                         const auto inner =
                             std::span(rows.basis.breaks()).subspan(1, rows.basis.spans() - 1);
                         if (inner.empty()) {
                             fail("there is no inner knot to remove");
                         }
                         return rows.withoutKnot(std::ranges::min(
                             inner, {}, [&](double t) { return std::abs(t - at[d]); }));
                     });
        if (moved > call.arguments.positive("tolerance").value_or(infinity)) {
            fail("without that knot the shape would move by {:.3g} mm", moved);
        }
        call.report.notes.push_back(fmt::format("The shape moved by {:.2g} mm", moved));
    });
}

void runRaiseDegree(const Invocation& call) {
    const int by = call.arguments.optional<int>("by").value_or(1);
    if (by < 1 || by > maxDegree) {
        fail("a degree can be raised by 1 to {}, not by {}", maxDegree, by);
    }
    for (const ObjectId id : objectSet(call)) {
        if (call.document().at(id).triangle) {
            changeArguments(call.document(), id, [&](Construction& triangle) {
                triangle.set("degree", std::vector{triangle.get<int>("degree") + by});
            });
        } else {
            editRows(call.document(), id, directionGiven(call),
                     [&](const RowSpline& rows, Direction) { return rows.raisedBy(by); });
        }
    }
}

void runSplit(const Invocation& call) {
    const auto [id, at] = placeGiven(call);
    if (const std::optional<BezierTriangle>& triangle = call.document().at(id).triangle) {
        const Vec3 point = triangle->barycentricAt(at);
        std::vector<std::array<Vec3, 3>> parts;
        for (int side = 0; side < 3; ++side) {
            if (point[(side + 2) % 3] > 1e-6) {
                parts.push_back({Vec3::Unit(side), Vec3::Unit((side + 1) % 3), point});
            }
        }
        return finishNew(call, splitTriangle(call.document(), id, parts));
    }
    const Direction direction = directionGiven(call, U).value_or(U);
    const std::array parts{id, splitAtParameter(call.document(), id, direction, at[direction])};
    finishNew(call, parts);
}

void runSubdivide(const Invocation& call) {
    const auto middle = [](int side) -> Vec3 {
        return (Vec3::Unit(side % 3) + Vec3::Unit((side + 1) % 3)) / 2;
    };
    std::vector<std::array<Vec3, 3>> parts{{middle(0), middle(1), middle(2)}};
    for (int corner = 0; corner < 3; ++corner) {
        parts.push_back({Vec3::Unit(corner), middle(corner), middle(corner + 2)});
    }
    for (const ObjectId id : objectSet(call)) {
        finishNew(call, splitTriangle(call.document(), id, parts));
    }
}

void runMerge(const Invocation& call) {
    const ObjectId first = onSurface(call.document(), call.arguments.get<Spot>("first")).object;
    mergePatches(call.document(), first,
                 onSurface(call.document(), call.arguments.get<Spot>("second")).object);
    finishNew(call, std::array{first});
}

void runReverse(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        for (const Direction d : {U, V}) {
            if (call.document().at(id).object.givenCurve()
                    ? d == U
                    : directionGiven(call, U).value_or(d) == d) {
                reverseParameter(call.document(), id, d);
            }
        }
    }
}

void runFlip(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        const Entry& entry = call.document().at(id);
        if (!entry.source) {
            fail("'{}' is no surface", entry.object.name);
        }
        call.document().put(id, withNormalFlipped(entry.object));
    }
}

void runDeBoor(const Invocation& call) {
    const NurbsCurve3& curve = *call.document().at(call.arguments.get<ObjectId>("curve")).curves[0];
    const auto t = call.arguments.get<double>("at");
    if (curve.domain().clamp(t) != t) {
        fail("the parameter {:g} lies outside the domain, {:g} to {:g}", t, curve.domain().from,
             curve.domain().to);
    }
    for (const std::vector<Vec3>& level : deBoorLevels(curve, t)) {
        std::vector<std::string> words(level.size());
        std::ranges::transform(level, words.begin(), placeText);
        call.report.notes.push_back(fmt::format("{}", fmt::join(words, " ")));
    }
}

constexpr Parameter splines{"objects", Parameter::Type::Object, Parameter::Count::Many,
                            "Each curve or surface."};
constexpr Parameter splinePlace{"place", Parameter::Type::Place, Parameter::Count::One,
                                "The place on a curve or surface."};
constexpr Parameter splineAt{"at", Parameter::Type::Number, Parameter::Count::Optional,
                             "A parameter, instead of that of the place."};

/// One of the first `choices` of u, v and both.
Parameter directionOption(std::string_view preset, int choices) {
    return {"direction",
            Parameter::Type::Choice,
            Parameter::Count::Optional,
            "On a surface.",
            preset,
            std::span(directionNames).first(choices)};
}

} // namespace

std::vector<Command> knotCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"weight",
         "Set weight",
         "",
         "",
         "Gives control points a weight.",
         Edit,
         {{"weight", Number, One, "A positive number."},
          {"points", ControlPoint, Many, "The points."}},
         runWeight},
        {"knots",
         "Set knots",
         "",
         "",
         "Replaces a knot vector. A surface's is scaled to its domain.",
         Edit,
         {{"object", Object, One, "A curve or surface."},
          {"knots", Numbers, One, "As many as it has."},
          directionOption("u", 2)},
         runKnots},
        {"insert-knot",
         "Insert knot",
         "Modify",
         "",
         "Adds control points and keeps the shape.",
         Edit,
         {splinePlace,
          splineAt,
          directionOption("u", 3),
          {"times", Integer, Optional, "How many copies.", "1"}},
         runInsertKnot},
        {"refine",
         "Refine knots",
         "Modify",
         "",
         "Halves every span and keeps the shape.",
         Edit,
         {splines, directionOption("both", 3)},
         runRefine},
        {"remove-knot",
         "Remove knot",
         "Modify",
         "",
         "Takes out the nearest inner knot, and reports how far the shape moves.",
         Edit,
         {splinePlace,
          splineAt,
          directionOption("u", 3),
          {"tolerance", Number, Optional, "It is refused if the shape would move farther, in mm."}},
         runRemoveKnot},
        {"raise-degree",
         "Raise degree",
         "Modify",
         "",
         "Raises the degree of curves, patches or triangles, and keeps the shape.",
         Edit,
         {splines, {"by", Integer, Optional, "How much.", "1"}, directionOption("both", 3)},
         runRaiseDegree},
    };
}

std::vector<Command> splineCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"split",
         "Split",
         "Modify",
         "",
         "Cuts a curve at a point, a surface along a parameter line, or a triangle in three.",
         Edit,
         {splinePlace, splineAt, directionOption("u", 2)},
         runSplit},
        {"subdivide",
         "Subdivide triangles",
         "Modify",
         "",
         "Cuts Bezier triangles in four.",
         Edit,
         {{"objects", Object, Many, "Each triangle."}},
         runSubdivide},
        {"merge",
         "Merge patches",
         "Modify",
         "",
         "Makes one patch of two whole ones that share a natural edge.",
         Edit,
         {{"first", Surface, One, "The patch that is to grow."},
          {"second", Surface, One, "The other patch."}},
         runMerge},
        {"reverse",
         "Reverse",
         "Modify",
         "",
         "Turns a parameter round. A surface keeps its normal.",
         Edit,
         {splines, directionOption("u", 3)},
         runReverse},
        {"flip",
         "Flip normal",
         "Modify",
         "",
         "Turns surfaces inside out.",
         Edit,
         {{"objects", Object, Many, "Each surface."}},
         runFlip},
        {"de-boor",
         "De Boor's construction",
         "",
         "",
         "Lists the points of the construction, one level to a line.",
         Edit,
         {{"curve", Curve, One, "The curve."}, {"at", Number, One, "The parameter."}},
         runDeBoor},
    };
}

} // namespace selvage
