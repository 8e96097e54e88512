#include "core/command/building.h"
#include "core/document/transforming.h"

namespace selvage {
namespace {

Vec3 offsetGiven(const Invocation& call) {
    return call.arguments.get<Vec3>("to") - call.arguments.get<Vec3>("from");
}

void transformGiven(const Invocation& call, const Motion& motion) {
    reshaping(call, [&] { transformObjects(call.document(), objectSet(call), motion); });
}

void runMove(const Invocation& call) {
    transformGiven(call, Motion(Eigen::Translation3d(offsetGiven(call))));
}

void runRotate(const Invocation& call) {
    transformGiven(call, rotationGiven(call));
}

void runScale(const Invocation& call) {
    transformGiven(call, scalingGiven(call));
}

void runCopy(const Invocation& call) {
    finishNew(call, copyObjects(call.document(), objectSet(call), offsetGiven(call)));
}

Motion aboutCentre(const Invocation& call, const Mat3& linear) {
    const auto centre = call.arguments.get<Vec3>("centre");
    Motion motion = Motion::Identity();
    motion.affine() << linear, centre - linear * centre;
    return motion;
}

} // namespace

Motion rotationGiven(const Invocation& call) {
    const Vec3 axis = call.arguments.optional<Vec3>("normal").value_or(Vec3::UnitZ()).normalized();
    return aboutCentre(
        call,
        Eigen::AngleAxisd(radians(call.arguments.get<double>("angle")), axis).toRotationMatrix());
}

Motion scalingGiven(const Invocation& call) {
    const double factor = call.arguments.positive("factor").value_or(1);
    if (const std::optional<Vec3> along = call.arguments.optional<Vec3>("along")) {
        return aboutCentre(call, Mat3::Identity() + (factor - 1) * along->normalized() *
                                                        along->normalized().transpose());
    }
    return aboutCentre(call, factor * Mat3::Identity());
}

std::vector<Command> transformCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter objects{"objects", Object, Many, "Each object."};
    const Parameter from{"from", Point, One, "The point to move from."};
    const Parameter to{"to", Point, One, "The point to move to."};
    const Parameter centre{"centre", Point, One, "The point that stays."};
    return {
        {"move",
         "Move",
         "Transform",
         "G",
         "Moves objects. What is made from them follows.",
         Edit,
         {from, to, objects},
         runMove},
        {"rotate",
         "Rotate",
         "Transform",
         "R",
         "Turns objects about an axis.",
         Edit,
         {centre,
          {"angle", Number, One, "In degrees, counter-clockwise.", "90"},
          objects,
          {"normal", Direction, Optional, "The axis.", "z"}},
         runRotate},
        {"scale",
         "Scale",
         "Transform",
         "S",
         "Makes objects larger or smaller.",
         Edit,
         {centre,
          {"factor", Number, One, "A positive number.", "2"},
          objects,
          {"along", Direction, Optional, "Only in this direction."}},
         runScale},
        {"copy",
         "Copy",
         "Transform",
         "",
         "Copies objects. A copy of a derived object follows it until it is detached.",
         Edit,
         {from, to, objects},
         runCopy},
    };
}

} // namespace selvage
