in vec3 position;
in vec3 normal;
in vec2 curvature;
in vec2 uv;
flat in int face;
flat in vec3 faceColour;

uniform int passes = 2; // A uniform, so that the evaluation is compiled once.

#ifdef READ_BACK
layout(location = 0) out vec4 pointAndFace;
layout(location = 1) out vec4 normalAndSide;
layout(location = 2) out vec4 uvAndCurvature;
#else
out vec4 colour;
#endif

// A flat triangle's parameters put the pixel a little beside its place on the surface. This is the
// step that brings it onto the pixel's ray; none where the ray only grazes, or at a pole.
vec2 stepOntoRay(Jet jet) {
    vec3 ray = towardEye(position);
    vec3 miss = position - texel(face + 1).xyz - jet.value;
    vec3 area = cross(jet.du, jet.dv);
    float facing = dot(area, ray);
    vec2 move = vec2(dot(cross(miss, jet.dv), ray), dot(cross(jet.du, miss), ray)) / facing;
    vec3 overshoot = move.x * (move.x * jet.duu + 2.0 * move.y * jet.duv) + move.y * move.y * jet.dvv;
    bool safe = abs(facing) > 0.15 * length(area) && length(overshoot) < 0.5 * length(miss);
    float pixels = length(cross(miss, ray)) * focalLength / clipOf(position).w;
    return safe && pixels > 0.1 ? move : vec2(0.0);
}

void main() {
    vec2 at = uv;
#if defined(PER_PIXEL) && defined(LOOK_shaded) && !defined(READ_BACK)
    Shape shape = shapeAt(face, at);
#elif defined(PER_PIXEL)
    Jet jet;
    for (int pass = 0; pass < passes; ++pass) {
        jet = jetAt(face, at);
        vec2 move = pass + 1 < passes ? stepOntoRay(jet) : vec2(0.0);
        if (move == vec2(0.0)) {
            break;
        }
        at += move;
    }
    Shape shape = shapeOf(jet, face, at);
#else
    Shape shape = Shape(position, normalize(normal), curvature);
#endif
#ifdef READ_BACK
    pointAndFace = vec4(shape.point, face);
    normalAndSide = vec4(shape.normal, gl_FrontFacing == (texel(face + 1).w > 0.0));
    uvAndCurvature = vec4(at, shape.curvature);
#else
    colour = vec4(look(shape, faceColour, fieldAt(face, at)), 1.0);
#endif
}
