// Values with their first and second derivatives, as in core/spline/jet.h.

struct Jet {
    vec3 value, du, dv, duu, duv, dvv;
};

struct ScalarJet {
    float value;
    vec2 first;  // By u, v.
    vec3 second; // By uu, uv, vv.
};

// The symmetric product of two gradients, halved on the diagonal.
vec3 outer(vec2 a, vec2 b) {
    return vec3(a.x * b.x, 0.5 * (a.x * b.y + a.y * b.x), a.y * b.y);
}

ScalarJet constantJet(float value) {
    return ScalarJet(value, vec2(0.0), vec3(0.0));
}

ScalarJet sum(ScalarJet a, ScalarJet b) {
    return ScalarJet(a.value + b.value, a.first + b.first, a.second + b.second);
}

ScalarJet product(ScalarJet a, ScalarJet b) {
    return ScalarJet(a.value * b.value, a.first * b.value + a.value * b.first,
                     a.second * b.value + 2.0 * outer(a.first, b.first) + a.value * b.second);
}

ScalarJet quotient(ScalarJet a, ScalarJet b) {
    float inverse = 1.0 / b.value;
    float value = a.value * inverse;
    vec2 first = (a.first - value * b.first) * inverse;
    return ScalarJet(value, first,
                     (a.second - 2.0 * outer(first, b.first) - value * b.second) * inverse);
}

// f(x), where f holds the function's value and two derivatives at x.value.
ScalarJet chain(vec3 f, ScalarJet x) {
    return ScalarJet(f.x, f.y * x.first, f.z * outer(x.first, x.first) + f.y * x.second);
}

Jet chain(Jet f, ScalarJet p, ScalarJet q) {
    mat3 second = mat3(f.duu, 2.0 * f.duv, f.dvv) *
                      transpose(mat3(outer(p.first, p.first), outer(p.first, q.first),
                                     outer(q.first, q.first))) +
                  outerProduct(f.du, p.second) + outerProduct(f.dv, q.second);
    return Jet(f.value, p.first.x * f.du + q.first.x * f.dv, p.first.y * f.du + q.first.y * f.dv,
               second[0], second[1], second[2]);
}

// a + share * (b - a)
Jet blend(Jet a, Jet b, ScalarJet share) {
    vec3 d = b.value - a.value;
    vec3 du = b.du - a.du;
    vec3 dv = b.dv - a.dv;
    vec2 g = share.first;
    return Jet(a.value + share.value * d, a.du + share.value * du + g.x * d,
               a.dv + share.value * dv + g.y * d,
               a.duu + share.value * (b.duu - a.duu) + 2.0 * g.x * du + share.second.x * d,
               a.duv + share.value * (b.duv - a.duv) + g.x * dv + g.y * du + share.second.y * d,
               a.dvv + share.value * (b.dvv - a.dvv) + 2.0 * g.y * dv + share.second.z * d);
}
