#pragma once

#include "core/document/document.h"

#include <functional>
#include <random>

namespace selvage::test {

/// Seeded, and the same with every standard library.
class Random {
public:
    explicit Random(unsigned seed) : engine_(seed) {}

    double between(double low, double high) {
        return std::lerp(low, high, static_cast<double>(engine_()) / 0x1p32);
    }
    int integer(int low, int high) { return low + static_cast<int>(engine_() % (high - low + 1)); }
    Vec3 point(double reach) {
        return Vec3::NullaryExpr([&](Eigen::Index) { return between(-reach, reach); });
    }
    Vec2 within(const Box2& box) {
        return Vec2::NullaryExpr(
            [&](Eigen::Index i) { return between(box.min()[i], box.max()[i]); });
    }

private:
    std::mt19937 engine_;
};

/// Uneven knots, some of them repeated; clamped or not.
Basis randomBasis(Random& random, int degree);
/// A wavy sheet of about 100 by 100 mm.
NurbsSurface wavySheet(Random& random, const Basis& u, const Basis& v, bool rational);

/// The same surface with more knots.
NurbsSurface withKnots(const NurbsSurface& surface, Direction along,
                       const std::vector<double>& knots);

NurbsSurface sphere(double radius, const Vec3& centre = Vec3::Zero(),
                    Interval latitudes = {-pi / 2, pi / 2});
NurbsSurface cylinder(double radius, double height);
NurbsSurface torus(double major, double minor, Interval turn = {0, 2 * pi});

struct CrossingPair {
    std::string name;
    NurbsSurface first;
    NurbsSurface second;
};

/// Surfaces that cross in open branches and in closed loops.
std::vector<CrossingPair> crossingPairs();

/// Untrimmed faces named s1, s2, ..., sewn.
Document documentOf(const std::vector<NurbsSurface>& surfaces);

/// The surface z = 100 sum c(i, j) (x / 100)^i (y / 100)^j.
struct Graph {
    Eigen::Matrix<double, 5, 5> c = Eigen::Matrix<double, 5, 5>::Zero();

    LocalShape at(const Vec2& xy) const;
    /// The exact piece over a Bezier map to the plane of degree `u` by `v`.
    NurbsSurface over(const std::function<Vec2(double, double)>& map, int u, int v) const;
};

/// Bezier patches round a hole about the origin, all exact pieces of one quartic.
struct Ring {
    Graph graph;
    std::vector<NurbsSurface> patches; ///< Each has the hole at v = 0.
};

Ring randomRing(unsigned seed, int sides);

} // namespace selvage::test
