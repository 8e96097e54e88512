#include "core/command/command.h"

#include "core/document/joining.h"
#include "core/document/matching.h"

namespace selvage {
namespace {

std::string newName(const Invocation& call) {
    auto name = call.arguments.get<std::string>("name");
    if (call.document().find(name)) {
        fail("the name '{}' is taken", name);
    }
    return name;
}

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

void runPatch(const Invocation& call) {
    const Arguments& given = call.arguments;
    const int rows = given.get<int>("count-u");
    const int columns = given.get<int>("count-v");
    ControlPoints<3> control{
        given.all<Vec3>("points"),
        given.optional<std::vector<double>>("weights").value_or(std::vector<double>())};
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

void runSew(const Invocation& call) {
    const double tolerance =
        joinSurfaces(call.document(), call.arguments.optional<double>("tolerance"));
    call.document().regenerate();
    call.report.notes.push_back(fmt::format("Sewn within {:.3g} mm: {} free edges are left",
                                            tolerance,
                                            call.document().faces().model.freeEdgeCount()));
}

void runCurve(const Invocation& call) {
    const Arguments& given = call.arguments;
    ControlPoints<3> control{
        given.all<Vec3>("points"),
        given.optional<std::vector<double>>("weights").value_or(std::vector<double>())};
    Basis basis = basisFor(given, "", count(control.points));
    const Object curve{
        .name = newName(call),
        .definition = std::make_shared<const NurbsCurve3>(std::move(basis), std::move(control))};
    if (!(curve.size() > 0)) {
        fail("the curve has no length");
    }
    call.document().add(curve);
}

void runTrim(const Invocation& call) {
    const Object& curve = call.document().at(call.arguments.get<ObjectId>("curve")).object;
    trimByCurve(call.document(), onSurface(call.document(), call.arguments.get<Spot>("keep")),
                *std::get<CurvePtr>(curve.definition), call.arguments.get<Vec3>("along"));
}

} // namespace

std::vector<Command> surfaceCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"trim",
         "Trim",
         "Surface",
         "",
         "Cuts a surface where a curve, seen along a direction, passes over it.",
         Edit,
         {{"curve", Curve, One, "The curve to cut with."},
          {"keep", Surface, One, "The part of the surface that is to stay."},
          {"along", Direction, One, "The direction of the cut."}},
         runTrim},
        {"curve",
         "Curve",
         "",
         "",
         "Makes a NURBS curve from control points. Without a degree or knots it is a Bezier curve.",
         Edit,
         {{"name", Text, One, "A name that no other object has."},
          {"points", Point, Many, "The control points."},
          {"degree", Integer, Optional, "Gives evenly spaced knots, unless knots are given."},
          {"knots", Numbers, Optional, "The whole knot vector: count + degree + 1 values."},
          {"weights", Numbers, Optional, "One positive weight for each point."}},
         runCurve},
        {"sew",
         "Sew",
         "Surface",
         "",
         "Joins free edges that lie close together. No surface moves.",
         Edit,
         {{"tolerance", Number, Optional, "The widest gap in mm that is sewn."}},
         runSew},
        {"patch",
         "Patch",
         "",
         "",
         "Makes a NURBS surface from control points. Without degrees or knots it is a Bezier "
         "patch.",
         Edit,
         {{"name", Text, One, "A name that no other object has."},
          {"count-u", Integer, One, "The number of rows of control points."},
          {"count-v", Integer, One, "The number of points in each row."},
          {"points", Point, Many, "The control points, row by row."},
          {"degree-u", Integer, Optional, "Gives evenly spaced knots, unless knots are given."},
          {"degree-v", Integer, Optional, "The same along the rows."},
          {"knots-u", Numbers, Optional, "The whole knot vector: count + degree + 1 values."},
          {"knots-v", Numbers, Optional, "The same along the rows."},
          {"weights", Numbers, Optional, "One positive weight for each point."}},
         runPatch},
    };
}

} // namespace selvage
