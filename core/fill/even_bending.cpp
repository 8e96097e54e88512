#include "core/fill/even_bending.h"

#include <Eigen/LU>

namespace selvage {
namespace {

constexpr int mostRounds = 10;
constexpr double leastGain = 0.15;

/// Three-point Gauss-Legendre rule on [0, 1], which has one node in each part of a cell.
constexpr std::array<double, GridFit::cellParts> partNodes{0.1127016653792583, 0.5,
                                                           0.8872983346207417};
constexpr std::array<double, GridFit::cellParts> partWeights{5.0 / 18, 8.0 / 18, 5.0 / 18};

/// Entry k is a symmetric tensor of third order with k indices v, and the others u.
using Cubic = Vec4;
/// How many orders of the indices each entry stands for.
const Cubic multiplicities(1, 3, 3, 1);

/// Column 4 i + j holds the i-th derivative by u of the j-th by v.
using Derivatives = Eigen::Matrix<double, 3, 16>;

/// The covariant derivative of the second fundamental form.
Cubic changeOfCurvature(const Derivatives& at, const Vec3& normal) {
    const auto by = [&](int inU, int inV) { return at.col(4 * inU + inV); };
    const Mat32 tangents = (Mat32() << by(1, 0), by(0, 1)).finished();
    const Mat3 seconds = (Mat3() << by(2, 0), by(1, 1), by(0, 2)).finished();
    const Eigen::Matrix<double, 2, 3> christoffel =
        (tangents.transpose() * tangents).inverse() * tangents.transpose() * seconds;
    const Vec3 form = seconds.transpose() * normal;
    // Of the symbols for a pair of indices, each against the form with the third index.
    const Vec3 withU = christoffel.transpose() * form.head<2>();
    const Vec3 withV = christoffel.transpose() * form.tail<2>();
    return {normal.dot(by(3, 0)) - 3 * withU[0], normal.dot(by(2, 1)) - withV[0] - 2 * withU[1],
            normal.dot(by(1, 2)) - withU[2] - 2 * withV[1], normal.dot(by(0, 3)) - 3 * withV[2]};
}

struct Unevenness {
    double energy = 0;
    std::vector<Vec3> pull; ///< On each control point, were it the only one to change.
};

void addNode(const GridSpline& spline, int cell, const SpanValues& inU, const SpanValues& inV,
             double weight, Unevenness& sum) {
    using Row = Eigen::Matrix<double, 3, baseOrder>;
    Derivatives at = Derivatives::Zero();
    for (int a = 0; a < baseOrder; ++a) {
        const Eigen::Map<const Row> row(
            spline.points[spline.grid.pointOf(cell, a * baseOrder)].data());
        const Eigen::Matrix<double, 3, 4> alongV = row.lazyProduct(inV.transpose());
        for (Eigen::Index i = 0; i < 4; ++i) {
            at.middleCols<4>(4 * i) += inU(i, a) * alongV;
        }
    }
    const Vec3 normal = at.col(4).cross(at.col(1)).normalized();
    const Cubic change = changeOfCurvature(at, normal);
    const Cubic force = weight * multiplicities.cwiseProduct(change);
    sum.energy += force.dot(change);
    for (int a = 0; a < baseOrder; ++a) {
        Eigen::Map<Row>(sum.pull[spline.grid.pointOf(cell, a * baseOrder)].data()) -=
            normal * (force.cwiseProduct(inU.col(a).reverse()).transpose() * inV);
    }
}

Unevenness unevennessOf(const GridSpline& spline, const GridFit& fit) {
    static const std::array values{spanValuesAt(partNodes[0]), spanValuesAt(partNodes[1]),
                                   spanValuesAt(partNodes[2])};
    Unevenness sum{0, std::vector<Vec3>(spline.points.size(), Vec3::Zero())};
    for (int cell = 0; cell < spline.grid.cellCount(); ++cell) {
        for (int i = 0; i < GridFit::cellParts; ++i) {
            for (int j = 0; j < GridFit::cellParts; ++j) {
                if (const double share = fit.inside(cell)(i, j); share > 0) {
                    addNode(spline, cell, values[i], values[j],
                            share * partWeights[i] * partWeights[j], sum);
                }
            }
        }
    }
    return sum;
}

} // namespace

GridSpline evenlyBent(const GridFit& fit, GridSpline spline) {
    // The change of curvature is the normal part of the third derivatives, but for lower orders.
    // So the fit's own equations serve for every step of Gauss and Newton's method.
    Unevenness unevenness = unevennessOf(spline, fit);
    for (int round = 0; round < mostRounds; ++round) {
        std::vector<Vec3> misses;
        for (const Wish& wish : fit.wishes()) {
            misses.push_back(wish.missedBy(spline.evaluate(wish.uv)));
        }
        GridSpline next = fit.solve(misses, unevenness.pull);
        next += spline;
        Unevenness after = unevennessOf(next, fit);
        if (after.energy < unevenness.energy) {
            spline = std::move(next);
        }
        if (!(after.energy < (1 - leastGain) * unevenness.energy)) {
            break;
        }
        unevenness = std::move(after);
    }
    return spline;
}

} // namespace selvage
