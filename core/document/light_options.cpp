#include "core/document/light_options.h"

#include "core/document/targets.h"

namespace selvage {

std::vector<Parameter> withLightOptions(std::vector<Parameter> parameters) {
    using enum Parameter::Type;
    using enum Parameter::Count;
    parameters.insert(
        parameters.end(),
        {{"toward", Direction, Optional, "From the model to the middle light.", "0,0,1"},
         {"tubes", Direction, Optional, "Along the lights.", "x"},
         {"count", Integer, Optional, "Of lights in half a turn.", "24"}});
    return parameters;
}

std::vector<Parameter> withRigOptions(std::vector<Parameter> parameters) {
    using enum Parameter::Type;
    using enum Parameter::Count;
    parameters.push_back(
        {"pattern", Choice, Optional, "The kind of lines.", "highlight", lightPatternNames});
    parameters = withLightOptions(std::move(parameters));
    parameters.insert(
        parameters.end(),
        {{"stage", Position, Optional, "The middle of the lights; by default that of the model."},
         {"stage-radius", Length, Optional, "A third of their distance; by default the model's."},
         {"eye", Position, Optional, "For reflections; by default far off toward the lights."}});
    return parameters;
}

LightRig rigOf(const Construction& construction) {
    const Lights lights{construction.get<Vec3>("toward"), construction.get<Vec3>("tubes"),
                        construction.get<int>("count")};
    LightRig rig{static_cast<LightPattern>(construction.get<int>("pattern")), lights.frame(),
                 lights.count, construction.get<Vec3>("stage", Vec3::Zero()),
                 construction.get<double>("stage-radius", 1.0)};
    if (!(rig.radius > 0)) {
        fail("the stage's radius is {}, but must be positive", rig.radius);
    }
    rig.eye << rig.frame.col(2), 0;
    for (const Vec3& eye : construction.all<Vec3>("eye")) {
        rig.eye = eye.homogeneous();
    }
    return rig;
}

void settleStage(Construction& construction, const Ingredients& given) {
    const Box3 bounds = roughBounds(facesOf(given.document(), {}));
    construction.set("stage", std::vector{construction.get<Vec3>("stage", bounds.center())});
    construction.set("stage-radius",
                     std::vector{construction.get<double>("stage-radius", diagonalOf(bounds) / 2)});
}

} // namespace selvage
