#include "core/spline/chebyshev.h"

namespace selvage {
namespace {

constexpr int seriesSize = ChebyshevSeries::size;
using SeriesTable = Eigen::Matrix<double, seriesSize, seriesSize>;

/// Entry (k, i) is T_k at node i.
const SeriesTable& valuesAtNodes() {
    static const SeriesTable table = SeriesTable::NullaryExpr([](Eigen::Index k, Eigen::Index i) {
        const auto multiple = k * (2 * (seriesSize - i) - 1) % (4L * seriesSize);
        return std::cos(pi * static_cast<double>(multiple) / (2 * seriesSize));
    });
    return table;
}

/// Entry (k, j) is the coefficient of s^j in T_k.
const SeriesTable& powersOfTerms() {
    static const SeriesTable table = [] {
        SeriesTable t = SeriesTable::Zero();
        t(0, 0) = t(1, 1) = 1;
        for (int k = 2; k < seriesSize; ++k) {
            for (int j = 0; j <= k; ++j) {
                t(k, j) = (j > 0 ? 2 * t(k - 1, j - 1) : 0) - t(k - 2, j);
            }
        }
        return t;
    }();
    return table;
}

} // namespace

double ChebyshevSeries::node(int i) {
    return valuesAtNodes()(1, i);
}

ChebyshevSeries::ChebyshevSeries(const Samples& samples) {
    const SeriesTable& table = valuesAtNodes();
    const Vec3& offset = samples[size / 2]; // Keeps a large constant out of the round-off.
    for (int k = 0; k < size; ++k) {
        Vec3 sum = Vec3::Zero();
        for (int i = 0; i < size; ++i) {
            sum += table(k, i) * (samples[i] - offset);
        }
        terms_[k] = k == 0 ? Vec3(offset + sum / size) : Vec3(2 * sum / size);
    }
}

double ChebyshevSeries::tail() const {
    return std::max(terms_[size - 1].norm(), terms_[size - 2].norm());
}

std::vector<Vec3> ChebyshevSeries::powers(double negligible) const {
    int kept = size;
    while (kept > 1 && terms_[kept - 1].norm() < negligible) {
        --kept;
    }
    const SeriesTable& table = powersOfTerms();
    std::vector<Vec3> result(kept, Vec3::Zero());
    for (int k = kept - 1; k >= 0; --k) {
        for (int j = k % 2; j <= k; j += 2) {
            result[j] += table(k, j) * terms_[k];
        }
    }
    return result;
}

} // namespace selvage
