#include "core/analysis/line_bending.h"
#include "core/command/building.h"
#include "core/construct/curves.h"
#include "core/deform/fairing.h"
#include "core/document/light_options.h"
#include "core/document/nets.h"
#include "core/document/shape_group.h"

namespace selvage {
namespace {

constexpr std::array<std::string_view, 4> heldBorderNames{"g0", "g1", "g2", "none"};

Leeway leewayOf(const Invocation& call, ObjectId id, const Net& net) {
    const std::vector<PointRef> chosen = call.arguments.all<PointRef>("points");
    const bool some = std::ranges::count(chosen, id, &PointRef::object) > 0;
    Leeway leeway{std::vector<bool>(net.control().points.size(), some),
                  call.arguments.positive("deviation").value_or(0.005 * net.scale())};
    for (const PointRef point : chosen) {
        if (point.object == id && point.index < count(leeway.held)) {
            leeway.held[point.index] = false;
        }
    }
    const auto hold = [&](const auto& points) {
        for (const int point : points) {
            leeway.held[point] = true;
        }
    };
    hold(frozenPoints(call.document(), id));
    const int order = call.arguments.choice("border", 0);
    if (order <= 2 && net.curve() && !isClosed(*net.curve())) {
        hold(net.pointsActingOn(std::array{Vec2(0, 0), Vec2(1, 0)}, order));
    }
    for (const Loop& loop : order <= 2 && net.face() ? net.face()->loops : std::vector<Loop>()) {
        for (const Trim& trim : loop) {
            hold(net.pointsActingOn(placesAlong(*net.face(), trim), order));
        }
    }
    for (const auto& [members, trims, continuity] : groupAround(call.document(), {id}).seams) {
        for (const int side : {0, 1}) {
            if (members[side] == 0) {
                hold(net.pointsActingOn(placesAlong(*net.face(), trims[side]),
                                        static_cast<int>(continuity)));
            }
        }
    }
    if (std::ranges::count(leeway.held, false) == 0) {
        fail("every control point of '{}' is held; refine it, or hold less",
             call.document().at(id).object.name);
    }
    return leeway;
}

/// Returns how far the shapes have moved at most.
double fairEach(const Invocation& call,
                const std::function<Triples(const Net&, const Leeway&)>& fair) {
    double moved = 0;
    for (const ObjectId id : objectSet(call)) {
        requireShapeable(call, id);
        const Net net = netOf(call.document().at(id));
        Triples displacement = fair(net, leewayOf(call, id, net));
        if (net.curve()) {
            displacement *= allowedShare(*net.curve(), locksOn(call.document(), id),
                                         net.displaced(displacement).control().points);
        }
        call.document().put(id, withNetDisplaced(call.document().at(id), displacement));
        requireBuilt(call, id);
        moved = std::max(moved, net.largestMove(displacement));
    }
    return moved;
}

void runSmooth(const Invocation& call) {
    const double moved = fairEach(call, [&](const Net& net, const Leeway& leeway) {
        return smoothed(net, leeway, call.arguments.optional<double>("strength").value_or(0.3));
    });
    call.report.figures.push_back({"deviation", moved, "mm"});
}

void runSmoothHighlights(const Invocation& call) {
    const Lights lights = lightsGiven(call);
    const auto score = [&] {
        return silhouetteBending(facesOf(call.document(), objectSet(call)), lights).score();
    };
    const double before = score();
    const double moved = fairEach(call, [&](const Net& net, const Leeway& leeway) {
        if (!net.face() || net.isBlended()) {
            fail("highlight lines can be smoothed on ordinary surfaces only");
        }
        return withSmoothHighlights(net, leeway, lights, call.progress);
    });
    call.report.figures = {{"score_before", before, "/mm\u00B2"},
                           {"score", score(), "/mm\u00B2"},
                           {"deviation", moved, "mm"}};
}

} // namespace

std::vector<Command> fairingCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const std::vector<Parameter> fairing{{"objects", Object, Many, "Each curve or surface."},
                                         {"deviation", Millimetres, Optional,
                                          "The most that it moves; by default 0.5% of its size."},
                                         {"border", Choice, Optional,
                                          "What is held there. Joins stay as they are.", "g0",
                                          heldBorderNames},
                                         {"points", ControlPoint, Any, "Only these move."}};
    std::vector<Parameter> smoothing = fairing;
    smoothing.insert(smoothing.begin() + 1,
                     {"strength", Share, Optional, "How long the waves are that go.", "0.3"});
    return {
        {"smooth", "Smooth", "Shape", "",
         "Evens out the curvature of curves, surfaces or some of their points.", Edit, smoothing,
         runSmooth},
        {"smooth-highlights", "Smooth highlight lines", "Shape", "",
         "Moves control points so that Higashi's score H is least.", Edit,
         withLightOptions(fairing), runSmoothHighlights},
    };
}

} // namespace selvage
