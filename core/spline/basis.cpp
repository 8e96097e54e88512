#include "core/spline/basis.h"

#include "core/base/error.h"
#include "core/spline/curve.h"

#include <array>
#include <numeric>

namespace selvage {
namespace {

void validateDegree(int degree) {
    if (degree < 1 || degree > maxDegree) {
        fail("the degree is {}, but must be from 1 to {}", degree, maxDegree);
    }
}

void validateKnots(int degree, const std::vector<double>& knots) {
    if (count(knots) < 2 * degree + 2) {
        fail("degree {} needs at least {} knots, but there are {}", degree, 2 * degree + 2,
             knots.size());
    }
    for (int i = 0; i < count(knots); ++i) {
        if (!std::isfinite(knots[i])) {
            fail("knot {} is not a finite number", i + 1);
        }
        if (i > 0 && knots[i] < knots[i - 1]) {
            fail("the knots decrease: {} follows {}", knots[i], knots[i - 1]);
        }
        if (i > degree && knots[i] == knots[i - degree - 1]) {
            fail("knot {} is repeated more than {} times", knots[i], degree + 1);
        }
    }
    if (knots[degree] == knots[count(knots) - degree - 1]) {
        fail("the knots leave an empty domain");
    }
}

} // namespace

Basis::Basis(int degree, std::vector<double> knots) : degree_(degree), knots_(std::move(knots)) {
    validateDegree(degree_);
    validateKnots(degree_, knots_);
    breaks_.push_back(knots_[degree_]);
    for (int i = degree_; i < size(); ++i) {
        if (knots_[i + 1] > knots_[i]) {
            breaks_.push_back(knots_[i + 1]);
            firstOnSpan_.push_back(i - degree_);
        }
    }
}

Basis Basis::clamped(int degree, const std::vector<double>& breaks) {
    validateDegree(degree);
    std::vector<double> knots(degree, breaks.front());
    knots.insert(knots.end(), breaks.begin(), breaks.end());
    knots.insert(knots.end(), degree, breaks.back());
    return {degree, std::move(knots)};
}

Basis Basis::uniform(int degree, int spans, Interval domain) {
    return clamped(degree, subdivided({domain.from, domain.to}, spans));
}

double Basis::greville(int i) const {
    const auto first = knots_.begin() + i + 1;
    return std::accumulate(first, first + degree_, 0.0) / degree_;
}

BasisValues Basis::evaluate(double t, int order) const {
    BasisValues values;
    values.first = firstOn({t, t});
    values.rows.setZero(order + 1, degree_ + 1);
    values.rows(0, 0) = 1;
    const int last = values.first + degree_; // knots_[last] <= t < knots_[last + 1]

    // Each pass raises the degree by one. Row k branches off the values k passes before the end,
    // and from then on is differentiated instead of interpolated.
    for (int d = 1; d <= degree_; ++d) {
        const int branching = degree_ - d + 1;
        if (branching <= order) {
            values.rows.row(branching) = values.rows.row(0);
        }
        std::array<double, 4> carried{};
        for (int i = 0; i < d; ++i) {
            const double left = knots_[last + 1 + i - d];
            const double right = knots_[last + 1 + i];
            const double inverse = 1 / (right - left);
            const double share = inverse * values.rows(0, i);
            values.rows(0, i) = carried[0] + (right - t) * share;
            carried[0] = (t - left) * share;
            for (int k = branching; k <= order; ++k) {
                const double slope = d * inverse * values.rows(k, i);
                values.rows(k, i) = carried[k] - slope;
                carried[k] = slope;
            }
        }
        for (int k = 0; k <= order; ++k) {
            values.rows(k, d) = carried[k];
        }
    }
    return values;
}

int Basis::firstOn(Interval range) const {
    return firstOnSpan_[spanAt(breaks_, range.from)];
}

std::vector<double> Basis::cells() const {
    return subdivided(breaks_, 1 + degree_ / 12 * 2);
}

void Basis::toBezier(Interval range, std::span<Vec4> points) const {
    const int p = degree_;
    const std::span<const double> t = std::span(knots_).subspan(firstOn(range));
    const auto [a, b] = range;
    // In blossom terms: trade the knots on the left for a, then those on the right for b.
    for (int level = 1; level <= p && t[1] < a; ++level) {
        for (int i = 0; i <= p - level; ++i) {
            const double share = (a - t[i + level]) / (t[i + p + 1] - t[i + level]);
            points[i] += share * (points[i + 1] - points[i]);
        }
    }
    for (int level = 1; level <= p && t[p + p] > b; ++level) {
        for (int i = p; i >= level; --i) {
            const double share = (t[p + i - level + 1] - b) / (t[p + i - level + 1] - a);
            points[i] += share * (points[i - 1] - points[i]);
        }
    }
}

Basis Basis::withKnot(double t) const {
    if (!(t >= domain().from && t <= domain().to)) {
        fail("the knot {} lies outside the domain {} to {}", t, domain().from, domain().to);
    }
    std::vector<double> knots = knots_;
    knots.insert(std::ranges::upper_bound(knots, t), t);
    return {degree_, std::move(knots)};
}

std::vector<Vec4> Basis::insertKnot(double t, std::span<const Vec4> points) const {
    const int first = firstOn({t, t});
    std::vector<Vec4> result(points.size() + 1);
    for (int i = 0; i < count(result); ++i) {
        result[i] = points[i > first ? i - 1 : i];
    }
    for (int i = first + 1; i <= first + degree_; ++i) {
        const double share = (t - knots_[i]) / (knots_[i + degree_] - knots_[i]);
        result[i] = points[i - 1] + share * (points[i] - points[i - 1]);
    }
    return result;
}

} // namespace selvage
