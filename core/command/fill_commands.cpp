#include "core/command/building.h"
#include "core/document/fill_sides.h"
#include "core/document/joining.h"

namespace selvage {
namespace {

void setConstruction(const Arguments& given, Fill& fill) {
    fill.method = given.choice("method", fill.method);
    fill.tolerance = given.positive("tolerance").value_or(fill.tolerance);
    fill.abc.weights = given.choice("weights", fill.abc.weights);
    fill.abc.sharedCorners =
        given.optional<bool>("shared-corners").value_or(fill.abc.sharedCorners);
    for (FillSide& side : fill.sides) {
        if (fill.method == FillMethod::Subdivision) { // The scheme knows no curvature.
            side.style.continuity = std::min(side.style.continuity, Continuity::G1);
        }
    }
}

/// Requires that it is built, and passes on its figures.
void reportFill(const Invocation& call, ObjectId id) {
    requireBuilt(call, id);
    std::ranges::copy(call.document().at(id).figures, std::back_inserter(call.report.figures));
}

void addFill(const Invocation& call, std::vector<FillSide> sides) {
    Fill fill{std::move(sides)};
    for (FillSide& side : fill.sides) {
        side.style.continuity =
            side.stretch
                ? Continuity::G0
                : call.arguments.optional<Continuity>("continuity").value_or(Continuity::G2);
    }
    setConstruction(call.arguments, fill);
    const Object& first = call.document().at(fill.sides[0].neighbour).object;
    const ObjectId id =
        call.document().add({call.arguments.optional<std::string>("name").value_or("fill"),
                             first.group, first.colour, fill});
    reportFill(call, id);
    if (std::ranges::any_of(fill.sides,
                            [](const FillSide& side) { return side.stretch.has_value(); })) {
        joinWhereTheyMeet(call.document(), std::array{id});
    } else if (std::ranges::none_of(call.document().faces().model.edges(), &Edge::free)) {
        orientJoined(call.document(), true);
    }
    call.report.made.push_back(id);
    call.report.notes.push_back(fmt::format("Filled a hole of {} side{} with '{}'",
                                            fill.sides.size(), fill.sides.size() == 1 ? "" : "s",
                                            call.document().at(id).object.name));
}

void runFill(const Invocation& call) {
    std::vector<Vec3> points = call.arguments.all<Vec3>("inner");
    points.insert(points.begin(), call.arguments.get<Vec3>("near"));
    addFill(call, sidesOfHoles(call.document(), points));
}

void runFillSides(const Invocation& call) {
    addFill(call, sidesFromPicks(call.document(), call.arguments.all<Spot>("sides"),
                                 call.arguments.isOn("chain")));
}

void changeFill(const Invocation& call, const std::function<void(Fill&, const Entry&)>& change) {
    const auto id = call.arguments.get<ObjectId>("fill");
    Object object = call.document().at(id).object;
    auto* fill = std::get_if<Fill>(&object.definition);
    if (fill == nullptr) {
        fail("'{}' is a {}, not a fill", object.name, object.type());
    }
    change(*fill, call.document().at(id));
    call.document().put(id, std::move(object));
    reportFill(call, id);
}

void runFillMethod(const Invocation& call) {
    changeFill(call, [&](Fill& fill, const Entry&) { setConstruction(call.arguments, fill); });
}

void runRefineBase(const Invocation& call) {
    changeFill(call, [](Fill& fill, const Entry& entry) {
        if (fill.method != FillMethod::Abc || !entry.face) {
            fail("'{}' has no base to shape: it {}", entry.object.name,
                 entry.face ? "is not made by the ABC method" : "has failed");
        }
        fill.sculpt = entry.sculpt.refined();
    });
}

void runFillThrough(const Invocation& call) {
    changeFill(call, [&](Fill& fill, const Entry& entry) {
        if (entry.object.edition() != latestEdition) {
            fail("'{}' comes from an earlier Selvage; 'update' it first", entry.object.name);
        }
        if (call.arguments.isOn("replace")) {
            fill.guides.clear();
            fill.guidePoints.clear();
        }
        for (const Spot& spot : call.arguments.all<Spot>("guides")) {
            if (spot.object == 0 || call.document().at(spot.object).face) {
                fill.guidePoints.push_back(spot.point);
            } else if (std::ranges::count(fill.guides, spot.object) == 0) {
                fill.guides.push_back(spot.object);
            }
        }
    });
}

void runResetShape(const Invocation& call) {
    changeFill(call, [](Fill& fill, const Entry&) {
        fill.sculpt.reset();
        fill.centre.setZero();
        fill.guides.clear();
        fill.guidePoints.clear();
        for (FillSide& side : fill.sides) {
            side.style = {side.style.continuity};
        }
    });
}

} // namespace

std::vector<Command> fillCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const auto withConstruction = [](std::vector<Parameter> parameters) {
        parameters.insert(
            parameters.end(),
            {{"method", Choice, Optional,
              "An exact ABC-surface, its base alone within a tolerance, or a subdivision surface.",
              "abc", fillMethodNames},
             {"tolerance", Millimetres, Optional,
              "The fitted method's widest gap, and a guide's; 0.01 mm at first.", "0.01"},
             {"weights", Choice, Optional,
              "Local weights suit any border; the paper's two kinds need convex corners.", "local",
              weightsNames},
             {"shared-corners", Switch, Optional,
              "The paper's condition (1.14), which gives a corner one curvature; yes at first.",
              "yes"}});
        return parameters;
    };
    const Parameter continuity{"continuity", Continuity, Optional, "For all sides; g2 by default.",
                               "g2"};
    const Parameter name{"name", Text, Optional,
                         "'fill' by default. A name that is taken gets a number."};
    const Parameter fill{"fill", Object, One, "The fill to change."};
    return {
        {"fill", "Fill", "Surface", "F",
         "Closes a hole with an ABC-surface that follows its neighbours.", Edit,
         withConstruction(
             {{"near", Point, One, "The loop of free edges nearest to this point is filled."},
              continuity,
              name,
              {"inner", Point, Any, "A point near each loop that the fill is to go round."}}),
         runFill},
        {"fill-sides", "Fill from sides", "Surface", "Shift+F",
         "Spans edges and curves that form one or more loops, in any order. Each is used between "
         "the places where it meets the others.",
         Edit,
         withConstruction({{"sides", EdgeOrCurve, Many, "Each edge or curve of the border."},
                           continuity,
                           name,
                           {"chain", Switch, Optional,
                            "Each side takes along the edges that continue it smoothly."}}),
         runFillSides},
        {"fill-through",
         "Guide a fill",
         "Surface",
         "",
         "Makes a fill pass through curves and points inside its border, and follow them.",
         Edit,
         {fill,
          {"guides", Place, Many, "Each curve or set of loose points, or a new point to drag."},
          {"replace", Switch, Optional, "Drops the guides that it has."}},
         runFillThrough},
        {"fill-method", "Set fill method", "", "", "Changes how a fill is constructed.", Edit,
         withConstruction({fill}), runFillMethod},
        {"refine-base",
         "Refine base",
         "",
         "",
         "Gives a fill's base twice the cells each way, for more points to drag.",
         Edit,
         {fill},
         runRefineBase},
        {"reset-shape",
         "Reset shape",
         "",
         "",
         "Takes back a fill's dragged points, guides, refinements, widths and tensions.",
         Edit,
         {fill},
         runResetShape},
    };
}

} // namespace selvage
