// Levels from screen-space error. Each depends only on what both patches at a side know.

layout(vertices = 3) out;

in Corner {
    vec3 position;
    vec3 normal;
    vec2 uv;
    vec4 bulge;
    flat ivec3 records;
} corners[];

out vec2 cornerUv[];
out vec4 cornerBulge[];
out ivec3 cornerRecords[];

float sideLevel(int from, int to) {
    if (corners[from].records.z != 0) {
        return segmentLevel(corners[from].records.y);
    }
    vec3 a = corners[from].position;
    vec3 b = corners[to].position;
    precise float sag =
        0.25 * max(abs(dot(corners[from].normal, b - a)), abs(dot(corners[to].normal, a - b)));
    float turn = distance(corners[from].normal, corners[to].normal);
#ifdef ABC
    // A fill's base is as fine as its border layer, whose turn a side's ends may not show.
    int base = int(texel(corners[from].records.x).x);
    float cellsPerUnit = 0.5 * min(texel(base + 1).z, texel(base + 1 + int(texel(base).z)).z);
    turn = max(turn, 0.7 * allowedTurn * cellsPerUnit * distance(corners[from].uv, corners[to].uv));
#endif
    return levelFor(a, b, sag, turn);
}

bool outOfSight() {
    vec3 a = corners[0].position;
    vec3 b = corners[1].position;
    vec3 c = corners[2].position;
    vec2 margin = (distance(a, b) + distance(a, c)) * (focalLength / viewportSize + 0.5 * eye.w);
    vec4 beyond = vec4(1e30);
    for (int i = 0; i < 3; ++i) {
        vec4 clip = clipOf(corners[i].position);
        beyond = min(beyond, vec4(clip.xy, -clip.xy) - clip.w);
    }
    return any(greaterThan(beyond, margin.xyxy));
}

void main() {
    cornerUv[gl_InvocationID] = corners[gl_InvocationID].uv;
    cornerBulge[gl_InvocationID] = corners[gl_InvocationID].bulge;
    cornerRecords[gl_InvocationID] = corners[gl_InvocationID].records;
    if (gl_InvocationID == 0) {
        vec3 levels = outOfSight() ? vec3(0.0) : vec3(sideLevel(1, 2), sideLevel(2, 0), sideLevel(0, 1));
        gl_TessLevelOuter[0] = levels.x;
        gl_TessLevelOuter[1] = levels.y;
        gl_TessLevelOuter[2] = levels.z;
        gl_TessLevelInner[0] = max(levels.x, max(levels.y, levels.z));
    }
}
