// The colour of a point in each display mode. MODE is a value of DisplayMode.

uniform mat3 viewAxes; // Right, up and back.
uniform vec4 stage;    // The centre and radius of the model.
uniform vec2 curvatureRange;
uniform vec3 ramp[9];

const float pi = 3.14159265;
const float stripesPerHalfTurn = 14.0;

// The share of a pixel that stripes of the given width, repeating at each whole phase, cover.
float stripes(float phase, float width) {
    float footprint = max(length(vec2(dFdx(phase), dFdy(phase))), 1e-4);
    vec2 ends = fract(phase) + vec2(-0.6, 0.6) * footprint;
    vec2 covered = floor(ends) * width + min(fract(ends), width);
    return (covered.y - covered.x) / (1.2 * footprint);
}

// Lit from lamps that travel with the camera. `facing` is the normal on the viewer's side.
vec3 shaded(vec3 colour, vec3 facing, vec3 toEye) {
    vec3 key = viewAxes * vec3(-0.36, 0.57, 0.74);
    vec3 fill = viewAxes * vec3(0.8, -0.2, 0.56);
    float diffuse = 0.26 + 0.62 * max(dot(facing, key), 0.0) + 0.2 * max(dot(facing, fill), 0.0);
    float gleam = max(dot(facing, normalize(key + toEye)), 0.0);
    return colour * diffuse + 0.22 * gleam / (40.0 - 39.0 * gleam) * gleam * gleam;
}

vec3 fromRamp(float value) {
    float place = 8.0 * clamp((value - curvatureRange.x) / (curvatureRange.y - curvatureRange.x), 0.0, 1.0);
    vec3 colour = ramp[0];
    for (int i = 1; i < 9; ++i) {
        colour = mix(colour, ramp[i], clamp(place - float(i - 1), 0.0, 1.0));
    }
    return colour;
}

vec3 look(Shape shape, vec3 colour) {
    vec3 toEye = towardEye(shape.point);
    float towardViewer = dot(shape.normal, toEye);
    vec3 facing = towardViewer < 0.0 ? -shape.normal : shape.normal;
#if MODE == 0
    return shaded(colour, facing, toEye);
#elif MODE == 1
    // Rings of light round the viewer's up direction, mirrored in the surface.
    float height = dot(reflect(-toEye, facing), viewAxes[1]);
    float dark = stripes(asin(clamp(height, -1.0, 1.0)) * stripesPerHalfTurn / pi + 0.25, 0.5);
    return mix(vec3(0.93), vec3(0.05), dark) * (0.8 + 0.2 * abs(towardViewer));
#elif MODE == 2
    // Where the normal's line meets one of a row of light tubes that lie along x above the model.
    float rise = stage.z + 2.0 * stage.w - shape.point.z;
    float upward = shape.normal.z + (shape.normal.z < 0.0 ? -1e-6 : 1e-6);
    float across = shape.point.y - stage.y + rise * shape.normal.y / upward;
    float lit = stripes(8.0 * across / stage.w, 0.22);
    return mix(shaded(0.38 * colour, facing, toEye), vec3(1.0, 0.98, 0.9), lit);
#elif MODE == 3
    float angle = acos(clamp(dot(shape.normal, vec3(0.36, -0.48, 0.8)), -1.0, 1.0));
    return mix(shaded(colour, facing, toEye), vec3(0.08), stripes(3.0 * stripesPerHalfTurn * angle / pi, 0.3));
#else
    return fromRamp(MODE == 4 ? shape.curvature.y : shape.curvature.x) * (0.88 + 0.12 * abs(towardViewer));
#endif
}
