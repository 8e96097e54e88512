#include "core/command/building.h"
#include "core/deform/fairing.h"
#include "core/document/constraints.h"
#include "core/document/joining.h"
#include "core/document/light_options.h"
#include "core/document/nets.h"
#include "core/document/shape_group.h"

namespace selvage {
namespace {

Anchor anchorGiven(const Invocation& call) {
    const Spot spot = onCurveOrSurface(call.document(), call.arguments.get<Spot>("place"));
    requireShapeable(call, spot.object);
    const Entry& entry = call.document().at(spot.object);
    return {
        spot.object,
        call.workspace.shaper->sharesNear(call.document().entries().at(spot.object), spot.point),
        netOf(entry)};
}

Pull pullGiven(const Invocation& call) {
    const Arguments& given = call.arguments;
    Pull pull{.reach = given.optional<double>("reach").value_or(0.5)};
    if (pull.reach == 1) {
        pull.reach = infinity;
    }
    if (given.has("behaviour") || given.has("stiffness-u") || given.has("stiffness-v")) {
        pull.manner = {given.choice("behaviour", Behaviour::KeepShape),
                       Vec2(given.positive("stiffness-u").value_or(1),
                            given.positive("stiffness-v").value_or(1))
                           .normalized()};
    }
    return pull;
}

void runPull(const Invocation& call) {
    const Anchor anchor = anchorGiven(call);
    auto by = call.arguments.get<Vec3>("by");
    if (anchor.net.face() && call.arguments.optional<bool>("normal").value_or(false)) {
        by = by.dot(anchor.normal()) * anchor.normal();
    }
    if (anchor.net.curve() && !locksOn(call.document(), anchor.object).empty()) {
        const Vec3 normal = planeNormalOf(anchor.net.control().points).value_or(Vec3::Zero());
        by -= by.dot(normal) * normal;
    }
    if (by.isZero(0)) {
        return;
    }
    Pull pull = pullGiven(call);
    pull.demands = {{{anchor.site(0)},
                     [to = Vec3(anchor.point() + by)](auto at) { return Miss(at[0].value - to); }}};
    call.workspace.shaper->pull(call.document(), pull);
    requireBuilt(call, anchor.object);
    const double left =
        (netOf(call.document().at(anchor.object)).jetAt(anchor.shares).value - anchor.point() - by)
            .norm();
    if (left > 1e-6 * anchor.net.scale()) {
        call.report.notes.push_back(
            fmt::format("What is held keeps the place {:.3g} mm short", left));
    }
}

/// The line of a light that passes nearest to a place, in shares of the domain, and its nearest
/// corner.
std::pair<std::vector<Vec2>, int> lineNear(const Anchor& anchor, const LightRig& rig, int light) {
    std::pair<std::vector<Vec2>, int> best;
    double least = infinity;
    for (std::vector<Vec2>& line : lightLines(FaceGrid(anchor.net.face(), 48), rig, light)) {
        for (Vec2& uv : line) {
            uv = anchor.net.face()->surface->sharesOf(uv);
        }
        for (int i = 0; i < count(line); ++i) {
            if ((line[i] - anchor.shares).norm() < least) {
                least = (line[i] - anchor.shares).norm();
                best = {line, i};
            }
        }
    }
    if (best.first.empty()) {
        failAt(anchor.point(), "there is no line of that pattern");
    }
    return best;
}

void runPullHighlight(const Invocation& call) {
    const Anchor anchor = anchorGiven(call);
    const FacePtr& face = anchor.net.face();
    if (!face) {
        fail("'{}' is no surface", call.document().at(anchor.object).object.name);
    }
    Construction options = constructionGiven(call, "light-lines");
    settleStage(options, Ingredients(options, call.document(), Stage::Finished));
    const LightRig rig = rigOf(options);
    const int light = rig.lightNearest(face->shapeAt(face->surface->atShares(anchor.shares)));
    const auto [line, grabbed] = lineNear(anchor, rig, light);
    const Vec2 shift = sharesNear(call.document().at(anchor.object),
                                  anchor.point() + call.arguments.get<Vec3>("by")) -
                       anchor.shares;
    if (shift.norm() < 1e-9) {
        return;
    }
    Pull pull = pullGiven(call);
    const Vec2 points(anchor.net.size(U), anchor.net.size(V));
    const auto aim = [&, &corners = line, middle = grabbed](int i) {
        const double away = std::min((corners[i] - corners[middle]).norm() / pull.reach, 1.0);
        const Vec2 place = corners[i] + std::pow(1 - square(away), 3) * shift;
        pull.demands.push_back(
            onLightLine({anchor.object, place.cwiseMax(0).cwiseMin(1), anchor.net}, rig, light));
        return away < 1;
    };
    aim(grabbed);
    for (const int step : {-1, 1}) { // One place for each control point that the line passes.
        for (int i = grabbed, last = grabbed; i >= 0 && i < count(line); i += step) {
            if ((line[i] - line[last]).cwiseProduct(points).lpNorm<Eigen::Infinity>() >= 1) {
                last = i;
                if (!aim(i)) {
                    break;
                }
            }
        }
    }
    call.workspace.shaper->pull(call.document(), pull);
    requireBuilt(call, anchor.object);
}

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

std::vector<Command> shapingCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter by{"by", Position, One, "How far, in mm.", "0,0,0"};
    const Parameter reach{"reach", Share, Optional, "Of the net's width; 1 has no limit.", "0.5"};
    const std::vector<Parameter> fairing{
        {"objects", Object, Many, "Each curve or surface."},
        {"deviation", Number, Optional,
         "The most that it moves, in mm; by default 0.5% of its size."},
        {"border", Choice, Optional, "What is held there. Joins stay as they are.", "g0",
         heldBorderNames},
        {"points", ControlPoint, Any, "Only these move."}};
    std::vector<Parameter> smoothing = fairing;
    smoothing.insert(smoothing.begin() + 1,
                     {"strength", Share, Optional, "How long the waves are that go.", "0.3"});
    return {
        {"pull", "Pull", "Shape", "U",
         "Drags a place of a curve or surface. Constraints and joins hold.", Edit,
         withMannerOptions({{"place", Place, One, "Any place of a curve or surface."},
                            by,
                            reach,
                            {"normal", Switch, Optional, "Keeps to the surface's normal.", "no"}}),
         runPull, true},
        {"pull-highlight", "Pull a highlight line", "Shape", "Shift+U",
         "Drags a line of light over a surface, which changes so that the line runs there.", Edit,
         withRigOptions({{"place", Surface, One, "A line of light."}, by, reach}), runPullHighlight,
         true},
        {"smooth", "Smooth", "Shape", "",
         "Evens out the curvature of curves, surfaces or some of their points.", Edit, smoothing,
         runSmooth},
        {"smooth-highlights", "Smooth highlight lines", "Shape", "",
         "Moves control points so that Higashi's score H is least.", Edit,
         withLightOptions(fairing), runSmoothHighlights},
    };
}

} // namespace selvage
