layout(vertices = 1) out;

in int segment[];
out int strokeSegment[];

void main() {
    strokeSegment[gl_InvocationID] = segment[0];
    float level = segmentLevel(segment[0]);
    gl_TessLevelOuter[0] = 1.0;
    gl_TessLevelOuter[1] = level;
}
