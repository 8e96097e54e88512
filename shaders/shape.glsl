// A face's point, normal and curvatures at a parameter, from true derivatives.

struct Shape {
    vec3 point;
    vec3 normal;
    vec2 curvature; // The mean, and how far the principal curvatures lie from it.
};

Jet jetAt(int face, vec2 uv) {
    vec4 records = texel(face);
    Jet jet = evaluatePolynomial(int(records.x), uv);
#ifdef ABC
    jet = withRibbons(jet, int(records.z), int(records.w), texel(face + 2).w, uv);
#endif
    return jet;
}

Shape shapeOf(Jet jet, int face, vec2 uv) {
    vec4 origin = texel(face + 1);
#ifndef ABC
    // At a pole, the limit from inside. The domain runs from -1 to 1.
    float twist = length(jet.duv);
    vec2 lengths = vec2(length(jet.du), length(jet.dv));
    if (min(lengths.x, lengths.y) < 1e-3 * min(twist, max(lengths.x, lengths.y))) {
        bool alongU = lengths.x < lengths.y;
        vec3 normal = alongU ? cross(jet.dv, jet.duv) * uv.y : cross(jet.duv, jet.du) * uv.x;
        normal = origin.w * normalize(normal);
        float k = dot(normal, alongU ? jet.dvv : jet.duu) / dot(lengths, lengths);
        return Shape(origin.xyz + jet.value, normal, vec2(k, 0.0));
    }
#endif
    // Unit derivatives keep the products within a float's range at any scale.
    vec2 scale = inversesqrt(max(vec2(dot(jet.du, jet.du), dot(jet.dv, jet.dv)), 1e-36));
    vec3 alongU = scale.x * jet.du;
    vec3 alongV = scale.y * jet.dv;
    vec3 area = cross(alongU, alongV);
    float inverse = 1.0 / max(dot(area, area), 1e-12);
    vec3 normal = origin.w * sqrt(inverse) * area;
    vec3 bend = normal * mat3(jet.duu, jet.duv, jet.dvv) * scale.xxy * scale.xyy;
    // In an orthonormal frame, since the root of mean^2 - Gaussian would lose half the digits.
    float skew = dot(alongU, alongV);
    float across = inverse * (bend.z - skew * (2.0 * bend.y - skew * bend.x));
    float twisting = sqrt(inverse) * (bend.y - skew * bend.x);
    return Shape(origin.xyz + jet.value, normal,
                 vec2(0.5 * (bend.x + across), length(vec2(0.5 * (bend.x - across), twisting))));
}

Shape shapeAt(int face, vec2 uv) {
    return shapeOf(jetAt(face, uv), face, uv);
}
