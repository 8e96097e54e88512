layout(isolines, equal_spacing) in;

in int strokeSegment[];

void main() {
    vec3 point = segmentPoint(strokeSegment[0], 1.0 - gl_TessCoord.x, gl_TessCoord.x);
    gl_Position = clipOf(lifted(point, 3.0));
}
