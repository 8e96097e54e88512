#include "core/spline/row_fit.h"

#include "core/base/effort.h"
#include "core/base/parallel.h"
#include "core/base/placed_error.h"
#include "core/spline/greville_fit.h"
#include "core/spline/refinement.h"

#include <Eigen/LU>

namespace selvage {
namespace {

/// Errors are sampled, so the samples must leave this share of a tolerance unused.
constexpr double sampledShare = 0.8;

Basis interpolationBasis(const std::vector<double>& parameters, int degree) {
    std::vector<double> breaks{parameters.front()};
    for (int i = 0; i + degree + 1 < count(parameters); ++i) {
        breaks.push_back((parameters[i + (degree + 1) / 2] + parameters[i + degree / 2 + 1]) / 2);
    }
    breaks.push_back(parameters.back());
    return Basis::clamped(degree, breaks);
}

struct Miss {
    double distance = 0;
    Vec3 place = Vec3::Zero();

    void include(const Vec3& fitted, const Vec3& exact) {
        if (!((fitted - exact).norm() <= distance)) {
            *this = {(fitted - exact).norm(), exact};
        }
    }
};

[[noreturn]] void failToFit(const Miss& miss, double tolerance) {
    failAt(miss.place, "a spline cannot come within {:g} mm; it is left with {:.2g} mm", tolerance,
           miss.distance);
}

double extentOf(std::span<const Row> rows) {
    Box3 box;
    for (const Row& row : rows) {
        box.extend(pointIn(row, 0));
    }
    return diagonalOf(box);
}

NurbsSurface interpolatedAtGreville(const std::function<Vec4(const Vec2&)>& exact,
                                    const std::array<Basis, 2>& bases) {
    const GrevilleInterpolator u(bases[U]);
    const GrevilleInterpolator v(bases[V]);
    std::vector<Vec4> net(u.nodes().size() * v.nodes().size());
    parallelFor(count(net), [&](int k) {
        net[k] = exact({u.nodes()[k / bases[V].size()], v.nodes()[k % bases[V].size()]});
    });
    interpolateGrid(u, v, net);
    using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
    return asSurface({bases[U], Eigen::Map<Rows>(net[0].data(), bases[U].size(),
                                                 4 * Eigen::Index{bases[V].size()})},
                     U, bases[V]);
}

} // namespace

RowSpline interpolateRows(const std::vector<double>& parameters, const Eigen::MatrixXd& rows,
                          int degree, bool closed) {
    const auto size = static_cast<int>(rows.rows());
    const Basis basis = closed ? periodicBasis(Basis::clamped(degree / 2 * 2 + 1, parameters))
                               : interpolationBasis(parameters, std::min(degree, size - 1));
    Eigen::MatrixXd collocation = Eigen::MatrixXd::Zero(size, size);
    for (int i = 0; i < size; ++i) {
        const BasisValues values = basis.evaluate(parameters[i], 0);
        for (int k = 0; k <= basis.degree(); ++k) {
            collocation(i, (values.first + k) % size) += values.rows(0, k);
        }
    }
    const Eigen::MatrixXd solved = collocation.partialPivLu().solve(rows);
    RowSpline spline{basis, Eigen::MatrixXd(basis.size(), rows.cols())};
    for (int i = 0; i < basis.size(); ++i) {
        spline.rows.row(i) = solved.row(i % size);
    }
    return spline;
}

std::vector<double> chordParameters(const Eigen::MatrixXd& rows, bool closed, double exponent) {
    const auto size = static_cast<int>(rows.rows());
    std::vector<double> steps;
    for (int i = 0; i + (closed ? 0 : 1) < size; ++i) {
        const Row from = rows.row(i);
        const Row to = rows.row((i + 1) % size);
        steps.push_back(0);
        for (int k = 0; k < pointsIn(from); ++k) {
            steps.back() += (pointIn(to, k) - pointIn(from, k)).norm();
        }
    }
    std::vector<double> parameters{0};
    const double longest = std::ranges::max(steps);
    for (int i = 0; i < count(steps); ++i) {
        if (!(steps[i] > 1e-9 * longest)) {
            fail("{} {} and {} lie at the same place", rows.cols() == 4 ? "points" : "sections",
                 i + 1, (i + 1) % size + 1);
        }
        parameters.push_back(parameters.back() + std::pow(steps[i], exponent));
    }
    for (double& parameter : parameters) {
        parameter /= parameters.back();
    }
    return parameters;
}

Basis roomyBasis(const Basis& basis, int lost) {
    std::vector<double> added;
    for (const double t : basis.breaks()) {
        const auto room = basis.degree() - std::ranges::count(basis.knots(), t);
        added.insert(added.end(), std::clamp<std::ptrdiff_t>(room, 0, lost), t);
    }
    return refinedBasis(basis, basis.domain(), added, std::max(0, 5 - basis.degree()));
}

RowSpline fitRows(const std::function<Row(double)>& exact, Basis basis, double tolerance) {
    const int mostSpans = basis.spans() + 1500;
    const std::vector<double> shares = drafting()
                                           ? std::vector{0.08, 0.5, 0.92}
                                           : std::vector{0.06, 0.2, 0.37, 0.5, 0.63, 0.8, 0.94};
    for (int round = 0;; ++round) {
        const GrevilleInterpolator interpolator(basis);
        std::vector<Row> values(basis.size());
        std::ranges::transform(interpolator.nodes(), values.begin(), exact);
        RowSpline fitted{basis, Eigen::MatrixXd(basis.size(), values[0].size())};
        std::vector<Vec4> column(basis.size());
        for (Eigen::Index k = 0; k < pointsIn(values[0]); ++k) {
            std::ranges::transform(values, column.begin(),
                                   [&](const Row& row) { return homogeneousIn(row, k); });
            interpolator.solve(column);
            for (int i = 0; i < basis.size(); ++i) {
                fitted.rows.row(i).segment<4>(4 * k) = column[i];
            }
        }
        tolerance = withEffort(tolerance, extentOf(values));
        Miss worst;
        std::vector<bool> marked(basis.spans());
        for (int span = 0; span < basis.spans(); ++span) {
            Miss miss;
            for (const double share : shares) {
                const Row ours = fitted.at(basis.span(span).at(share));
                const Row theirs = exact(basis.span(span).at(share));
                for (int k = 0; k < pointsIn(ours); ++k) {
                    miss.include(pointIn(ours, k), pointIn(theirs, k));
                }
            }
            marked[span] = !(miss.distance <= sampledShare * tolerance);
            worst = miss.distance <= worst.distance ? worst : miss;
        }
        if (std::ranges::count(marked, true) == 0) {
            return fitted;
        }
        if (round == 24 || basis.spans() > mostSpans) {
            failToFit(worst, tolerance);
        }
        basis = bisected(basis, std::move(marked));
    }
}

NurbsSurface fitSurface(const std::function<Vec4(const Vec2&)>& exact, std::array<Basis, 2> bases,
                        double tolerance, const std::function<bool(const Vec2&)>& wanted) {
    constexpr int samples = 5;
    for (int round = 0;; ++round) {
        NurbsSurface fitted = interpolatedAtGreville(exact, bases);
        tolerance = withEffort(tolerance, diagonalOf(boundsOf(fitted.control().points)));
        const int columns = bases[V].spans();
        std::vector<Miss> misses(static_cast<std::size_t>(bases[U].spans()) * columns);
        parallelFor(count(misses), [&](int cell) {
            for (int k = 0; k < samples * samples; ++k) {
                const int row = k / samples;
                const Vec2 uv(bases[U].span(cell / columns).at((row + 0.4) / samples),
                              bases[V].span(cell % columns).at((k % samples + 0.4) / samples));
                if (wanted(uv)) {
                    misses[cell].include(fitted.evaluate(uv).value, exact(uv).hnormalized());
                }
            }
        });
        std::array marked{std::vector<bool>(bases[U].spans()), std::vector<bool>(columns)};
        for (int cell = 0; cell < count(misses); ++cell) {
            if (!(misses[cell].distance <= sampledShare * tolerance)) {
                marked[U][cell / columns] = marked[V][cell % columns] = true;
            }
        }
        if (std::ranges::count(marked[U], true) == 0) {
            return fitted;
        }
        if (round == 12 || count(misses) > 20000) {
            failToFit(std::ranges::max(misses, {}, &Miss::distance), tolerance);
        }
        bases = {bisected(bases[U], marked[U]), bisected(bases[V], marked[V])};
    }
}

} // namespace selvage
