#include "core/command/building.h"
#include "core/construct/curves.h"

namespace selvage {
namespace {

/// `direction` is "u", "v", or empty for a curve.
Basis basisFor(const Arguments& arguments, std::string_view direction, int size) {
    const std::string suffix = direction.empty() ? "" : fmt::format("-{}", direction);
    const std::string along = direction.empty() ? "" : fmt::format(" along {}", direction);
    if (size < 2) {
        fail("a {} needs at least 2 control points{}, but has {}",
             direction.empty() ? "curve" : "patch", along, size);
    }
    const auto knots = arguments.optional<std::vector<double>>(fmt::format("knots{}", suffix));
    const int degree = arguments.optional<int>(fmt::format("degree{}", suffix))
                           .value_or(knots ? count(*knots) - size - 1 : size - 1);
    if (degree >= size) {
        fail("degree {} needs more than the {} control points{}", degree, size, along);
    }
    return knots ? Basis(degree, *knots)
                 : Basis::uniform(degree, size - Basis::bezier(degree).degree());
}

ControlPoints<3> controlGiven(const Arguments& given) {
    return {given.all<Vec3>("points"),
            given.optional<std::vector<double>>("weights").value_or(std::vector<double>())};
}

void runPatch(const Invocation& call) {
    const Arguments& given = call.arguments;
    const int rows = given.get<int>("count-u");
    const int columns = given.get<int>("count-v");
    ControlPoints<3> control = controlGiven(given);
    if (1.0 * rows * columns != count(control.points)) {
        fail("a net of {} by {} does not have the {} points given", rows, columns,
             control.points.size());
    }
    const Basis u = basisFor(given, "u", rows);
    const Basis v = basisFor(given, "v", columns);
    if (u.size() != rows) {
        fail("the degree and knots along u call for {} points, not {}", u.size(), rows);
    }
    const std::string name = newName(call);
    Face face = untrimmedFace(std::make_shared<NurbsSurface>(u, v, std::move(control)),
                              call.document().edgeIds());
    if (std::ranges::all_of(face.loops[0], &Trim::collapsed)) {
        fail("the patch's border has no length");
    }
    call.document().add(
        {.name = name, .definition = std::make_shared<const Face>(std::move(face))});
}

void addCurve(const Invocation& call, NurbsCurve3 curve) {
    requireLength(curve);
    call.report.made.push_back(
        call.document().add(Object{.name = newName(call)}.withCurve(std::move(curve))));
}

void runCurve(const Invocation& call) {
    const Arguments& given = call.arguments;
    ControlPoints<3> control = controlGiven(given);
    const bool closed = given.isOn("closed");
    if (!given.has("knots")) {
        return addCurve(
            call, curveByControlPoints(control, given.optional<int>("degree").value_or(3), closed));
    }
    if (closed) {
        fail("a closed curve gets its own knots; change them afterwards with 'knots'");
    }
    Basis basis = basisFor(given, "", count(control.points));
    addCurve(call, {std::move(basis), std::move(control)});
}

void runPoints(const Invocation& call) {
    ControlPoints<3> given{call.arguments.all<Vec3>("points"), {}};
    given.validate(given.points.size());
    call.report.made.push_back(call.document().add(
        {.name = newName(call),
         .definition =
             std::make_shared<const ReferenceMesh>(ReferenceMesh{std::move(given.points), {}})}));
}

void runBezier(const Invocation& call) {
    const ControlPoints<3> control = controlGiven(call.arguments);
    addCurve(call, curveByControlPoints(control, count(control.points) - 1, false));
}

} // namespace

std::vector<Command> netCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter weights{"weights", Numbers, Optional, "One positive weight for each point."};
    return {
        {"curve",
         "By control points",
         "Curve",
         "C",
         "Draws a B-spline or NURBS curve by its control points.",
         Edit,
         {nameParameter,
          {"points", Point, Many, "Each control point."},
          {"degree", Integer, Optional, "As far as the points allow; 1 gives a polyline.", "3"},
          {"closed", Switch, Optional, "Whether it runs on smoothly into its start.", "no"},
          {"knots", Numbers, Optional, "All count + degree + 1 of them; evenly spaced by default."},
          weights},
         runCurve},
        {"bezier",
         "Bezier curve",
         "Curve",
         "",
         "Draws one Bezier curve of any degree.",
         Edit,
         {nameParameter, {"points", Point, Many, "Each control point."}, weights},
         runBezier},
        {"points",
         "Points",
         "Fit",
         "",
         "Makes a set of points to fit to. Import reads them from a file.",
         Edit,
         {nameParameter, {"points", Point, Many, "Each point."}},
         runPoints},
        {"patch",
         "Patch",
         "",
         "",
         "Makes a NURBS surface from control points. Without degrees or knots it is a Bezier "
         "patch.",
         Edit,
         {nameParameter,
          {"count-u", Integer, One, "The number of rows of control points."},
          {"count-v", Integer, One, "The number of points in each row."},
          {"points", Point, Many, "The control points, row by row."},
          {"degree-u", Integer, Optional, "Gives evenly spaced knots, unless knots are given."},
          {"degree-v", Integer, Optional, "The same along the rows."},
          {"knots-u", Numbers, Optional, "The whole knot vector: count + degree + 1 values."},
          {"knots-v", Numbers, Optional, "The same along the rows."},
          weights},
         runPatch},
    };
}

} // namespace selvage
