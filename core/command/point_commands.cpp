#include "core/command/building.h"
#include "core/document/point_motion.h"
#include "core/document/shape_group.h"

namespace selvage {
namespace {

std::set<PointRef> pointsGiven(const Invocation& call) {
    const std::vector<PointRef> given = call.arguments.all<PointRef>("points");
    return {given.begin(), given.end()};
}

void displacePoints(const Invocation& call, const OffsetRule& rule) {
    const double falloff = call.arguments.optional<double>("falloff").value_or(0);
    if (falloff < 0) {
        fail("the falloff is {}, but must not be negative", falloff);
    }
    PointOffsets offsets = offsetsAround(call.document(), pointsGiven(call), rule, falloff,
                                         call.arguments.isOn("alone"));
    const bool stopped = restrainMove(call.document(), offsets);
    if (offsets.empty() || stopped) {
        call.report.notes.emplace_back(offsets.empty() ? "Those points are frozen"
                                                       : "A shape lock has stopped the move");
    }
    reportOpenedJoins(call, moveControlPoints(call.document(), offsets));
}

void runMovePoints(const Invocation& call) {
    displacePoints(call,
                   [by = call.arguments.get<Vec3>("by")](PointRef, const Vec3&) { return by; });
}

void runPushPoints(const Invocation& call) {
    const auto by = call.arguments.get<double>("by");
    const NetWay way = call.arguments.choice("along", NetWay::Normal);
    displacePoints(call, [&](PointRef point, const Vec3&) -> Vec3 {
        return by * wayAt(call.document(), point, way, by < 0);
    });
}

template <Motion (*MotionGiven)(const Invocation&)>
void runTransformPoints(const Invocation& call) {
    displacePoints(call, [motion = MotionGiven(call)](PointRef, const Vec3& place) -> Vec3 {
        return motion * place - place;
    });
}

void runSlidePoints(const Invocation& call) {
    const auto by = call.arguments.get<std::vector<double>>("by");
    if (by.size() != 2) {
        fail("the offset has {} numbers; write it as u,v", by.size());
    }
    reportOpenedJoins(call, slideControlPoints(call.document(), pointsGiven(call), {by[0], by[1]}));
}

} // namespace

std::vector<Command> pointCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter points{
        "points", ControlPoint, Many,
        "Indices count from 0, along u first. A curve takes one, and a fill's free ribbon is "
        "name[side2,0]."};
    const Parameter alone{"alone", Switch, Optional, "Leaves coincident points where they are."};
    const Parameter falloff{"falloff", Length, Optional,
                            "The object's other points within this distance follow, ever less."};
    const Parameter centre{"centre", Point, One, "The point that stays."};
    return {
        {"move-points",
         "Move points",
         "",
         "",
         "Moves control points, and with them the coincident points of the same and of joined "
         "surfaces. Fills follow; any other join that opens becomes two free edges.",
         Edit,
         {{"by", Point, One, "The offset."}, points, alone, falloff},
         runMovePoints},
        {"push-points",
         "Push points",
         "",
         "",
         "Moves each control point along its own normal, or along its control polygon.",
         Edit,
         {{"by", Length, One, "The distance."},
          points,
          {"along", Choice, Optional, "The direction.", "normal", netWayNames},
          alone,
          falloff},
         runPushPoints},
        {"rotate-points",
         "Rotate points",
         "",
         "",
         "Turns control points about an axis.",
         Edit,
         {centre,
          {"angle", Number, One, "In degrees, counter-clockwise."},
          points,
          {"normal", Direction, Optional, "The axis.", "z"},
          alone,
          falloff},
         runTransformPoints<rotationGiven>},
        {"scale-points",
         "Scale points",
         "",
         "",
         "Spreads control points, or gathers them.",
         Edit,
         {centre,
          {"factor", Number, One, "A positive number."},
          points,
          {"along", Direction, Optional, "Only in this direction."},
          alone,
          falloff},
         runTransformPoints<scalingGiven>},
        {"slide-points",
         "Slide points",
         "",
         "",
         "Moves points of curves on surfaces within the domain.",
         Edit,
         {{"by", Numbers, One, "The offset u,v, in shares of the domain."},
          {"points", ControlPoint, Many, "The points."}},
         runSlidePoints},
    };
}

} // namespace selvage
