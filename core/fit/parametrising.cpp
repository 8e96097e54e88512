#include "core/fit/parametrising.h"

#include "core/base/box_tree.h"
#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/base/polygon.h"
#include "core/fit/plane_fit.h"
#include "core/mesh/constrained_delaunay.h"

#include <Eigen/Eigenvalues>

namespace selvage {
namespace {

/// A projection counts as folded where it meets the surface at a shallower angle than this cosine.
constexpr double steepest = 0.3;
constexpr int mostLandmarks = 300;
constexpr int landmarkNeighbours = 8;

std::vector<Vec2> projected(std::span<const Vec3> points, const Eigen::Isometry3d& frame) {
    std::vector<Vec2> flat(points.size());
    std::ranges::transform(
        points, flat.begin(),
        [back = frame.inverse()](const Vec3& point) -> Vec2 { return (back * point).head<2>(); });
    return flat;
}

/// Evenly spread, each the farthest from those before it.
std::vector<Vec3> landmarksOf(std::span<const Vec3> points) {
    std::vector<std::pair<double, Vec3>> candidates;
    for (std::size_t i = 0; i < std::min<std::size_t>(points.size(), 6000); ++i) {
        // A large prime stride does not fall in step with the rows of a scan.
        candidates.emplace_back(infinity,
                                points[points.size() > 6000 ? i * 1000003 % points.size() : i]);
    }
    std::vector<Vec3> landmarks;
    while (count(landmarks) < mostLandmarks) {
        const auto [gap, point] =
            std::ranges::max(candidates, {}, [](const auto& own) { return own.first; });
        if (gap == 0) {
            break;
        }
        landmarks.push_back(point);
        for (auto& [distance, candidate] : candidates) {
            distance = std::min(distance, (candidate - point).squaredNorm());
        }
    }
    return landmarks;
}

/// The nearest first, and so each itself.
std::vector<std::vector<int>> neighboursAmong(std::span<const Vec3> points) {
    std::vector<std::vector<int>> all;
    for (const Vec3& point : points) {
        std::vector<int>& near = all.emplace_back(points.size());
        std::iota(near.begin(), near.end(), 0);
        const int kept = std::min(count(near), landmarkNeighbours + 1);
        std::ranges::partial_sort(near, near.begin() + kept, {},
                                  [&](int i) { return (points[i] - point).squaredNorm(); });
        near.resize(kept);
    }
    return all;
}

/// Places in the plane whose distances are near those along the surface (Tenenbaum's Isomap).
std::vector<Vec2> unrolled(std::span<const Vec3> points,
                           const std::vector<std::vector<int>>& neighbours) {
    const int n = count(points);
    Eigen::MatrixXd ways = Eigen::MatrixXd::Constant(n, n, infinity);
    for (int i = 0; i < n; ++i) {
        for (const int j : neighbours[i]) {
            ways(i, j) = ways(j, i) = (points[i] - points[j]).norm();
        }
    }
    for (int via = 0; via < n; ++via) {
        for (int j = 0; j < n; ++j) {
            ways.col(j) = ways.col(j).array().min(ways.col(via).array() + ways(via, j));
        }
    }
    if (!ways.allFinite()) {
        fail("the points lie in separate groups; fit each by itself");
    }
    Eigen::MatrixXd products = -ways.cwiseAbs2();
    products.rowwise() -= products.colwise().mean().eval();
    products.colwise() -= products.rowwise().mean().eval();
    const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> modes(products);
    const Eigen::MatrixXd flat =
        modes.eigenvectors().rightCols<2>() *
        (modes.eigenvalues().tail<2>() / 2).cwiseAbs().cwiseSqrt().asDiagonal();
    return {flat.rowwise().begin(), flat.rowwise().end()};
}

/// Their Delaunay triangles in the plane, without those that span a bay or are slivers in space.
Patch3 meshOver(std::span<const Vec3> points, std::span<const Vec2> flat, double longest) {
    std::vector<std::array<double, 2>> places;
    for (const Vec2& uv : flat) {
        places.push_back({uv.x(), uv.y()});
    }
    const std::vector<std::array<int, 3>> all = triangulatePoints(places);
    std::vector<std::array<int, 3>> kept;
    std::ranges::copy_if(all, std::back_inserter(kept), [&](const std::array<int, 3>& corners) {
        const auto [a, b, c] = corners;
        const double side = std::max(
            {(flat[a] - flat[b]).norm(), (flat[b] - flat[c]).norm(), (flat[c] - flat[a]).norm()});
        return side < longest &&
               cross(flat[b] - flat[a], flat[c] - flat[a]) > 0.15 * square(side) &&
               (points[b] - points[a]).cross(points[c] - points[a]).norm() > 0.1 * square(side);
    });
    if (kept.empty()) {
        fail("the points do not spread over a surface");
    }
    std::vector<std::array<int, 3>> largest;
    for (const int i : std::ranges::max(piecesOf(kept), {}, &std::vector<int>::size)) {
        largest.push_back(kept[i]);
    }
    return Patch3::of(points, largest);
}

/// By the linear map of the nearest triangle.
std::vector<Vec2> carriedBy(const Patch3& patch, std::span<const Vec2> flat,
                            std::span<const Vec3> points) {
    std::vector<Box3> centres;
    centres.reserve(patch.triangles.size());
    for (const auto& [a, b, c] : patch.triangles) {
        centres.emplace_back(Vec3((patch.points[a] + patch.points[b] + patch.points[c]) / 3));
    }
    const BoxTree tree(centres);
    std::vector<Vec2> places(points.size());
    parallelFor(count(points), [&](int i) {
        std::pair<double, int> nearest(infinity, 0);
        tree.minimise([&](const Box3& box) { return box.exteriorDistance(points[i]); },
                      [&](int triangle) {
                          nearest = std::min(
                              nearest, {centres[triangle].exteriorDistance(points[i]), triangle});
                          return nearest.first;
                      });
        const auto [a, b, c] = patch.triangles[nearest.second];
        const Mat32 sides =
            (Mat32() << patch.points[b] - patch.points[a], patch.points[c] - patch.points[a])
                .finished();
        const Vec2 shares = pseudoInverse(sides) * (points[i] - patch.points[a]);
        places[i] = flat[a] + shares[0] * (flat[b] - flat[a]) + shares[1] * (flat[c] - flat[a]);
    });
    return places;
}

} // namespace

std::vector<Vec2> gridPlaces(std::span<const Vec3> points, int columns) {
    if (columns < 2 || count(points) % columns != 0 || count(points) < 2 * columns) {
        fail("{} points are no grid with rows of {}", points.size(), columns);
    }
    std::array lines{std::vector<double>(points.size() / columns), std::vector<double>(columns)};
    for (int i = 0; i < count(points); ++i) {
        lines[0][i / columns] += i >= columns ? (points[i] - points[i - columns]).norm() : 0;
        lines[1][i % columns] += i % columns > 0 ? (points[i] - points[i - 1]).norm() : 0;
    }
    for (std::vector<double>& line : lines) {
        std::partial_sum(line.begin(), line.end(), line.begin());
    }
    std::vector<Vec2> places(points.size());
    for (int i = 0; i < count(points); ++i) {
        places[i] = {lines[0][i / columns] / lines[0].back(),
                     lines[1][i % columns] / lines[1].back()};
    }
    return places;
}

int gridColumnsOf(std::span<const Vec3> points) {
    const auto step = [&](int from, int to) -> Vec3 { return points[to] - points[from]; };
    for (int columns = 3; 3 * columns <= count(points); ++columns) {
        // In a grid, each step is much like the one beside it, and each row ends with a leap back.
        bool regular = count(points) % columns == 0;
        for (int i = columns; regular && i + 1 < count(points); ++i) {
            const bool leaps = i % columns == columns - 1;
            regular = leaps
                          ? step(i, i + 1).norm() > 1.5 * step(i - 1, i).norm() ||
                                step(i, i + 1).dot(step(i - 1, i)) < 0
                          : step(i, i + 1).dot(step(i - columns, i - columns + 1)) >= 0 &&
                                (i % columns == 0 || step(i, i + 1).dot(step(i - 1, i)) >= 0) &&
                                (i < 2 * columns ||
                                 step(i - columns, i).dot(step(i - 2 * columns, i - columns)) >= 0);
        }
        if (regular) {
            return columns;
        }
    }
    return 0;
}

std::vector<Vec2> meshPlaces(const Patch3& patch) {
    Eigen::Isometry3d frame = principalFrame(patch.points);
    Vec3 facing = Vec3::Zero();
    for (const std::array<int, 3>& triangle : patch.triangles) {
        facing += patch.areaVector(triangle);
    }
    if (facing.dot(frame.linear().col(2)) < 0) {
        frame.linear().rightCols<2>() *= -1;
    }
    if (std::ranges::all_of(patch.triangles, [&](const std::array<int, 3>& triangle) {
            return patch.areaVector(triangle).dot(frame.linear().col(2)) >=
                   steepest * patch.areaVector(triangle).norm();
        })) {
        return inLeastBox(projected(patch.points, frame));
    }
    const std::optional<std::vector<Vec2>> flat = flattened(patch);
    if (!flat) {
        fail("the mesh is closed, or in pieces, and one surface cannot cover it; choose a region "
             "with 'near' and 'radius'");
    }
    return inLeastBox(*flat);
}

std::vector<Vec2> scatteredPlaces(std::span<const Vec3> points) {
    const Eigen::Isometry3d frame = principalFrame(points);
    const std::vector<Vec3> landmarks = landmarksOf(points);
    const std::vector<std::vector<int>> neighbours = neighboursAmong(landmarks);
    int steep = 0;
    double reach = 0;
    for (const std::vector<int>& near : neighbours) {
        std::vector<Vec3> around(near.size());
        std::ranges::transform(near, around.begin(), [&](int i) { return landmarks[i]; });
        steep +=
            std::abs(principalFrame(around).linear().col(2).dot(frame.linear().col(2))) < steepest
                ? 1
                : 0;
        reach += (around.back() - around.front()).norm() / count(landmarks);
    }
    if (steep <= count(landmarks) / 100) {
        return inLeastBox(projected(points, frame));
    }
    const std::vector<Vec2> rough = unrolled(landmarks, neighbours);
    const Patch3 patch = meshOver(landmarks, rough, 2 * reach);
    std::vector<Vec2> flat(patch.points.size());
    std::ranges::transform(patch.sources, flat.begin(), [&](int i) { return rough[i]; });
    return inLeastBox(carriedBy(patch, leastDistorted(patch, std::move(flat)), points));
}

} // namespace selvage
