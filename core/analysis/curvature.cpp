#include "core/analysis/curvature.h"

#include "core/base/parallel.h"

#include <Eigen/Cholesky>

namespace selvage {
namespace {

LocalShape fittedQuadric(const Vec3& centre, const Vec3& normal, std::span<const Vec3> around) {
    const Vec3 x = normal.unitOrthogonal();
    const Vec3 y = normal.cross(x);
    const double unit = diagonalOf(boundsOf(around));
    // The small term leaves a quadric flat in what too few neighbours do not tell.
    Eigen::Matrix<double, 5, 5> gram = 1e-9 * decltype(gram)::Identity();
    Vec<5> pull = Vec<5>::Zero();
    for (const Vec3& point : around) {
        const Vec3 d = (point - centre) / unit;
        const Vec2 at(d.dot(x), d.dot(y));
        const Vec<5> terms(at.x(), at.y(), square(at.x()) / 2, at.prod(), square(at.y()) / 2);
        const double weight = 1 / (at.squaredNorm() + 0.01);
        gram += weight * terms * terms.transpose();
        pull += weight * d.dot(normal) * terms;
    }
    const Vec<5> c = gram.ldlt().solve(pull);
    const Vec3 bend = normal / unit;
    return shapeOf(
        {centre, x + c[0] * normal, y + c[1] * normal, c[2] * bend, c[3] * bend, c[4] * bend});
}

} // namespace

Vec3 principalDirection(const LocalShape& shape) {
    const Vec3 x = shape.normal.unitOrthogonal();
    const Vec3 y = shape.normal.cross(x);
    const Mat3& k = shape.curvature;
    const double angle = std::atan2(2 * x.dot(k * y), x.dot(k * x) - y.dot(k * y)) / 2;
    return std::cos(angle) * x + std::sin(angle) * y;
}

Interval robustRange(CurvatureKind kind, std::span<const CurvatureSample> samples, double size) {
    std::vector<std::pair<double, double>> valuesAndAreas;
    double total = 0;
    for (const auto& [principal, area] : samples) {
        valuesAndAreas.emplace_back(curvatureOf(kind, principal), area);
        total += area;
    }
    std::ranges::sort(valuesAndAreas);
    Interval range{0, 0};
    double below = 0;
    for (const auto& [value, area] : valuesAndAreas) {
        range.from = below <= 0.02 * total ? value : range.from;
        range.to = below <= 0.98 * total ? value : range.to;
        below += area;
    }
    if (kind == CurvatureKind::Radius) {
        const double least = std::clamp(range.from, 1e-6 * size, 10 * size);
        const double most = std::clamp(range.to, least, 20 * size);
        const double widening = std::max(1.0, std::sqrt(1.2 * least / most));
        return {least / widening, most * widening};
    }
    const double unit = std::pow(size, kind == CurvatureKind::Gaussian ? -2 : -1);
    const double half = std::max({range.length() / 2, 0.1 * std::abs(range.at(0.5)), 0.01 * unit});
    return {range.at(0.5) - half, range.at(0.5) + half};
}

std::vector<LocalShape> estimateShapes(std::span<const Vec3> positions,
                                       std::span<const std::array<int, 3>> triangles) {
    std::vector<std::vector<int>> rings(positions.size());
    std::vector<LocalShape> shapes(positions.size(), {Vec3::Zero(), Vec3::Zero(), Mat3::Zero()});
    for (const auto& [a, b, c] : triangles) {
        for (const int corner : {a, b, c}) {
            rings[corner].insert(rings[corner].end(), {a, b, c});
            shapes[corner].normal +=
                (positions[b] - positions[a]).cross(positions[c] - positions[a]);
        }
    }
    const auto dropRepeats = [](std::vector<int>& list) {
        std::ranges::sort(list);
        list.erase(std::ranges::unique(list).begin(), list.end());
    };
    std::ranges::for_each(rings, dropRepeats);
    parallelFor(count(positions), [&](int vertex) {
        std::vector<int> near = rings[vertex];
        for (const int neighbour : rings[vertex]) {
            if (rings[neighbour].size() < 32) { // The hub of a fan would bring in the whole rim.
                near.insert(near.end(), rings[neighbour].begin(), rings[neighbour].end());
            }
        }
        dropRepeats(near);
        std::vector<Vec3> around(near.size());
        std::ranges::transform(near, around.begin(), [&](int i) { return positions[i]; });
        const Vec3 normal = shapes[vertex].normal.normalized();
        shapes[vertex] = normal.norm() > 0
                             ? fittedQuadric(positions[vertex], normal, around)
                             : LocalShape{positions[vertex], Vec3::UnitZ(), Mat3::Zero()};
    });
    return shapes;
}

} // namespace selvage
