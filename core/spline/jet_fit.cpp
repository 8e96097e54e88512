#include "core/spline/jet_fit.h"

#include "core/base/error.h"

#include <unordered_map>

namespace selvage {

JetFit::JetFit(const std::array<Basis, 2>& bases, std::vector<Site> sites,
               const std::vector<bool>& free)
    : sizes_{bases[U].size(), bases[V].size()}, sites_(std::move(sites)),
      valuesOfSite_(sites_.size()), equations_(sizes_[V], bases[U].degree() + 1, free) {
    for (const Direction d : {U, V}) {
        std::unordered_map<double, int> known;
        for (int i = 0; i < count(sites_); ++i) {
            const auto [entry, isNew] = known.try_emplace(sites_[i].uv[d], count(values_));
            if (isNew) {
                const BasisValues values = bases[d].evaluate(entry->first, 2);
                values_.push_back({values.first, values.rows.transpose()});
            }
            valuesOfSite_[i][d] = entry->second;
        }
    }
    switch (bases[U].degree()) {
    case 1:
        addCells<2>();
        break;
    case 3:
        addCells<4>();
        break;
    case 5:
        addCells<6>();
        break;
    case 7:
        addCells<8>();
        break;
    default:
        fail("a net of degree {} cannot be fitted", bases[U].degree());
    }
    equations_.factorise();
}

template <int Order>
void JetFit::addCells() {
    using Square = Eigen::Matrix<double, Order, Order>;
    using Columns = Eigen::Matrix<double, Order, 3>;
    std::vector<std::pair<int, int>> byCell;
    byCell.reserve(sites_.size());
    for (int i = 0; i < count(sites_); ++i) {
        byCell.emplace_back(valuesAt(i, U).first * sizes_[V] + valuesAt(i, V).first, i);
    }
    std::ranges::sort(byCell);

    // Sites of one u add three Kronecker products to their cell's form, one for each order of
    // derivative by u. These are the factors in v.
    std::array<Square, 3> inV{Square::Zero(), Square::Zero(), Square::Zero()};
    constexpr int unknowns = Order * Order;
    Eigen::MatrixXd form = Eigen::MatrixXd::Zero(unknowns, unknowns);
    for (int k = 0; k < count(byCell); ++k) {
        const auto [cell, site] = byCell[k];
        const ScalarJet& w = sites_[site].weights;
        const Columns v = valuesAt(site, V).columns;
        const Square values = v.col(0) * v.col(0).transpose();
        const Square slopes = v.col(1) * v.col(1).transpose();
        inV[0] += w.value * values + w.dv * slopes + w.dvv * v.col(2) * v.col(2).transpose();
        inV[1] += w.du * values + w.duv * slopes;
        inV[2] += w.duu * values;

        const bool endsCell = k + 1 == count(byCell) || byCell[k + 1].first != cell;
        if (endsCell || valuesOfSite_[byCell[k + 1].second][U] != valuesOfSite_[site][U]) {
            const Columns u = valuesAt(site, U).columns;
            for (Eigen::Index a = 0; a < Order; ++a) {
                for (Eigen::Index b = a; b < Order; ++b) {
                    const Vec3 inU = u.row(a).cwiseProduct(u.row(b));
                    form.block<Order, Order>(b * Order, a * Order) +=
                        inU[0] * inV[0] + inU[1] * inV[1] + inU[2] * inV[2];
                }
            }
            inV.fill(Square::Zero());
        }
        if (endsCell) {
            form.triangularView<Eigen::StrictlyUpper>() = form.transpose();
            equations_.addCell(cell / sizes_[V], cell % sizes_[V], form);
            form.setZero();
        }
    }
}

std::vector<Vec3> JetFit::solve(const std::function<SurfaceJet(int)>& targetAt) const {
    std::vector<Vec3> pull(static_cast<std::size_t>(sizes_[U]) * sizes_[V], Vec3::Zero());
    for (int i = 0; i < count(sites_); ++i) {
        const ScalarJet& w = sites_[i].weights;
        const SurfaceJet t = targetAt(i);
        const auto& [firstU, u] = valuesAt(i, U);
        const auto& [firstV, v] = valuesAt(i, V);
        for (int b = 0; b < v.rows(); ++b) {
            const Vec3 byValue =
                w.value * v(b, 0) * t.value + w.dv * v(b, 1) * t.dv + w.dvv * v(b, 2) * t.dvv;
            const Vec3 bySlope = w.du * v(b, 0) * t.du + w.duv * v(b, 1) * t.duv;
            const Vec3 byBend = w.duu * v(b, 0) * t.duu;
            for (int a = 0; a < u.rows(); ++a) {
                pull[(firstU + a) * sizes_[V] + firstV + b] +=
                    u(a, 0) * byValue + u(a, 1) * bySlope + u(a, 2) * byBend;
            }
        }
    }
    return equations_.solve(pull);
}

} // namespace selvage
