#include "core/fit/mips.h"

#include "core/base/disjoint_sets.h"

#include <Eigen/SparseCholesky>
#include <complex>
#include <map>
#include <set>
#include <unordered_map>

namespace selvage {
namespace {

using Triplets = std::vector<Eigen::Triplet<double>>;

/// A triangle's linear map to the plane as z -> a z + b conj(z). Then the distortion is
/// 2 + 4 |b|^2 / (|a|^2 - |b|^2), and both a and b are linear in the corners.
struct TriangleMap {
    TriangleMap(const Patch3& patch, const std::array<int, 3>& own)
        : corners(own), area(patch.areaVector(own).norm()) {
        const Vec3 x = (patch.points[own[1]] - patch.points[own[0]]).normalized();
        const Vec3 y = patch.areaVector(own).normalized().cross(x);
        for (int k = 0; k < 3; ++k) {
            const Vec3 opposite = patch.points[own[(k + 2) % 3]] - patch.points[own[(k + 1) % 3]];
            slopes[k] = area > 0 ? std::complex(-opposite.dot(y), opposite.dot(x)) / (4 * area) : 0;
        }
    }

    std::pair<std::complex<double>, std::complex<double>> at(std::span<const Vec2> flat) const {
        std::pair<std::complex<double>, std::complex<double>> map;
        for (int k = 0; k < 3; ++k) {
            const std::complex corner(flat[corners[k]].x(), flat[corners[k]].y());
            map.first += std::conj(slopes[k]) * corner;
            map.second += slopes[k] * corner;
        }
        return map;
    }

