#include "core/command/building.h"
#include "core/command/recipe_arguments.h"
#include "core/document/constraints.h"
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
    if (anchor.net.face() && call.arguments.isOn("normal")) {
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
        call.document().at(anchor.object).refuse("is no surface");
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

} // namespace

std::vector<Command> shapingCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter by{"by", Position, One, "How far.", "0,0,0"};
    const Parameter reach{"reach", Share, Optional, "Of the net's width; 1 has no limit.", "0.5"};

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

    };
}

} // namespace selvage
