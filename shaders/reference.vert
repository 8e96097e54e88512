layout(location = 0) in vec3 corner;

layout(location = 1) in vec2 estimate;
out vec3 position;
out vec2 curvature;

void main() {
    position = corner;
    curvature = estimate;
    gl_Position = clipOf(corner);
}
