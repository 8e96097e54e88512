layout(isolines, equal_spacing) in;

in int strokeSegment[];

void main() {
    vec3 point = segmentPoint(strokeSegment[0], 1.0 - gl_TessCoord.x, gl_TessCoord.x);
    // Lifted toward the eye by a few pixels, so that the faces beside it do not cover it.
    float lift = 3.0 * max(clipOf(point).w, nearestW) / focalLength;
    gl_Position = clipOf(point + lift * towardEye(point));
}
