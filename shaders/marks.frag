uniform bool dots;

in vec4 tint;
out vec4 colour;

void main() {
    float radius = dots ? 2.0 * length(gl_PointCoord - 0.5) : 0.0;
    colour = vec4(mix(tint.rgb, vec3(0.08), smoothstep(0.55, 0.75, radius)),
                  tint.a * (1.0 - smoothstep(0.85, 1.05, radius)));
}
