#include "core/spline/curve_fit.h"

#include "core/spline/least_squares.h"

namespace selvage {

template <int Dim>
NurbsCurve<Dim> fitCurve(const Basis& basis, std::span<const double> parameters,
                         std::span<const Vec<Dim>> points) {
    LeastSquares problem(basis.size(), Dim, basis.degree() + 1);
    for (int i = 0; i < count(points); ++i) {
        const BasisValues values = basis.evaluate(parameters[i], 0);
        problem.add(values.first, values.rows.row(0).transpose(), Vec<Dim>(points[i] - points[0]),
                    i == 0 || i + 1 == count(points) ? 1e8 : 1);
    }
    const Eigen::MatrixXd solution = problem.solve();
    ControlPoints<Dim> control;
    for (int i = 0; i < basis.size(); ++i) {
        control.points.emplace_back(points[0] + solution.row(i).transpose());
    }
    control.points.front() = points.front();
    control.points.back() = points.back();
    return {basis, std::move(control)};
}

template NurbsCurve2 fitCurve(const Basis&, std::span<const double>, std::span<const Vec2>);
template NurbsCurve3 fitCurve(const Basis&, std::span<const double>, std::span<const Vec3>);

NurbsCurve2 joinedEndToEnd(std::span<const NurbsCurve2> curves) {
    const int degree = curves.front().basis().degree();
    std::vector<double> knots(degree + 1, 0.0);
    ControlPoints<2> control{{curves.front().control().points.front()}, {}};
    for (const NurbsCurve2& curve : curves) {
        const double offset = knots.back() - curve.domain().from;
        for (const double knot :
             std::span(curve.basis().knots()).subspan(degree + 1, curve.basis().size() - 1)) {
            knots.push_back(offset + knot);
        }
        control.points.insert(control.points.end(), curve.control().points.begin() + 1,
                              curve.control().points.end());
    }
    knots.push_back(knots.back());
    return {Basis(degree, std::move(knots)), std::move(control)};
}

} // namespace selvage
