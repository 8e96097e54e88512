#include "core/command/command.h"

#include "core/document/joining.h"
#include "core/shape/holes.h"

namespace selvage {
namespace {

Basis basisFor(const Arguments& arguments, std::string_view direction, int size) {
    if (size < 2) {
        fail("a patch needs at least 2 control points along {}, but has {}", direction, size);
    }
    const auto knots = arguments.optional<std::vector<double>>(fmt::format("knots-{}", direction));
    const int degree = arguments.optional<int>(fmt::format("degree-{}", direction))
                           .value_or(knots ? count(*knots) - size - 1 : size - 1);
    if (degree >= size) {
        fail("degree {} needs more than the {} control points along {}", degree, size, direction);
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
    const auto name = given.get<std::string>("name");
    if (call.document().find(name)) {
        fail("the name '{}' is taken", name);
    }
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

/// A fill that fails when it is made or changed is refused, not kept.
void requireBuilt(Document& document, ObjectId id) {
    document.regenerate();
    if (!document.at(id).error.empty()) {
        fail("{}", document.at(id).error);
    }
}

void runFill(const Invocation& call) {
    const Faces faces = call.document().faces();
    const Continuity continuity =
        call.arguments.optional<Continuity>("continuity").value_or(Continuity::G2);
    Fill fill;
    for (const HoleSide& side : HoleFinder(faces.model).nearest(call.arguments.get<Vec3>("near"))) {
        fill.sides.push_back({faces.owners[side.trim.face], faces.model.trim(side.trim).edge,
                              side.againstTrim, continuity});
    }
    const Object& first = call.document().at(fill.sides[0].neighbour).object;
    const ObjectId id =
        call.document().add({call.arguments.optional<std::string>("name").value_or("fill"),
                             first.group, first.colour, fill});
    requireBuilt(call.document(), id);
    call.report.notes.push_back(fmt::format("Filled a hole of {} side{} with '{}'",
                                            fill.sides.size(), fill.sides.size() == 1 ? "" : "s",
                                            call.document().at(id).object.name));
}

void runContinuity(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("fill");
    Object object = call.document().at(id).object;
    auto* fill = std::get_if<Fill>(&object.definition);
    if (fill == nullptr) {
        fail("'{}' is a {}, not a fill", object.name, object.type());
    }
    const std::optional<int> side = call.arguments.optional<int>("side");
    if (side && (*side < 1 || *side > count(fill->sides))) {
        fail("'{}' has sides 1 to {}, and no side {}", object.name, fill->sides.size(), *side);
    }
    for (int i = 0; i < count(fill->sides); ++i) {
        if (side.value_or(i + 1) == i + 1) {
            fill->sides[i].continuity = call.arguments.get<Continuity>("continuity");
        }
    }
    call.document().put(id, std::move(object));
    requireBuilt(call.document(), id);
}

} // namespace

std::vector<Command> surfaceCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"fill",
         "Fill",
         "Surface",
         "F",
         "Closes a hole with an ABC-surface that follows its neighbours.",
         Edit,
         {{"near", Point, One, "The loop of free edges nearest to this point is filled."},
          {"continuity", Continuity, Optional, "For all sides; g2 by default."},
          {"name", Text, Optional, "'fill' by default. A name that is taken gets a number."}},
         runFill},
        {"continuity",
         "Set continuity",
         "",
         "",
         "Changes how smoothly a fill meets its neighbours.",
         Edit,
         {{"fill", Object, One, "The fill to change."},
          {"continuity", Continuity, One, "The new continuity."},
          {"side", Integer, Optional, "One side, counted from 1; by default all."}},
         runContinuity},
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
