#include "core/spline/row_spline.h"

#include "core/spline/refinement.h"

#include <Eigen/QR>

#include <map>

namespace selvage {
namespace {

template <int Dim>
ControlPoints<Dim> controlOf(const std::vector<Vec4>& points) {
    const bool rational = std::ranges::any_of(
        points, [](const Vec4& point) { return !(std::abs(point.w() - 1) < 1e-13); });
    ControlPoints<Dim> control = ControlPoints<Dim>::fromHomogeneous(points, true);
    if (std::ranges::any_of(control.weights, [](double weight) { return !(weight > 0); })) {
        fail("the result would need a weight that is not positive");
    }
    control.weights.resize(rational ? points.size() : 0);
    return control;
}

Row blossomOn(const RowSpline& spline, int span, std::span<const double> arguments) {
    const int degree = spline.basis.degree();
    const int first = spline.basis.firstOn(spline.basis.span(span));
    const std::span<const double> knots = std::span(spline.basis.knots()).subspan(first);
    Eigen::MatrixXd rows = spline.rows.middleRows(first, degree + 1);
    for (int level = 1; level <= degree; ++level) {
        for (int i = 0; i <= degree - level; ++i) {
            const double share =
                Interval{knots[i + level], knots[i + degree + 1]}.fraction(arguments[level - 1]);
            rows.row(i) += share * (rows.row(i + 1) - rows.row(i));
        }
    }
    return rows.row(0);
}

/// Of all its points together, at the start of a clamped spline.
double startSpeed(const RowSpline& spline) {
    const Row value = spline.rows.row(0);
    const Row slope = spline.at(spline.domain().from, 1);
    double sum = 0;
    for (int i = 0; i < pointsIn(value); ++i) {
        const Vec4 rate = homogeneousIn(slope, i) / homogeneousIn(value, i).w();
        sum += (rate.head<3>() - rate.w() * pointIn(value, i)).norm();
    }
    return sum;
}

} // namespace

Row RowSpline::at(double t, int order) const {
    const BasisValues values = basis.evaluate(t, order);
    Row row = Row::Zero(rows.cols());
    for (int i = 0; i <= basis.degree(); ++i) {
        row += values.rows(order, i) * rows.row(values.first + i);
    }
    return row;
}

RowSpline RowSpline::over(const Basis& finer) const {
    return {finer, BasisChange(basis, finer)(rows)};
}

RowSpline RowSpline::part(Interval range) const {
    return over(refinedBasis(basis, range));
}

RowSpline RowSpline::raisedBy(int degrees) const {
    return over(refinedBasis(basis, domain(), {}, degrees));
}

RowSpline RowSpline::startingAt(double t) const {
    return concatenated(part({t, domain().to}), part({domain().from, t}));
}

RowSpline RowSpline::reversed() const {
    const auto [from, to] = domain();
    std::vector<double> knots(basis.knots().rbegin(), basis.knots().rend());
    for (double& knot : knots) {
        knot = knot == from ? to : knot == to ? from : from + (to - knot);
    }
    return {{basis.degree(), std::move(knots)}, rows.colwise().reverse()};
}

RowSpline RowSpline::mappedTo(Interval range) const {
    std::vector<double> knots = basis.knots();
    for (double& knot : knots) {
        knot = range == domain() ? knot : range.at(domain().fraction(knot));
    }
    return {{basis.degree(), std::move(knots)}, rows};
}

RowSpline RowSpline::continuedOver(const Basis& target) const {
    const int degree = basis.degree();
    RowSpline result{target, rows};
    for (int i = 0; i < target.size(); ++i) {
        const std::span<const double> own = std::span(target.knots()).subspan(i + 1, degree);
        if (!std::ranges::equal(own, std::span(basis.knots()).subspan(i + 1, degree))) {
            const bool atStart = i < degree && own.front() != basis.knots()[i + 1];
            result.rows.row(i) = blossomOn(*this, atStart ? 0 : basis.spans() - 1, own);
        }
    }
    return result;
}

bool RowSpline::periodic() const {
    const auto repeated = basis.degree() + 1 - std::ranges::count(basis.knots(), domain().from);
    return repeated > 1 &&
           (rows.topRows(repeated) - rows.bottomRows(repeated)).norm() <= 1e-9 * rows.norm();
}

RowSpline RowSpline::madePeriodic(int seamRepeats) const {
    return continuedOver(periodicBasis(basis, seamRepeats));
}

RowSpline RowSpline::withoutKnot(double t) const {
    std::vector<double> knots = basis.knots();
    knots.erase(std::ranges::find(knots, t));
    const int degree = basis.degree();
    RowSpline coarse{{degree, knots}, Eigen::MatrixXd::Zero(basis.size() - 1, rows.cols())};
    const int first = coarse.basis.firstOn({t, t});
    const int after = coarse.basis.size() - first - degree;
    coarse.rows.topRows(first + 1) = rows.topRows(first + 1);
    coarse.rows.bottomRows(after) = rows.bottomRows(after);
    if (degree > 1) {
        // Boehm's insertion, solved backwards for the rows between.
        Eigen::MatrixXd insertion = Eigen::MatrixXd::Zero(degree, degree + 1);
        for (int k = 0; k < degree; ++k) {
            insertion(k, k + 1) =
                Interval{knots[first + k + 1], knots[first + k + 1 + degree]}.fraction(t);
            insertion(k, k) = 1 - insertion(k, k + 1);
        }
        const Eigen::MatrixXd rest = rows.middleRows(first + 1, degree) -
                                     insertion * coarse.rows.middleRows(first, degree + 1);
        coarse.rows.middleRows(first + 1, degree - 1) =
            insertion.middleCols(1, degree - 1).householderQr().solve(rest);
    }
    return coarse;
}

Basis periodicBasis(const Basis& clamped, int seamRepeats) {
    std::vector<double> knots = clamped.knots();
    const int period = clamped.size() - clamped.degree() - 1 + seamRepeats;
    for (int i = clamped.degree() - seamRepeats; i >= 0; --i) {
        knots[i] = knots[i + period] - clamped.domain().length();
    }
    for (int i = clamped.size() + seamRepeats; i < count(knots); ++i) {
        knots[i] = knots[i - period] + clamped.domain().length();
    }
    return {clamped.degree(), std::move(knots)};
}

RowSpline rowsOf(const NurbsSurface& surface, Direction along) {
    const std::vector<Vec4> net = surface.control().homogeneous();
    const Eigen::Index width = surface.basis(otherThan(along)).size();
    RowSpline spline{surface.basis(along), Eigen::MatrixXd(surface.basis(along).size(), 4 * width)};
    for (int i = 0; i < spline.basis.size(); ++i) {
        for (int j = 0; j < width; ++j) {
            spline.rows.row(i).segment<4>(4 * Eigen::Index{j}) =
                net[along == U ? surface.index(i, j) : surface.index(j, i)];
        }
    }
    return spline;
}

template <int Dim>
NurbsCurve<Dim> asCurve(const RowSpline& spline) {
    std::vector<Vec4> points(spline.basis.size());
    for (int i = 0; i < count(points); ++i) {
        points[i] = spline.rows.row(i).head<4>();
    }
    return {spline.basis, controlOf<Dim>(points)};
}

template NurbsCurve2 asCurve(const RowSpline&);
template NurbsCurve3 asCurve(const RowSpline&);

NurbsSurface asSurface(const RowSpline& spline, Direction along, const Basis& across) {
    const Basis& u = along == U ? spline.basis : across;
    const Basis& v = along == U ? across : spline.basis;
    std::vector<Vec4> net;
    for (Eigen::Index i = 0; i < u.size(); ++i) {
        for (Eigen::Index j = 0; j < v.size(); ++j) {
            net.emplace_back(
                spline.rows.row(along == U ? i : j).segment<4>(4 * (along == U ? j : i)));
        }
    }
    return {u, v, controlOf<3>(net)};
}

Row flattened(const RowSpline& curve) {
    return curve.rows.reshaped<Eigen::RowMajor>().transpose();
}

RowSpline unflattened(const Row& row, const Basis& basis) {
    return {basis, row.reshaped<Eigen::RowMajor>(basis.size(), row.size() / basis.size())};
}

Basis makeCompatible(std::span<RowSpline> splines, Interval domain) {
    int degree = 1;
    for (const RowSpline& spline : splines) {
        degree = std::max(degree, spline.basis.degree());
    }
    const double slack = 1e-11 * domain.length();
    std::map<double, std::ptrdiff_t> repeats{{domain.from, 0}, {domain.to, 0}};
    for (RowSpline& spline : splines) {
        spline = spline.raisedBy(degree - spline.basis.degree()).mappedTo(domain);
        std::vector<double> knots = spline.basis.knots();
        for (double& knot : knots) {
            const auto near = repeats.lower_bound(knot - slack);
            knot = near->first <= knot + slack ? near->first : knot;
        }
        for (const double knot : knots) {
            repeats[knot] = std::max(repeats[knot], std::ranges::count(knots, knot));
        }
        spline.basis = {degree, std::move(knots)};
    }
    std::vector<double> knots;
    for (const auto& [knot, times] : repeats) {
        knots.insert(knots.end(), times, knot);
    }
    Basis common(degree, std::move(knots));
    for (RowSpline& spline : splines) {
        spline = spline.over(common);
    }
    return common;
}

RowSpline concatenated(const RowSpline& first, const RowSpline& second) {
    const int degree = std::max(first.basis.degree(), second.basis.degree());
    const RowSpline a = first.raisedBy(degree - first.basis.degree());
    RowSpline b = second.raisedBy(degree - second.basis.degree());
    const double stretch = startSpeed(b) / startSpeed(a.reversed());
    b = b.mappedTo({a.domain().to, a.domain().to + (stretch > 1e-6 && stretch < 1e6 ? stretch : 1) *
                                                       b.domain().length()});
    std::vector<double> knots(a.basis.knots().begin(), a.basis.knots().end() - 1);
    knots.insert(knots.end(), b.basis.knots().begin() + degree + 1, b.basis.knots().end());
    Eigen::MatrixXd rows(a.rows.rows() + b.rows.rows() - 1, a.rows.cols());
    rows << a.rows,
        a.rows(a.rows.rows() - 1, 3) / b.rows(0, 3) * b.rows.bottomRows(b.rows.rows() - 1);
    return {{degree, std::move(knots)}, std::move(rows)};
}

RowSpline hermiteSpline(std::span<const Row> start, std::span<const Row> end) {
    const int degree = count(start) + count(end) - 1;
    RowSpline spline{Basis::bezier(degree), Eigen::MatrixXd(degree + 1, start[0].size())};
    for (const int way : {1, -1}) {
        const std::span<const Row> given = way > 0 ? start : end;
        for (int k = 0; k < count(given); ++k) {
            Row row = given[0];
            if (k > 0) {
                row += ratio(way * k, degree) * given[1];
            }
            if (k > 1) {
                row += given[2] / (degree * (degree - 1));
            }
            spline.rows.row(way > 0 ? k : degree - k) = row;
        }
    }
    return spline;
}

} // namespace selvage
