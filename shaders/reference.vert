layout(location = 0) in vec3 corner;

out vec3 position;

void main() {
    position = corner;
    gl_Position = clipOf(corner);
}
