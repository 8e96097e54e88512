// All control data lie in one texture buffer. render/face_records.h describes the records.

uniform samplerBuffer pool;

vec4 texel(int at) {
    return texelFetch(pool, at);
}

// A border segment is a cubic Bezier curve. Both faces at an edge hold the same points, in opposite
// order; the arithmetic is symmetric, so that both get the same bits and no crack opens.
vec3 segmentPoint(int segment, float s, float t) {
    vec3 p0 = texel(segment).xyz;
    vec3 p1 = texel(segment + 1).xyz;
    vec3 p2 = texel(segment + 2).xyz;
    vec3 p3 = texel(segment + 3).xyz;
    precise vec3 point = (s * s * s * p0 + t * t * t * p3) + 3.0 * (s * t) * (s * p1 + t * p2);
    return p0 == p3 ? p0 : point;
}