    std::array<int, 3> corners;
    double area;
    std::array<std::complex<double>, 3> slopes;
};

Eigen::MatrixXd solvedSparse(const Triplets& entries, const Eigen::MatrixXd& right) {
    Eigen::SparseMatrix<double> matrix(right.rows(), right.rows());
    matrix.setFromTriplets(entries.begin(), entries.end());
    return Eigen::SimplicialLDLT(matrix).solve(right);
}

/// Gauss and Newton's step. If `conformal` it leaves the denominators out, which is linear and
/// knows nothing of flips.
Eigen::VectorXd stepFrom(const Patch3& patch, std::span<const Vec2> flat, bool conformal) {
    Triplets entries;
    Eigen::VectorXd gradient = Eigen::VectorXd::Zero(2L * count(flat));
    double largest = 0;
    for (const std::array<int, 3>& triangle : patch.triangles) {
        const TriangleMap map(patch, triangle);
        const auto [a, b] = map.at(flat);
        const double determinant = conformal || map.area == 0 ? 1 : std::norm(a) - std::norm(b);
        const double weight = map.area / determinant;
        std::array<std::complex<double>, 6> rates;
        for (int k = 0; k < 6; ++k) {
            const std::complex<double> unit(1 - k % 2, k % 2);
            const std::complex<double> db = map.slopes[k / 2] * unit;
            const double growth =
                (std::conj(a * map.slopes[k / 2]) * unit - std::conj(b) * db).real() / determinant;
            rates[k] = conformal ? db : db - b * growth;
        }
        const auto index = [&](int k) { return 2 * triangle[k / 2] + k % 2; };
        for (int k = 0; k < 6; ++k) {
            gradient[index(k)] += weight * (std::conj(rates[k]) * b).real();
            largest += weight * std::norm(rates[k]) / count(flat);
            for (int l = 0; l < 6; ++l) {
                if (index(l) <= index(k)) {
                    entries.emplace_back(index(k), index(l),
                                         weight * (std::conj(rates[k]) * rates[l]).real());
                }
            }
        }
    }
    // The distortion does not see moves, turns or scale, so two points far apart stay put.
    const auto farthest =
        std::ranges::max_element(flat, {}, [&](const Vec2& uv) { return (uv - flat[0]).norm(); });
    for (int k = 0; k < 2 * count(flat); ++k) {
        entries.emplace_back(
            k, k, largest * (k / 2 == 0 || k / 2 == farthest - flat.begin() ? 1e6 : 1e-13));
    }
    return -solvedSparse(entries, gradient);
}

std::vector<Vec2> stepped(std::vector<Vec2> flat, const Eigen::VectorXd& step) {
    for (Eigen::Index i = 0; i < count(flat); ++i) {
        flat[i] += step.segment<2>(2 * i);
    }
    return flat;
}

std::vector<int> longestBorder(const Patch3& patch) {
    std::set<std::pair<int, int>> sides;
    for (const auto& [a, b, c] : patch.triangles) {
        sides.insert({{a, b}, {b, c}, {c, a}});
    }
    std::multimap<int, int> next;
    for (const auto& [from, to] : sides) {
        if (!sides.contains({to, from})) {
            next.emplace(from, to);
        }
    }
    std::pair<double, std::vector<int>> longest;
    while (!next.empty()) {
        std::pair<double, std::vector<int>> loop;
        for (auto side = next.extract(next.begin()); !side.empty();
             side = next.extract(side.mapped())) {
            loop.first += (patch.points[side.mapped()] - patch.points[side.key()]).norm();
            loop.second.push_back(side.key());
        }
        longest = std::max(longest, loop);
    }
    return longest.second;
}

/// Tutte's map onto a disc, in which each inner point is the mean of its neighbours.
std::vector<Vec2> onDisc(const Patch3& patch, const std::vector<int>& border) {
    Eigen::MatrixXd right = Eigen::MatrixXd::Zero(count(patch.points), 2);
    Triplets entries;
    for (int i = 0; i < count(border); ++i) {
        entries.emplace_back(border[i], border[i], 1e12);
        right.row(border[i]) +=
            1e12 * Vec2(std::cos(2 * pi * i / count(border)), std::sin(2 * pi * i / count(border)));
    }
    for (const std::array<int, 3>& triangle : patch.triangles) {
        for (int k = 0; k < 3; ++k) {
            const auto [low, high] = std::minmax(triangle[k], triangle[(k + 1) % 3]);
            entries.insert(entries.end(), {{low, low, 1}, {high, high, 1}, {high, low, -1}});
        }
    }
    const Eigen::MatrixXd solution = solvedSparse(entries, right);
    return {solution.rowwise().begin(), solution.rowwise().end()};
}

} // namespace

Patch3 Patch3::of(std::span<const Vec3> points, std::span<const std::array<int, 3>> triangles) {
    Patch3 patch;
    std::unordered_map<int, int> own;
    for (std::array<int, 3> triangle : triangles) {
        for (int& corner : triangle) {
            const auto [found, isNew] = own.try_emplace(corner, count(patch.points));
            if (isNew) {
                patch.points.push_back(points[corner]);
                patch.sources.push_back(corner);
            }
            corner = found->second;
        }
        patch.triangles.push_back(triangle);
    }
    return patch;
}

double distortionOf(const Patch3& patch, std::span<const Vec2> flat) {
    Vec2 sums = Vec2::Zero();
    for (const std::array<int, 3>& triangle : patch.triangles) {
        const TriangleMap map(patch, triangle);
        const auto [a, b] = map.at(flat);
        if (map.area > 0 && !(std::norm(a) > std::norm(b))) {
            return infinity;
        }
        sums +=
            map.area * Vec2(map.area > 0 ? 4 * std::norm(b) / (std::norm(a) - std::norm(b)) : 0, 1);
    }
    return 2 + sums[0] / sums[1];
}

std::vector<Vec2> leastDistorted(const Patch3& patch, std::vector<Vec2> flat) {
    double least = distortionOf(patch, flat);
    for (int round = 0; round < 40 && least > 2 + 1e-12; ++round) {
        const double before = least;
        const Eigen::VectorXd step = stepFrom(patch, flat, round == 0);
        for (int halvings = 0; halvings < 20 && least == before &&
                               (round > 0 || std::isfinite(least) || halvings == 0);
             ++halvings) {
            std::vector<Vec2> trial = stepped(flat, std::ldexp(1, -halvings) * step);
            if (const double own = distortionOf(patch, trial); own < least) {
                least = own;
                flat = std::move(trial);
            }
        }
        if (!std::isfinite(least) || (round > 0 && before - least < 1e-2 * (least - 2))) {
            break;
        }
    }
    Vec2 areas = Vec2::Zero();
    for (const auto& [a, b, c] : patch.triangles) {
        areas += Vec2(patch.areaVector({a, b, c}).norm(),
                      std::abs(cross(flat[b] - flat[a], flat[c] - flat[a])) / 2);
    }
    for (Vec2& uv : flat) {
        uv *= areas[1] > 0 ? std::sqrt(areas[0] / areas[1]) : 0;
    }
    return flat;
}

std::optional<std::vector<Vec2>> flattened(const Patch3& patch) {
    const std::vector<int> border = longestBorder(patch);
    if (count(border) < 3 || piecesOf(patch.triangles).size() != 1) {
        return std::nullopt;
    }
    std::vector<Vec2> flat = leastDistorted(patch, onDisc(patch, border));
    return std::isfinite(distortionOf(patch, flat)) ? std::optional(std::move(flat)) : std::nullopt;
}

std::vector<std::vector<int>> piecesOf(std::span<const std::array<int, 3>> triangles,
                                       std::span<const int> kinds) {
    DisjointSets sets(count(triangles));
    std::map<std::array<int, 3>, int> firstAtEdge;
    for (int i = 0; i < count(triangles); ++i) {
        for (int k = 0; k < 3; ++k) {
            const auto [low, high] = std::minmax(triangles[i][k], triangles[i][(k + 1) % 3]);
            sets.merge(i, firstAtEdge.try_emplace({low, high, kinds.empty() ? 0 : kinds[i]}, i)
                              .first->second);
        }
    }
    std::vector<std::vector<int>> pieces(triangles.size());
    for (int i = 0; i < count(triangles); ++i) {
        pieces[sets.find(i)].push_back(i);
    }
    std::erase_if(pieces, [](const std::vector<int>& piece) { return piece.empty(); });
    return pieces;
}

} // namespace selvage
