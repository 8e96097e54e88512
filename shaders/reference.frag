// A reference mesh is shown faceted, as what it is.

uniform vec3 meshColour;

uniform bool loose; // Points, with no triangles.
in vec3 position;
in vec2 curvature;
out vec4 colour;

void main() {
    vec3 facing = normalize(cross(normalize(dFdx(position)), normalize(dFdy(position))));
    colour = vec4(loose ? meshColour : look(Shape(position, facing, curvature), meshColour, vec2(0.0)), 1.0);
}
