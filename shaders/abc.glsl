// The blend of base and ribbons; core/abc/abc_surface.cpp explains it.

// Within about 4% of the stripe's width from a corner, floats cannot carry the blend's second
// derivatives, so the nearest ribbon stands alone.
const float cornerRemoteness = 2e-6;

// The functions P and G of a reparametrisation: value and two derivatives of each.
void evaluateGraphs(int record, float x, out vec3 p, out vec3 g) {
    ivec4 shape = ivec4(texel(record));
    vec3 span = locateSpan(record + 1, shape.z, x);
    int at = record + shape.z + (int(span.x) + 1) * (shape.x + 1);
    vec2 value = vec2(0.0), first = value, second = value;
    for (int i = shape.x; i >= 0; --i) {
        second = second * span.y + first;
        first = first * span.y + value;
        value = value * span.y + texel(at--).xy;
    }
    first *= span.z;
    second *= 2.0 * span.z * span.z;
    p = vec3(value.x, first.x, second.x);
    g = vec3(value.y, first.y, second.y);
}

vec3 fourthPower(float x, float unit) {
    float s = x / unit;
    return vec3(s * s * s * s, 4.0 * s * s * s / unit, 12.0 * s * s / (unit * unit));
}

ScalarJet fade(ScalarJet x) {
    float rest = 1.0 - x.value;
    return chain(vec3(rest * rest * rest, -3.0 * rest * rest, 6.0 * rest), x);
}

Jet withRibbons(Jet mean, int sidesAt, int sides, float baseWeight, vec2 uv) {
    ScalarJet inverseWeight = constantJet(1.0 / baseWeight);
    for (int side = sidesAt; side < sidesAt + 3 * sides; side += 3) {
        vec4 frame = texel(side);    // Origin and axis.
        vec4 size = texel(side + 1); // Length, overhang and width.
        vec4 parts = texel(side + 2);
        vec2 across = vec2(-frame.w, frame.z);
        ScalarJet x = ScalarJet(dot(frame.zw, uv - frame.xy), frame.zw, vec3(0.0));
        float beyond = x.value - clamp(x.value, 0.0, size.x);
        vec3 graphP, graphG;
        evaluateGraphs(sidesAt + int(parts.x), x.value, graphP, graphG);
        ScalarJet q = sum(ScalarJet(dot(across, uv - frame.xy), across, vec3(0.0)), chain(-graphG, x));
        if (abs(beyond) >= size.y || abs(q.value) >= size.z) {
            continue;
        }
        ScalarJet p = chain(graphP, x);
        ScalarJet remoteness =
            sum(chain(fourthPower(q.value, size.z), q), chain(fourthPower(beyond, size.z), x));
        vec3 squared = vec3(q.value * q.value, 2.0 * q.value, 2.0) / (size.z * size.z);
        ScalarJet cutOff =
            product(fade(chain(squared, q)), fade(chain(fourthPower(beyond, size.y), x)));
        ScalarJet claim = product(cutOff, inverseWeight);
        ScalarJet total = sum(claim, remoteness);
        ScalarJet share = quotient(claim, total);
        ScalarJet merged = product(inverseWeight, quotient(remoteness, total));
        if (total.value <= cornerRemoteness) {
            bool nearer = remoteness.value < claim.value;
            share = constantJet(nearer ? 1.0 : 0.0);
            merged = nearer ? remoteness : inverseWeight;
        }
        Jet ribbon = evaluatePolynomial(sidesAt + int(parts.y), vec2(p.value, q.value));
        mean = blend(mean, chain(ribbon, p, q), share);
        inverseWeight = merged;
    }
    return mean;
}
