uniform vec3 strokeColour;

out vec4 colour;

void main() {
    colour = vec4(strokeColour, 1.0);
}
