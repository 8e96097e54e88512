// The blend of base and ribbons; core/abc/abc_surface.cpp explains it.

// Within about 4% of the stripe's width from a corner, floats cannot carry the blend's second
// derivatives, so the nearest ribbon stands alone.
const float cornerReach = 0.0376;

// As in core/abc/weights.h.
const int localWeights = 0, plateauWeights = 1, plainWeights = 2;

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

// The remoteness across a side, with two derivatives by q.
vec3 remotenessAcross(float q, float width, int kind, float order) {
    float rate = (q < 0.0 ? -1.0 : 1.0) / width;
    float s = q * rate;
    vec3 f = kind == plateauWeights
                 ? vec3(s * (1.5 - s * (1.5 - 0.5 * s)), 1.5 * (1.0 - s) * (1.0 - s), 3.0 * (s - 1.0))
                 : vec3(s, 1.0, 0.0);
    float low = order == 4.0 ? f.x * f.x : order == 3.0 ? f.x : 1.0;
    return low * vec3(f.x * f.x, order * f.x * f.y * rate,
                      order * ((order - 1.0) * f.y * f.y + f.x * f.z) * rate * rate);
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
        int kind = int(parts.z);
        float fading = kind == plainWeights ? 0.0 : 1.0;
        if (fading * abs(beyond) >= size.y || fading * abs(q.value) >= size.z) {
            continue;
        }
        ScalarJet p = chain(graphP, x);
        ScalarJet remoteness =
            sum(chain(remotenessAcross(q.value, size.z, kind, parts.w), q),
                chain(fourthPower(kind == localWeights ? beyond : 0.0, size.z), x));
        vec3 squared = fading * vec3(q.value * q.value, 2.0 * q.value, 2.0) / (size.z * size.z);
        ScalarJet cutOff =
            product(fade(chain(squared, q)), fade(chain(fourthPower(fading * beyond, size.y), x)));
        ScalarJet claim = product(cutOff, inverseWeight);
        ScalarJet total = sum(claim, remoteness);
        ScalarJet share = quotient(claim, total);
        ScalarJet merged = product(inverseWeight, quotient(remoteness, total));
        if (total.value <= pow(cornerReach, parts.w)) {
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
