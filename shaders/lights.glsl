// Lines of light, as in core/analysis/lights.h, and the studio.

uniform mat3 lightFrame; // Along the tubes, across them, and toward the middle one.
uniform vec4 stage;      // The centre and radius of the cylinder that they stand on.
uniform vec2 lights;     // Their count in half a turn, and their width.

const float pi = 3.14159265;

// The share of a pixel that the lines cover. An angle that jumps by half a turn draws no seam.
float linesAt(float angle) {
    vec2 change = vec2(dFdx(angle), dFdy(angle)) / pi;
    float footprint = max(lights.x * length(change - round(change)), 1e-4);
    vec2 ends = fract(angle * lights.x / pi + 0.5 * lights.y) + vec2(-0.6, 0.6) * footprint;
    vec2 covered = floor(ends) * lights.y + min(fract(ends), lights.y);
    return (covered.y - covered.x) / (1.2 * footprint);
}

// Where round the cylinder a ray, given in the lights' frame, meets it.
float tubeAngle(vec3 point, vec3 ray) {
    vec2 from = ((point - stage.xyz) * lightFrame).yz / stage.w;
    vec2 way = ray.yz * inversesqrt(max(dot(ray.yz, ray.yz), 1e-20));
    return atan(ray.y, ray.z) - asin(clamp(way.x * from.y - way.y * from.x, -1.0, 1.0));
}

float softBox(vec2 at, vec2 halfSize) {
    vec2 blur = fwidth(at) + 0.015;
    vec2 inside = smoothstep(-blur, blur, halfSize - abs(at));
    return inside.x * inside.y;
}

// A grey room with a horizon, a large light overhead and a strip on each side.
vec3 studio(vec3 ray) {
    float blur = fwidth(ray.z) + 0.004;
    vec3 ground = mix(vec3(0.05, 0.05, 0.06), vec3(0.24, 0.22, 0.2), sqrt(max(-ray.z, 0.0)));
    vec3 wall = mix(vec3(0.6, 0.65, 0.72), vec3(0.1, 0.12, 0.17), sqrt(max(ray.z, 0.0)));
    float lit = softBox(ray.xy, vec2(0.62, 0.3)) + softBox(vec2(ray.x, abs(ray.y) - 0.74), vec2(0.5, 0.05));
    return mix(ground, wall + 1.4 * lit, smoothstep(-blur, blur, ray.z));
}
