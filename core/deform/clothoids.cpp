#include "core/deform/clothoids.h"

#include "core/base/placed_error.h"
#include "core/base/quadrature.h"
#include "core/spline/hermite.h"

#include <complex>

namespace selvage {
namespace {

using Complex = std::complex<double>;

/// The clothoid from (0, 0) to (1, 0) that leaves and arrives at given angles. At the share s of
/// its length its angle is start + (end - start) s + bow s (s - 1).
struct Clothoid {
    double start;
    double end;
    double bow = 3 * (start + end);

    double angle(double s) const { return start + (end - start) * s + bow * s * (s - 1); }
    double turning(double s) const { return end - start + bow * (2 * s - 1); }

    /// Of the unit tangent times `weight`.
    template <class Weight>
    Complex integral(double upTo, const Weight& weight) const {
        constexpr int panels = 6;
        Complex sum = 0;
        for (int panel = 0; panel < panels; ++panel) {
            for (const QuadratureNode& node : gaussRule) {
                const double s = upTo * (panel + node.at) / panels;
                sum += node.weight * weight(s) * std::polar(upTo / panels, angle(s));
            }
        }
        return sum;
    }
    Complex reach(double upTo) const {
        return integral(upTo, [](double) { return 1.0; });
    }

    static Clothoid between(double start, double end) {
        Clothoid own{start, end};
        for (int step = 0; step < 20 && std::abs(own.reach(1).imag()) > 1e-15; ++step) {
            own.bow -=
                own.reach(1).imag() / own.integral(1, [](double s) { return s * (s - 1); }).real();
        }
        return own;
    }
};

class ClothoidChain {
public:
    /// A closed chain has a chord back to its first point.
    ClothoidChain(std::vector<Complex> chords, bool closed)
        : chords_(std::move(chords)), closed_(closed),
          tangents_(chords_.size() + (closed ? 0 : 1)) {
        for (int i = 0; i < count(tangents_); ++i) {
            const Complex after = chords_[std::min(i, count(chords_) - 1)];
            const Complex before = i > 0 || closed_ ? chords_[previous(i)] : after;
            tangents_[i] = std::arg(after) + std::arg(before / after) * std::abs(after) /
                                                 (std::abs(after) + std::abs(before));
        }
    }

    Clothoid piece(int i) const {
        const auto relative = [&](int point) {
            return std::remainder(tangents_[point % tangents_.size()] - std::arg(chords_[i]),
                                  2 * pi);
        };
        return Clothoid::between(relative(i), relative(i + 1));
    }

    /// Turns each tangent in turn until the curvatures beside it agree. Returns a point at which
    /// they do not come to, or -1.
    int relax() {
        int worst = -1;
        for (int sweep = 0; sweep < 200 && chords_.size() > 1; ++sweep) {
            double largest = 1e-13;
            worst = -1;
            for (int i = 0; i < count(tangents_); ++i) {
                const double jump = jumpAt(i);
                tangents_[i] += 1e-6;
                const double step = std::clamp(-1e-6 * jump / (jumpAt(i) - jump), -0.3, 0.3);
                tangents_[i] += step - 1e-6;
                if (!(std::abs(step) <= largest)) {
                    largest = std::abs(step);
                    worst = i;
                }
            }
            if (worst < 0) {
                break;
            }
        }
        return worst;
    }

private:
    int previous(int i) const { return (i + count(chords_) - 1) % count(chords_); }

    double curvature(int i, double s) const {
        const Clothoid own = piece(i);
        return own.turning(s) * own.reach(1).real() / std::abs(chords_[i]);
    }

    double jumpAt(int i) const {
        if (!closed_ && (i == 0 || i == count(chords_))) {
            return piece(std::min(i, count(chords_) - 1)).bow;
        }
        return curvature(i, 0) - curvature(previous(i), 1);
    }

    std::vector<Complex> chords_;
    bool closed_;
    std::vector<double> tangents_;
};

} // namespace

NurbsCurve3 clothoidSpline(std::span<const Vec3> points, bool closed, double tolerance) {
    if (count(points) < (closed ? 3 : 2)) {
        fail("the curve needs at least {} points", closed ? 3 : 2);
    }
    const std::optional<Vec3> normal = planeNormalOf(points);
    if (!normal) {
        fail("the points of a fair curve must lie in one plane");
    }
    const Vec3 x = normal->unitOrthogonal();
    const Vec3 y = normal->cross(x);
    const auto inSpace = [&](Complex z) -> Vec3 { return z.real() * x + z.imag() * y; };
    std::vector<Complex> chords;
    for (int i = 0; i + (closed ? 0 : 1) < count(points); ++i) {
        const Vec3 chord = points[(i + 1) % points.size()] - points[i];
        if (chord.norm() <= 1e-9 * diagonalOf(boundsOf(points))) {
            failAt(points[i], "two neighbouring points coincide");
        }
        chords.emplace_back(chord.dot(x), chord.dot(y));
    }
    ClothoidChain chain(chords, closed);
    if (const int stuck = chain.relax(); stuck >= 0) {
        failAt(points[stuck], "no fair curve turns so sharply; add a point");
    }
    std::vector<Clothoid> pieces;
    std::vector<double> lengths{0};
    for (int i = 0; i < count(chords); ++i) {
        pieces.push_back(chain.piece(i));
        if (!(pieces[i].reach(1).real() > 0.05)) {
            failAt(points[i], "the fair curve would run round in a loop; add a point");
        }
        lengths.push_back(lengths.back() + std::abs(chords[i]) / pieces[i].reach(1).real());
    }
    return approximateByHermite<3>(
        [&](double t, Interval span) {
            const int i = spanAt(lengths, span.at(0.5));
            const double s = span.fraction(t);
            const Complex tangent = std::polar(1.0, pieces[i].angle(s) + std::arg(chords[i]));
            return CurveJet<3>{points[i] +
                                   inSpace(chords[i] * pieces[i].reach(s) / pieces[i].reach(1)),
                               inSpace(tangent),
                               inSpace(tangent * Complex(0, pieces[i].turning(s) / span.length()))};
        },
        lengths, Vec3::Constant(tolerance / 2));
}

} // namespace selvage
