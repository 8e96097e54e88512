// Widens lines into strips, since a core profile promises no line wider than a pixel.

layout(lines) in;
layout(triangle_strip, max_vertices = 4) out;

uniform float strokeWidth;

void main() {
    vec4 a = gl_in[0].gl_Position;
    vec4 b = gl_in[1].gl_Position;
    vec2 along = (b.xy * a.w - a.xy * b.w) * viewportSize;
    along *= strokeWidth / max(length(along), 1e-30);
    vec2 side = vec2(-along.y, along.x) / viewportSize;
    for (int i = 0; i < 4; ++i) {
        vec4 end = i < 2 ? a : b;
        gl_Position = end + vec4((i % 2 == 0 ? side : -side) * end.w, 0.0, 0.0);
        EmitVertex();
    }
}
