#include "core/base/text.h"
#include "core/command/building.h"
#include "core/document/joining.h"
#include "core/document/matching.h"
#include "core/document/torn_joins.h"

namespace selvage {
namespace {

void runMatch(const Invocation& call) {
    const Arguments& given = call.arguments;
    const Faces before = call.document().faces();
    const ObjectId id = addMatch(call.document(), given.get<Spot>("edge"), given.get<Spot>("to"),
                                 {given.optional<Continuity>("continuity").value_or(Continuity::G2),
                                  given.positive("width")},
                                 given.isOn("whole-edges"));
    requireBuilt(call, id);
    reportOpenedJoins(call, partTornJoins(call.document(), before));
    orientJoined(call.document(), true);
    const Entry& entry = call.document().at(id);
    call.report.notes.push_back(
        fmt::format("Matched '{}', which moved by {:.3g} mm", entry.object.name, entry.moved));
}

void runMatchRows(const Invocation& call) {
    const Faces before = call.document().faces();
    const auto edge = call.arguments.get<Spot>("edge");
    const auto to = call.arguments.get<Spot>("to");
    const ObjectId id = addRowMatch(call.document(), edge, to,
                                    call.arguments.choice("continuity", RowContinuity::C1));
    requireBuilt(call, id);
    reportOpenedJoins(call, partTornJoins(call.document(), before));
    joinWhereTheyMeet(call.document(), std::array{id});
}

void runJoinAtIntersection(const Invocation& call) {
    const std::array parts{onSurface(call.document(), call.arguments.get<Spot>("first")),
                           onSurface(call.document(), call.arguments.get<Spot>("second"))};
    addCrossing(call.document(), parts, call.arguments.positive("width"),
                call.arguments.positive("tolerance").value_or(Crossing().tolerance));
    for (const Spot& part : parts) {
        requireBuilt(call, part.object);
    }
    orientJoined(call.document(), true);
    const Entry& first = call.document().at(parts[0].object);
    const Entry& second = call.document().at(parts[1].object);
    call.report.notes.push_back(
        fmt::format("Joined at their intersection: '{}' moved by {:.2g} mm, '{}' by {:.2g} mm",
                    first.object.name, first.moved, second.object.name, second.moved));
}

/// Counted from 0; nothing stands for all.
std::optional<int> chosenSide(const Invocation& call, const Object& object) {
    const int sides = count(object.sides());
    if (sides == 0) {
        fail("'{}' is a {}, not a fill or a matched surface", object.name, object.type());
    }
    const std::optional<int> side = call.arguments.optional<int>("side");
    if (side && (*side < 1 || *side > sides)) {
        fail("'{}' has sides 1 to {}, and no side {}", object.name, sides, *side);
    }
    return side ? std::optional(*side - 1) : std::nullopt;
}

void changeSides(const Invocation& call, ObjectId id, const std::function<void(Side&)>& change) {
    Object object = call.document().at(id).object;
    const std::optional<int> chosen = chosenSide(call, object);
    const std::vector<Side*> sides = object.sides();
    for (int i = 0; i < count(sides); ++i) {
        if (chosen.value_or(i) == i) {
            change(*sides[i]);
        }
    }
    const Faces before = call.document().faces();
    call.document().put(id, std::move(object));
    yieldAtSmoothCrossings(call.document(), id);
    requireBuilt(call, id);
    reportOpenedJoins(call, partTornJoins(call.document(), before));
}

void runContinuity(const Invocation& call) {
    const Document& document = call.document();
    const auto continuity = call.arguments.get<Continuity>("continuity");
    changeSides(call, call.arguments.get<ObjectId>("fill"), [&](Side& side) {
        if (document.contains(side.neighbour) && continuity > Continuity::G0 &&
            !document.at(side.neighbour).curves.empty()) {
            call.report.notes.push_back(
                fmt::format("'{}' is a curve, with no tangent plane to follow; drag the points of "
                            "the ribbon along it instead",
                            document.at(side.neighbour).object.name));
        } else {
            side.style.continuity = continuity;
        }
    });
}

void runBlendSide(const Invocation& call) {
    const std::optional<double> width = call.arguments.optional<double>("width");
    const std::optional<double> tension = call.arguments.optional<double>("tension");
    if (tension && !(*tension >= leastTension && *tension <= mostTension)) {
        fail("the tension is {}, but must be from {} to {}", *tension, leastTension, mostTension);
    }
    changeSides(call, call.arguments.get<ObjectId>("object"), [&](Side& side) {
        if (width) {
            side.style.width = *width == 0 ? std::nullopt : call.arguments.positive("width");
        }
        side.style.tension = tension.value_or(side.style.tension);
    });
}

void runRelease(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("surface");
    const Faces before = call.document().faces();
    const Object& object = call.document().at(id).object;
    releaseSides(call.document(), id,
                 !object.finish.rows.empty() && !call.arguments.has("side")
                     ? std::nullopt
                     : chosenSide(call, object));
    partTornJoins(call.document(), before);
}

void runUpdate(const Invocation& call) {
    std::vector<ObjectId> ids = call.arguments.all<ObjectId>("objects");
    if (ids.empty()) {
        ids.assign(call.document().derived().begin(), call.document().derived().end());
    }
    Document& document = call.document();
    std::erase_if(ids,
                  [&](ObjectId id) { return document.at(id).object.edition() == latestEdition; });
    std::vector<ObjectId> sound;
    for (const ObjectId id : ids) {
        if (document.at(id).error.empty()) {
            sound.push_back(id);
        }
        Object object = document.at(id).object;
        object.update();
        document.put(id, std::move(object));
    }
    for (const ObjectId id : sound) {
        withContext(document.nameOf(id), [&] { requireBuilt(call, id); });
    }
    call.report.notes.push_back(ids.empty() ? "There is nothing to update"
                                            : "Updated " + counted(count(ids), "surface"));
}

} // namespace

std::vector<Command> sideCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter side{"side", Integer, Optional, "One side, counted from 1; by default all."};
    const Parameter width{"width", Length, Optional, "Of the band that may change."};
    return {
        {"match",
         "Match",
         "Surface",
         "M",
         "Brings a free edge of a surface to a neighbour's, and keeps it there. The surface "
         "changes "
         "only in a band along that edge.",
         Edit,
         {{"edge", Edge, One, "The edge that is to move."},
          {"to", Edge, One, "The edge that it is to meet."},
          {"continuity", Continuity, Optional, "g2 by default.", "g2"},
          width,
          {"whole-edges", Switch, Optional,
           "Matches end to end, even where one edge runs on well beyond the other."}},
         runMatch},
        {"match-rows",
         "Match rows",
         "Surface",
         "",
         "Joins a natural edge to a neighbour's by moving control rows, and keeps it so. It takes "
         "the neighbour's knots. Triangles join with c0 or c1.",
         Edit,
         {{"edge", Edge, One, "The edge that is to move."},
          {"to", Edge, One, "The edge that it is to meet."},
          {"continuity", Choice, Optional, "c1 by default.", "c1", rowContinuityNames}},
         runMatchRows},
        {"join-at-intersection",
         "Join at intersection",
         "Surface",
         "J",
         "Makes two surfaces that cross trim each other and share one curve exactly.",
         Edit,
         {{"first", Surface, One, "The part of one surface that is to stay."},
          {"second", Surface, One, "The part of the other surface that is to stay."},
          width,
          {"tolerance", Millimetres, Optional,
           "Between the shared curve and the true intersection.", "0.0001"}},
         runJoinAtIntersection},
        {"release",
         "Release",
         "",
         "",
         "Takes back a surface's matches, by ABC or by rows, and its joins at intersections.",
         Edit,
         {{"surface", Object, One, "A matched surface."}, side},
         runRelease},
        {"continuity",
         "Set continuity",
         "",
         "",
         "Changes how smoothly a fill or a matched surface meets its neighbours.",
         Edit,
         {{"fill", Object, One, "The fill or matched surface to change."},
          {"continuity", Continuity, One, "The new continuity."},
          side},
         runContinuity},
        {"side-shape",
         "Shape a side",
         "",
         "",
         "Sets the blend's width and the tension along sides. The border holds.",
         Edit,
         {{"object", Object, One, "A fill or a matched surface."},
          side,
          {"width", Millimetres, Optional, "Of the blend; 0 for the default."},
          {"tension", Number, Optional,
           "From 0.2 to 5. Above 1, a G1 or G2 side keeps its neighbour's direction longer."}},
         runBlendSide},
        {"update",
         "Update old joins",
         "Edit",
         "",
         "Builds the fills, matches and blends of a design from an earlier Selvage in today's "
         "fairer way. Until then they keep their shape.",
         Edit,
         {{"objects", Object, Any, "Those to update; by default all."}},
         runUpdate},
    };
}

} // namespace selvage
