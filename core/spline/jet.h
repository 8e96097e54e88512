#pragma once

#include "core/base/planes.h"

namespace selvage {

/// A function of one parameter at one place: its value and first two derivatives.
template <int Dim>
struct CurveJet {
    Vec<Dim> value;
    Vec<Dim> d1;
    Vec<Dim> d2;
};

/// A function of (u, v) at one place: its value and all derivatives up to the second.
template <class T>
struct Jet {
    T value;
    T du;
    T dv;
    T duu;
    T duv;
    T dvv;

    /// The first derivative along `a`.
    T first(const Vec2& a) const { return a.x() * du + a.y() * dv; }

    /// The second derivative along `a` and `b`.
    T second(const Vec2& a, const Vec2& b) const {
        return a.x() * b.x() * duu + (a.x() * b.y() + a.y() * b.x()) * duv + a.y() * b.y() * dvv;
    }
};

using ScalarJet = Jet<double>;
using SurfaceJet = Jet<Vec3>;

/// Toward the centre of the osculating circle; zero where the curve stands still.
inline Vec3 curvatureVector(const CurveJet<3>& jet) {
    const Vec3 tangent = jet.d1.normalized();
    return (jet.d2 - jet.d2.dot(tangent) * tangent) / std::max(jet.d1.squaredNorm(), 1e-300);
}

inline Mat32 jacobianOf(const SurfaceJet& jet) {
    return (Mat32() << jet.du, jet.dv).finished();
}

/// The step in the domain that moves a point most nearly by `way`; not finite at a pole.
inline Vec2 stepFor(const SurfaceJet& jet, const Vec3& way) {
    return pseudoInverse(jacobianOf(jet)) * way;
}

inline ScalarJet constantJet(double value) {
    return {value, 0, 0, 0, 0, 0};
}

template <class T>
Jet<T> operator+(const Jet<T>& a, const Jet<T>& b) {
    return {a.value + b.value, a.du + b.du,   a.dv + b.dv,
            a.duu + b.duu,     a.duv + b.duv, a.dvv + b.dvv};
}

template <class T>
Jet<T> operator-(const Jet<T>& a, const Jet<T>& b) {
    return {a.value - b.value, a.du - b.du,   a.dv - b.dv,
            a.duu - b.duu,     a.duv - b.duv, a.dvv - b.dvv};
}

template <class T>
Jet<T> operator*(const ScalarJet& a, const Jet<T>& b) {
    return {a.value * b.value,
            a.du * b.value + a.value * b.du,
            a.dv * b.value + a.value * b.dv,
            a.duu * b.value + 2 * a.du * b.du + a.value * b.duu,
            a.duv * b.value + a.du * b.dv + a.dv * b.du + a.value * b.duv,
            a.dvv * b.value + 2 * a.dv * b.dv + a.value * b.dvv};
}

template <class T>
Jet<T> operator/(const Jet<T>& a, const ScalarJet& b) {
    const double inverse = 1 / b.value;
    Jet<T> q;
    q.value = inverse * a.value;
    q.du = inverse * (a.du - b.du * q.value);
    q.dv = inverse * (a.dv - b.dv * q.value);
    q.duu = inverse * (a.duu - 2 * b.du * q.du - b.duu * q.value);
    q.duv = inverse * (a.duv - b.du * q.dv - b.dv * q.du - b.duv * q.value);
    q.dvv = inverse * (a.dvv - 2 * b.dv * q.dv - b.dvv * q.value);
    return q;
}

/// The jet of f(x), from f, f' and f'' at `x.value`.
inline ScalarJet chain(double f, double d1, double d2, const ScalarJet& x) {
    return {f,
            d1 * x.du,
            d1 * x.dv,
            d2 * x.du * x.du + d1 * x.duu,
            d2 * x.du * x.dv + d1 * x.duv,
            d2 * x.dv * x.dv + d1 * x.dvv};
}

/// The jet of f(p, q), from f's own jet at (`p.value`, `q.value`).
inline SurfaceJet chain(const SurfaceJet& f, const ScalarJet& p, const ScalarJet& q) {
    const Vec2 alongU(p.du, q.du);
    const Vec2 alongV(p.dv, q.dv);
    return {f.value,
            f.first(alongU),
            f.first(alongV),
            f.second(alongU, alongU) + f.first({p.duu, q.duu}),
            f.second(alongU, alongV) + f.first({p.duv, q.duv}),
            f.second(alongV, alongV) + f.first({p.dvv, q.dvv})};
}

/// The jet of a curve on a surface, from the surface's jet at `curve.value`.
inline CurveJet<3> chain(const SurfaceJet& f, const CurveJet<2>& curve) {
    return {f.value, f.first(curve.d1), f.second(curve.d1, curve.d1) + f.first(curve.d2)};
}

} // namespace selvage
