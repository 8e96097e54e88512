#include "core/spline/greville_fit.h"

#include <map>

namespace selvage {

GrevilleInterpolator::GrevilleInterpolator(const Basis& basis) : degree_(basis.degree()) {
    const int size = basis.size();
    factors_.setZero(size, 2 * degree_ + 1);
    for (int i = 0; i < size; ++i) {
        // The mean of equal knots may round off their value.
        const Interval knots{basis.knots()[i + 1], basis.knots()[i + degree_]};
        nodes_.push_back(knots.clamp(basis.greville(i)));
        const BasisValues values = basis.evaluate(nodes_.back(), 0);
        factors_.row(i).segment(values.first - i + degree_, degree_ + 1) = values.rows.row(0);
    }
    // The matrix is totally positive, so elimination needs no pivoting.
    for (int k = 0; k < size; ++k) {
        for (int i = k + 1; i <= std::min(k + degree_, size - 1); ++i) {
            const int column = k - i + degree_;
            factors_(i, column) /= factors_(k, degree_);
            factors_.row(i).segment(column + 1, degree_) -=
                factors_(i, column) * factors_.row(k).tail(degree_);
        }
    }
}

void GrevilleInterpolator::solve(std::span<Vec4> values, int first, int stride) const {
    const int size = count(nodes_);
    const auto at = [&](int i) -> Vec4& { return values[first + i * stride]; };
    for (int i = 0; i < size; ++i) {
        for (int k = std::max(0, i - degree_); k < i; ++k) {
            at(i) -= factors_(i, k - i + degree_) * at(k);
        }
    }
    for (int i = size - 1; i >= 0; --i) {
        for (int k = i + 1; k <= std::min(i + degree_, size - 1); ++k) {
            at(i) -= factors_(i, k - i + degree_) * at(k);
        }
        at(i) /= factors_(i, degree_);
    }
}

void interpolateGrid(const GrevilleInterpolator& u, const GrevilleInterpolator& v,
                     std::span<Vec4> values) {
    const int columns = count(v.nodes());
    for (int i = 0; i < count(u.nodes()); ++i) {
        v.solve(values, i * columns);
    }
    for (int j = 0; j < columns; ++j) {
        u.solve(values, j, columns);
    }
}

Basis bisected(const Basis& basis, std::vector<bool> marked) {
    const auto spread = [&](int from, int to) {
        if (marked[from] && basis.span(to).length() > 1.5 * basis.span(from).length()) {
            marked[to] = true;
        }
    };
    for (int i = 1; i < basis.spans(); ++i) {
        spread(i - 1, i);
    }
    for (int i = basis.spans() - 1; i > 0; --i) {
        spread(i, i - 1);
    }
    std::vector<double> knots = basis.knots();
    for (int i = 0; i < basis.spans(); ++i) {
        if (marked[i]) {
            knots.push_back(basis.span(i).at(0.5));
        }
    }
    std::ranges::sort(knots);
    return {basis.degree(), std::move(knots)};
}

template <int Dim>
NurbsCurve<Dim> fitAdaptively(const CurveToFit<Dim>& curve, Basis basis) {
    constexpr int mostSpans = 1000;
    const double shortestSpan = 1e-7 * basis.domain().length();
    std::map<double, Vec<Dim>> known;
    const auto exactAt = [&](double t) {
        const auto [entry, isNew] = known.try_emplace(t);
        if (isNew) {
            entry->second = curve.point(t);
        }
        return entry->second;
    };
    while (true) {
        const GrevilleInterpolator interpolator(basis);
        std::vector<Vec4> values(basis.size(), Vec4::Zero());
        for (int i = 0; i < basis.size(); ++i) {
            values[i].head<Dim>() = exactAt(interpolator.nodes()[i]);
        }
        interpolator.solve(values);
        NurbsCurve<Dim> fitted(basis, ControlPoints<Dim>::fromHomogeneous(values, false));

        std::vector<double> probes = subdivided(basis.breaks(), 8);
        probes.insert(probes.end(), curve.probes.begin(), curve.probes.end());
        std::vector<bool> marked(basis.spans());
        for (const double t : probes) {
            const int span = spanAt(basis.breaks(), t);
            if (!marked[span] && basis.span(span).length() > shortestSpan) {
                marked[span] = !curve.isClose(fitted.evaluate(t).value, exactAt(t));
            }
        }
        if (basis.spans() >= mostSpans || std::ranges::count(marked, true) == 0) {
            return fitted;
        }
        basis = bisected(basis, std::move(marked));
    }
}

template NurbsCurve2 fitAdaptively(const CurveToFit<2>&, Basis);
template NurbsCurve3 fitAdaptively(const CurveToFit<3>&, Basis);

} // namespace selvage
