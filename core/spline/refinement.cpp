#include "core/spline/refinement.h"

#include "core/base/error.h"

namespace selvage {
namespace {

/// Adds the shares of the B-splines from `first` on in their blossom at `arguments`, which ascend.
/// `skipped` is an index among them that is left out, or -1.
void addBlossom(const Basis& basis, int first, std::span<const double> arguments, int skipped,
                double weight, std::vector<double>& shares) {
    const std::vector<double>& knots = basis.knots();
    const int last = first + basis.degree();
    std::array<double, maxDegree + 1> values{weight};
    for (int level = 1, next = 0; level <= basis.degree(); ++level, ++next) {
        next += next == skipped ? 1 : 0;
        double carried = 0;
        for (int i = 0; i < level; ++i) {
            const Interval span{knots[last + 1 + i - level], knots[last + 1 + i]};
            const double right = span.fraction(arguments[next]) * values[i];
            values[i] += std::exchange(carried, right) - right;
        }
        values[level] = carried;
    }
    for (int i = 0; i <= basis.degree(); ++i) {
        shares[i] += values[i];
    }
}

} // namespace

Basis refinedBasis(const Basis& basis, Interval range, std::span<const double> added, int raise) {
    if (raise < 0 || basis.degree() + raise > maxDegree) {
        fail("the degree would be {}, but must be from {} to {}", basis.degree() + raise,
             basis.degree(), maxDegree);
    }
    const auto inside = [&](double t) { return t > range.from && t < range.to; };
    std::vector<double> knots(basis.degree() + raise + 1, range.from);
    knots.resize(2 * knots.size(), range.to);
    std::ranges::copy_if(basis.knots(), std::back_inserter(knots), inside);
    std::ranges::copy_if(added, std::back_inserter(knots), inside);
    for (const double t : basis.breaks()) {
        knots.insert(knots.end(), inside(t) ? raise : 0, t);
    }
    std::ranges::sort(knots);
    return {basis.degree() + raise, std::move(knots)};
}

BasisChange::BasisChange(const Basis& basis, const Basis& finer) {
    Basis reached = refinedBasis(basis, finer.domain());
    addStage(basis, reached);
    while (reached.degree() < finer.degree()) {
        const Basis raised = refinedBasis(reached, finer.domain(), {}, 1);
        addStage(reached, raised);
        reached = raised;
    }
    addStage(reached, finer);
}

void BasisChange::addStage(const Basis& from, const Basis& to) {
    if (from == to) {
        return;
    }
    std::vector<Row>& rows = stages_.emplace_back();
    for (int i = 0; i < to.size(); ++i) {
        Row& row = rows.emplace_back(Row{from.firstOn({to.knots()[i], to.knots()[i]}),
                                         std::vector<double>(from.degree() + 1)});
        const std::span<const double> arguments = std::span(to.knots()).subspan(i + 1, to.degree());
        if (to.degree() == from.degree()) {
            addBlossom(from, row.first, arguments, -1, 1, row.shares);
            continue;
        }
        for (int skipped = 0; skipped < to.degree(); ++skipped) {
            addBlossom(from, row.first, arguments, skipped, 1.0 / to.degree(), row.shares);
        }
    }
}

Eigen::MatrixXd BasisChange::operator()(Eigen::MatrixXd coefficients) const {
    for (const std::vector<Row>& rows : stages_) {
        Eigen::MatrixXd next = Eigen::MatrixXd::Zero(count(rows), coefficients.cols());
        for (int i = 0; i < count(rows); ++i) {
            for (int k = 0; k < count(rows[i].shares); ++k) {
                next.row(i) += rows[i].shares[k] * coefficients.row(rows[i].first + k);
            }
        }
        coefficients = std::move(next);
    }
    return coefficients;
}

} // namespace selvage
