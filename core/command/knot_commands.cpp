#include "core/command/building.h"
#include "core/command/spline_arguments.h"
#include "core/document/constructing.h"
#include "core/document/spline_edits.h"
#include "core/spline/refinement.h"

#include <fmt/format.h>

namespace selvage {
namespace {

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
          {"tolerance", Millimetres, Optional, "It is refused if the shape would move farther."}},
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

} // namespace selvage
