// The colour of a point in each display mode, which LOOK_ and its name choose.

uniform mat3 viewAxes; // Right, up and back.
uniform vec2 range;    // Of the ramp.
uniform vec3 ramp[9];
uniform vec3 classes[4]; // As `classColours`.
uniform vec4 pull;       // With the sine of the draft that is needed.
uniform vec2 cutter;     // Its radius and its slack.

// A face's field, and 1; or zeros if it has none.
vec2 fieldAt(int face, vec2 uv) {
#if defined(LOOK_cutter) || defined(LOOK_deviation)
    ivec2 field = ivec2(texel(face + 3).xy);
    if (field.x != 0) {
        vec4 grid = texel(field.x);
        vec2 place = clamp((uv - grid.xy) * grid.zw, 0.0, float(field.y) - 1.001);
        int at = field.x + 1 + int(place.x) * field.y + int(place.y);
        vec2 rows = mix(vec2(texel(at).x, texel(at + field.y).x),
                        vec2(texel(at + 1).x, texel(at + field.y + 1).x), fract(place.y));
        return vec2(mix(rows.x, rows.y, fract(place.x)), 1.0);
    }
#endif
    return vec2(0.0);
}

// The share of a pixel in which a value is positive.
float above(float value) {
    return clamp(0.5 + value / max(fwidth(value), 1e-6), 0.0, 1.0);
}

// Lit from lamps that travel with the camera. `facing` is the normal on the viewer's side.
vec3 shaded(vec3 colour, vec3 facing, vec3 toEye) {
    vec3 key = viewAxes * vec3(-0.36, 0.57, 0.74);
    vec3 fill = viewAxes * vec3(0.8, -0.2, 0.56);
    float diffuse = 0.26 + 0.62 * max(dot(facing, key), 0.0) + 0.2 * max(dot(facing, fill), 0.0);
    float gleam = max(dot(facing, normalize(key + toEye)), 0.0);
    return colour * diffuse + 0.22 * gleam / (40.0 - 39.0 * gleam) * gleam * gleam;
}

vec3 fromRamp(float value, vec2 ends) {
    float place = 8.0 * clamp((value - ends.x) / (ends.y - ends.x), 0.0, 1.0);
    vec3 colour = ramp[0];
    for (int i = 1; i < 9; ++i) {
        colour = mix(colour, ramp[i], clamp(place - float(i - 1), 0.0, 1.0));
    }
    return colour;
}

vec3 curvatureColour(vec2 curvature) {
    vec2 principal = curvature.x + vec2(curvature.y, -curvature.y);
#if defined(LOOK_gaussian)
    return fromRamp(principal.x * principal.y, range);
#elif defined(LOOK_largest)
    return fromRamp(principal.x, range);
#elif defined(LOOK_smallest)
    return fromRamp(principal.y, range);
#elif defined(LOOK_radius)
    return fromRamp(-log(abs(curvature.x) + curvature.y + 1e-30), log(range));
#else
    return fromRamp(curvature.x, range);
#endif
}

vec3 look(Shape shape, vec3 colour, vec2 field) {
    vec3 toEye = towardEye(shape.point);
    float towardViewer = dot(shape.normal, toEye);
    vec3 facing = towardViewer < 0.0 ? -shape.normal : shape.normal;
    vec3 normal = shape.normal * lightFrame;
    vec3 mirrored = reflect(-toEye, facing) * lightFrame;
    vec3 neutral = mix(colour, vec3(0.75), 0.7); // Lines must show on any colour.
    vec3 tube = vec3(1.0, 0.98, 0.9);
    float rim = 0.88 + 0.12 * abs(towardViewer); // Enough to show the form, and keep a colour true.
#if defined(CURVATURE)
    return curvatureColour(shape.curvature) * rim;
#elif defined(LOOK_zebra)
    return mix(vec3(0.05), vec3(0.93), linesAt(atan(mirrored.y, length(mirrored.xz)))) * rim;
#elif defined(LOOK_reflection)
    return mix(shaded(0.2 * neutral, facing, toEye), tube, linesAt(tubeAngle(shape.point, mirrored)));
#elif defined(LOOK_highlight)
    return mix(shaded(0.38 * neutral, facing, toEye), tube, linesAt(tubeAngle(shape.point, normal)));
#elif defined(LOOK_isophote)
    return mix(shaded(neutral, facing, toEye), vec3(0.08), linesAt(atan(length(normal.xy), normal.z)));
#elif defined(LOOK_silhouette)
    return mix(shaded(neutral, facing, toEye), vec3(0.1, 0.16, 0.36), linesAt(atan(normal.y, normal.z)));
#elif defined(LOOK_studio)
    float grazing = pow(1.0 - min(abs(towardViewer), 1.0), 3.0);
    return 0.25 * shaded(colour, facing, toEye) + studio(mirrored) * mix(0.62 * colour, vec3(0.9), grazing);
#elif defined(LOOK_draft)
    float lean = dot(shape.normal, pull.xyz);
    vec3 own = mix(mix(classes[0], classes[3], above(lean - pull.w)), classes[1], above(-lean - pull.w));
    return shaded(own, facing, toEye);
#elif defined(LOOK_cutter)
    float hollow = cutter.x * shape.curvature.x + abs(cutter.x) * shape.curvature.y;
    vec3 own = mix(mix(classes[3], classes[1], above(field.x)), classes[0], step(1.0 + cutter.y, hollow));
    return shaded(own, facing, toEye);
#elif defined(LOOK_deviation)
    return field.y > 0.0 ? fromRamp(field.x, range) * rim : shaded(colour, facing, toEye);
#elif defined(LOOK_joins)
    return shaded(0.6 * colour, facing, toEye);
#else
    return shaded(colour, facing, toEye);
#endif
}
