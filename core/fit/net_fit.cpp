#include "core/fit/net_fit.h"

namespace selvage {

NetFit::NetFit(std::array<Basis, 2> bases)
    : bases_(std::move(bases)),
      cells_(static_cast<std::size_t>(bases_[U].size()) * bases_[V].size()),
      factors_((bases_[U].degree() + 1L) * (bases_[V].degree() + 1)) {}

void NetFit::ask(const Vec2& uv, const Vec3& value, double weight, std::array<int, 2> orders) {
    const BasisValues u = bases_[U].evaluate(uv.x(), orders[U]);
    const BasisValues v = bases_[V].evaluate(uv.y(), orders[V]);
    factors_.reshaped(v.rows.cols(), u.rows.cols()).noalias() =
        v.rows.row(orders[V]).transpose() * u.rows.row(orders[U]);
    auto& [form, pull] = cells_[u.first * bases_[V].size() + v.first];
    const Eigen::Index size = factors_.size();
    if (form.size() == 0) {
        form.setZero(size, size);
        pull.setZero(size, 3);
    }
    for (Eigen::Index k = 0; k < size; ++k) {
        form.col(k).tail(size - k) += weight * factors_[k] * factors_.tail(size - k);
    }
    pull.noalias() += factors_ * (weight * value.transpose());
}

void NetFit::askFair(double weight, const Vec2& sizes) {
    const Vec2 lengths(bases_[U].domain().length(), bases_[V].domain().length());
    const Vec2 rates = lengths.cwiseQuotient(sizes);
    for (int cell = 0; cell < bases_[U].spans() * bases_[V].spans(); ++cell) {
        const Interval u = bases_[U].span(cell / bases_[V].spans());
        const Interval v = bases_[V].span(cell % bases_[V].spans());
        const int nodes = std::max(bases_[U].degree(), bases_[V].degree());
        const double share = weight * u.length() * v.length() / lengths.prod() / square(nodes);
        for (int node = 0; node < nodes * nodes; ++node) {
            const int row = node / nodes;
            const Vec2 uv(u.at((row + 0.5) / nodes), v.at((node % nodes + 0.5) / nodes));
            for (const int inV : {0, 1, 2}) {
                const double factor = square(std::pow(rates[U], 2 - inV) * std::pow(rates[V], inV));
                ask(uv, Vec3::Zero(), (inV == 1 ? 2 : 1) * share * factor, {2 - inV, inV});
            }
        }
    }
}

std::vector<Vec3> NetFit::solve() {
    const int columns = bases_[V].size();
    LeastSquares problem(count(cells_), 3, bases_[U].degree() * columns + bases_[V].degree() + 1);
    for (int first = 0; first < count(cells_); ++first) {
        if (cells_[first].first.size() > 0) {
            problem.addQuadratic({first, bases_[V].degree() + 1, columns}, cells_[first].first,
                                 cells_[first].second);
        }
    }
    const Eigen::MatrixXd solution = problem.solve();
    return {solution.rowwise().begin(), solution.rowwise().end()};
}

} // namespace selvage
