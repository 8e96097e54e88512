// A reference mesh is shown faceted, as what it is.

uniform vec3 meshColour;

in vec3 position;
out vec4 colour;

void main() {
    vec3 facing = normalize(cross(normalize(dFdx(position)), normalize(dFdy(position))));
    colour = vec4(shaded(meshColour, facing, towardEye(position)), 1.0);
}
