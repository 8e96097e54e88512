#include "core/spline/polynomial_curve.h"

namespace selvage {

void bezierToPowers(std::span<Vec4> points) {
    const int degree = count(points) - 1;
    double binomial = 1;
    for (int k = 0; k <= degree; ++k) {
        // points[k..] are the halved k-th differences: a Bezier polygon, needed at its middle.
        const int rest = degree - k;
        Vec4 offset = Vec4::Zero();
        double bernstein = 1.0 / static_cast<double>(1ULL << rest);
        for (int i = 1; i <= rest; ++i) {
            bernstein *= ratio(rest - i + 1, i);
            offset += bernstein * (points[k + i] - points[k]);
        }
        for (int i = degree; i > k; --i) {
            points[i] = (points[i] - points[i - 1]) / 2;
        }
        points[k] = binomial * (points[k] + offset);
        binomial = binomial * rest / (k + 1);
    }
}

PolynomialCurve::PolynomialCurve(std::vector<double> breaks, const std::vector<Piece>& pieces)
    : breaks_(std::move(breaks)) {
    for (const Piece& piece : pieces) {
        degree_ = std::max(degree_, count(piece) - 1);
    }
    for (const Piece& piece : pieces) {
        coefficients_.insert(coefficients_.end(), piece.begin(), piece.end());
        coefficients_.insert(coefficients_.end(), degree_ + 1 - piece.size(), Vec4::Zero());
    }
}

PolynomialCurve::PolynomialCurve(const Basis& basis, std::span<const Vec4> controlPoints)
    : breaks_(basis.cells()), degree_(basis.degree()) {
    const std::size_t order = degree_ + 1;
    coefficients_.resize((breaks_.size() - 1) * order);
    for (int span = 0; span + 1 < count(breaks_); ++span) {
        const Interval range{breaks_[span], breaks_[span + 1]};
        const std::span<Vec4> piece = std::span(coefficients_).subspan(span * order, order);
        std::ranges::copy(controlPoints.subspan(basis.firstOn(range), order), piece.begin());
        basis.toBezier(range, piece);
        bezierToPowers(piece);
    }
}

PolynomialCurve::Piece PolynomialCurve::pieceOver(Interval range) const {
    const int span = spanAt(breaks_, range.at(0.5));
    const Interval whole{breaks_[span], breaks_[span + 1]};
    const double centre = 2 * whole.fraction(range.at(0.5)) - 1;
    Piece result(piece(span).begin(), piece(span).end());
    double scale = 1;
    for (int k = 0; k <= degree_; ++k) {
        for (int i = degree_ - 1; i >= k; --i) {
            result[i] += centre * result[i + 1];
        }
        result[k] *= scale;
        scale *= range.length() / whole.length();
    }
    return result;
}

CurveJet<4> PolynomialCurve::evaluate(double t) const {
    const int span = spanAt(breaks_, t);
    const double scale = 2 / (breaks_[span + 1] - breaks_[span]);
    const double s = (t - breaks_[span]) * scale - 1;
    const std::span<const Vec4> c = piece(span);
    Vec4 value = c[degree_];
    Vec4 d1 = Vec4::Zero();
    Vec4 halfD2 = Vec4::Zero();
    for (int i = degree_ - 1; i >= 0; --i) {
        halfD2 = s * halfD2 + d1;
        d1 = s * d1 + value;
        value = s * value + c[i];
    }
    return {value, scale * d1, 2 * scale * scale * halfD2};
}

} // namespace selvage
