// The camera, and how finely curved things are cut for it. Positions are relative to the scene's
// origin.

uniform mat4 viewProjection;
uniform vec4 eye;          // A position with w = 1, or the direction toward the viewer with w = 0.
uniform vec2 viewportSize;
uniform float focalLength; // Pixels for each mm at clip w = 1.
uniform float nearestW;
uniform float allowedSag;  // In pixels.
uniform float allowedTurn; // Of the normal, in radians.
uniform float finestStep;  // In pixels; no finer cut is made for the sake of normals.

vec4 clipOf(vec3 position) {
    precise vec4 clip = viewProjection * vec4(position, 1.0);
    return clip;
}

vec3 towardEye(vec3 position) {
    return normalize(eye.xyz - eye.w * position);
}

// Moved toward the eye, so that the faces that it lies on do not cover it.
vec3 lifted(vec3 point, float pixels) {
    return point + pixels * max(clipOf(point).w, nearestW) / focalLength * towardEye(point);
}

// The number of steps for a curve from a to b. It is symmetric in its ends.
float levelFor(vec3 a, vec3 b, float sag, float turn) {
    precise float pixels = focalLength / max(min(clipOf(a).w, clipOf(b).w), nearestW);
    precise float forShape = sqrt(sag * pixels / allowedSag);
    precise float forShading = min(turn / allowedTurn, distance(a, b) * pixels / finestStep);
    return clamp(ceil(max(forShape, forShading)), 1.0, 64.0);
}

float segmentLevel(int segment) {
    vec4 first = texel(segment);
    return levelFor(first.xyz, texel(segment + 3).xyz, texel(segment + 1).w, first.w);
}
