// Lines and dots: control nets and the grid.

layout(location = 0) in vec4 positionAndSize;
layout(location = 1) in vec4 markColour;

uniform float lift; // Toward the eye, in pixels.
out vec4 tint;

void main() {
    tint = markColour;
    gl_PointSize = positionAndSize.w;
    gl_Position = clipOf(lifted(positionAndSize.xyz, lift));
}
