#include "core/base/placed_error.h"
#include "core/command/building.h"
#include "core/command/spline_arguments.h"
#include "core/document/joining.h"
#include "core/document/spline_edits.h"
#include "core/spline/polyline.h"

#include <fmt/format.h>

namespace selvage {
namespace {

void runSplit(const Invocation& call) {
    const auto [id, at] = placeGiven(call);
    if (const std::optional<BezierTriangle>& triangle = call.document().at(id).triangle) {
        const Vec3 point = triangle->barycentricAt(at);
        std::vector<std::array<Vec3, 3>> parts;
        for (int side = 0; side < 3; ++side) {
            if (point[(side + 2) % 3] > 1e-6) {
                parts.push_back({Vec3::Unit(side), Vec3::Unit((side + 1) % 3), point});
            }
        }
        return finishNew(call, splitTriangle(call.document(), id, parts));
    }
    const Direction direction = directionGiven(call, U).value_or(U);
    const std::array parts{id, splitAtParameter(call.document(), id, direction, at[direction])};
    finishNew(call, parts);
}

void runSubdivide(const Invocation& call) {
    const auto middle = [](int side) -> Vec3 {
        return (Vec3::Unit(side % 3) + Vec3::Unit((side + 1) % 3)) / 2;
    };
    std::vector<std::array<Vec3, 3>> parts{{middle(0), middle(1), middle(2)}};
    for (int corner = 0; corner < 3; ++corner) {
        parts.push_back({Vec3::Unit(corner), middle(corner), middle(corner + 2)});
    }
    for (const ObjectId id : objectSet(call)) {
        finishNew(call, splitTriangle(call.document(), id, parts));
    }
}

void runMerge(const Invocation& call) {
    const ObjectId first = onSurface(call.document(), call.arguments.get<Spot>("first")).object;
    mergePatches(call.document(), first,
                 onSurface(call.document(), call.arguments.get<Spot>("second")).object);
    finishNew(call, std::array{first});
}

void runReverse(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        for (const Direction d : {U, V}) {
            if (call.document().at(id).object.givenCurve()
                    ? d == U
                    : directionGiven(call, U).value_or(d) == d) {
                reverseParameter(call.document(), id, d);
            }
        }
    }
}

void runFlip(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        const Entry& entry = call.document().at(id);
        if (!entry.source) {
            entry.refuse("is no surface");
        }
        call.document().put(id, withNormalFlipped(entry.object));
    }
}

void runDeBoor(const Invocation& call) {
    const NurbsCurve3& curve = *call.document().at(call.arguments.get<ObjectId>("curve")).curves[0];
    const auto t = call.arguments.get<double>("at");
    if (curve.domain().clamp(t) != t) {
        fail("the parameter {:g} lies outside the domain, {:g} to {:g}", t, curve.domain().from,
             curve.domain().to);
    }
    for (const std::vector<Vec3>& level : deBoorLevels(curve, t)) {
        std::vector<std::string> words(level.size());
        std::ranges::transform(level, words.begin(), placeText);
        call.report.notes.push_back(fmt::format("{}", fmt::join(words, " ")));
    }
}

} // namespace

std::vector<Command> splineCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    return {
        {"split",
         "Split",
         "Modify",
         "",
         "Cuts a curve at a point, a surface along a parameter line, or a triangle in three.",
         Edit,
         {splinePlace, splineAt, directionOption("u", 2)},
         runSplit},
        {"subdivide",
         "Subdivide triangles",
         "Modify",
         "",
         "Cuts Bezier triangles in four.",
         Edit,
         {{"objects", Object, Many, "Each triangle."}},
         runSubdivide},
        {"merge",
         "Merge patches",
         "Modify",
         "",
         "Makes one patch of two whole ones that share a natural edge.",
         Edit,
         {{"first", Surface, One, "The patch that is to grow."},
          {"second", Surface, One, "The other patch."}},
         runMerge},
        {"reverse",
         "Reverse",
         "Modify",
         "",
         "Turns a parameter round. A surface keeps its normal.",
         Edit,
         {splines, directionOption("u", 3)},
         runReverse},
        {"flip",
         "Flip normal",
         "Modify",
         "",
         "Turns surfaces inside out.",
         Edit,
         {{"objects", Object, Many, "Each surface."}},
         runFlip},
        {"de-boor",
         "De Boor's construction",
         "",
         "",
         "Lists the points of the construction, one level to a line.",
         Edit,
         {{"curve", Curve, One, "The curve."}, {"at", Number, One, "The parameter."}},
         runDeBoor},
    };
}

} // namespace selvage
