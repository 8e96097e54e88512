#include "core/mesh/float_repair.h"

#include <bit>
#include <random>

namespace selvage {
namespace {

using FloatPoint = Eigen::Vector3f;

double floatStep(const Mesh& mesh) {
    double largest = 0;
    for (const Vec3& position : mesh.positions) {
        largest = std::max(largest, position.cwiseAbs().maxCoeff());
    }
    return largest * std::numeric_limits<float>::epsilon();
}

/// Each position that equals an earlier one, found through an open-addressed table.
std::vector<int> repeatedPositions(const std::vector<FloatPoint>& points) {
    std::vector<int> table(std::bit_ceil(2 * points.size() + 1), -1);
    std::vector<int> repeated;
    for (int i = 0; i < count(points); ++i) {
        std::uint64_t hash = 0;
        for (const float x : points[i]) {
            hash = (hash + std::bit_cast<std::uint32_t>(x == 0 ? 0.0F : x)) * 0x9E3779B97F4A7C15ULL;
        }
        std::size_t slot = (hash >> 32U) & (table.size() - 1);
        while (table[slot] >= 0 && points[table[slot]] != points[i]) {
            slot = (slot + 1) & (table.size() - 1);
        }
        if (table[slot] >= 0) {
            repeated.push_back(i);
        }
        table[slot] = i;
    }
    return repeated;
}

} // namespace

bool floatsAreCoarse(const Mesh& mesh, double tolerance) {
    return floatStep(mesh) > tolerance / 100;
}

void makeSoundInFloat(Mesh& mesh) {
    const double step = floatStep(mesh);
    std::vector<FloatPoint> points(mesh.positions.size());
    std::ranges::transform(mesh.positions, points.begin(),
                           [](const Vec3& p) -> FloatPoint { return p.cast<float>(); });
    std::minstd_rand sequence; // The same on every run.
    for (int round = 0; round < 16; ++round) {
        std::vector<int> faulty = repeatedPositions(points);
        for (const MeshPart& part : mesh.parts) {
            for (const Triangle& triangle : part.triangles) {
                const Triangle corners = part.positionsOf(triangle);
                const auto at = [&](int i) -> Vec3 { return points[corners[i]].cast<double>(); };
                const Vec3 a = at(1) - at(0);
                const Vec3 b = at(2) - at(0);
                if (a.cross(b).squaredNorm() <=
                    square(0.01 * step) * (a.squaredNorm() + b.squaredNorm())) {
                    faulty.push_back(corners[round % 3]);
                }
            }
        }
        if (faulty.empty()) {
            return;
        }
        for (const int index : faulty) {
            for (double& x : mesh.positions[index]) {
                x += step * (static_cast<int>(sequence() % 3) - 1);
            }
            points[index] = mesh.positions[index].cast<float>();
        }
    }
}

} // namespace selvage
