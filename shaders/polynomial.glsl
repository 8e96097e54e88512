// Piecewise polynomial and rational surfaces, as in core/spline/polynomial_surface.h.

// Finds the span that holds t. Returns its index, the parameter within it, and that parameter's
// rate of change.
vec3 locateSpan(int spansAt, int spans, float t) {
    int low = 0;
    for (int high = spans; high - low > 1;) {
        int middle = (low + high) / 2;
        bool below = t < texel(spansAt + middle).x;
        high = below ? middle : high;
        low = below ? low : middle;
    }
    vec4 span = texel(spansAt + low);
    return vec3(low, (t - span.y) * span.z, span.z);
}

Jet evaluatePolynomial(int record, vec2 uv) {
    ivec4 shape = ivec4(texel(record)); // Degrees, then numbers of spans.
    vec3 u = locateSpan(record + 1, shape.z, uv.x);
    vec3 v = locateSpan(record + 1 + shape.z, shape.w, uv.y);
    int cellSize = (shape.x + 1) * (shape.y + 1);
    int at = record + shape.z + shape.w + (int(u.x) * shape.w + int(v.x) + 1) * cellSize;

    vec4 value = vec4(0.0), du = value, dv = value, duu = value, duv = value, dvv = value;
    vec4 pivot = vec4(texel(at - cellSize + 1).xyz, 0.0);
    for (int i = shape.x; i >= 0; --i) {
        vec4 row = texel(at--);
        vec4 rowDv = vec4(0.0), rowDvv = rowDv;
        for (int j = shape.y; j > 0; --j) {
            rowDvv = rowDvv * v.y + rowDv;
            rowDv = rowDv * v.y + row;
            row = row * v.y + (texel(at--) - (i == 0 && j == 1 ? pivot : vec4(0.0)));
        }
        duu = duu * u.y + du;
        du = du * u.y + value;
        value = value * u.y + row;
        duv = duv * u.y + dv;
        dv = dv * u.y + rowDv;
        dvv = dvv * u.y + rowDvv;
    }
    float inverse = 1.0 / value.w;
    du *= u.z * inverse;
    dv *= v.z * inverse;
    duu *= 2.0 * u.z * u.z * inverse;
    duv *= u.z * v.z * inverse;
    dvv *= 2.0 * v.z * v.z * inverse;

    Jet jet;
    jet.value = value.xyz * inverse;
    jet.du = du.xyz - du.w * jet.value;
    jet.dv = dv.xyz - dv.w * jet.value;
    jet.duu = duu.xyz - 2.0 * du.w * jet.du - duu.w * jet.value;
    jet.duv = duv.xyz - du.w * jet.dv - dv.w * jet.du - duv.w * jet.value;
    jet.dvv = dvv.xyz - 2.0 * dv.w * jet.dv - dvv.w * jet.value;
    jet.value += pivot.xyz;
    return jet;
}
