#pragma once

#include "core/fill/border.h"
#include "core/fill/outline.h"

namespace selvage {

/// A point of the border, its place in the surface's domain, and what a fill should do there.
struct FlatSample {
    double p = 0;
    double share = 0; ///< From 0 to 1 along the whole of its neighbour.
    BorderPoint border;
    Vec2 uv = Vec2::Zero();
    Vec2 inward = Vec2::Zero(); ///< Unit length, square to the border in the domain.
    Vec3 slope = Vec3::Zero();  ///< The fill's first derivative along `inward`, for G1.
    Vec3 bend = Vec3::Zero();   ///< Its second derivative along `inward`, for G2.
};

/// One piece of the border in the domain.
struct FlatSide {
    Continuity continuity = Continuity::G2;
    int previous = -1; ///< The sides that it meets, or -1 at the open end of a matched edge.
    int next = -1;
    bool steered = false;            ///< Whether a G0 side asks for its slope too.
    std::vector<FlatSample> samples; ///< Evenly spaced, ends included.

    Vec2 chord() const { return samples.back().uv - samples.front().uv; }
    /// The highest derivative across the side that it asks for.
    int order() const { return steered ? 1 : static_cast<int>(continuity); }
};

/// A border laid out in the plane at about its true size, with the surface on its left and one
/// side for each of its pieces.
struct FlatBorder {
    std::vector<FlatSide> sides;
    Outline outline;
    int anchor = 0; ///< The side whose chord runs along u.
};

inline double defaultBlendWidth(const FlatBorder& flat) {
    return flat.outline.breadth() / 2;
}

/// Calls `visit(piece, sample, length)`, with the length of border that the sample stands for.
void forEachSample(const FlatBorder& flat, const auto& visit) {
    for (int piece = 0; piece < count(flat.sides); ++piece) {
        const std::vector<FlatSample>& all = flat.sides[piece].samples;
        for (int i = 0; i < count(all); ++i) {
            const Vec2 stretch =
                all[std::min(i + 1, count(all) - 1)].uv - all[std::max(i - 1, 0)].uv;
            visit(piece, all[i], stretch.norm() / 2);
        }
    }
}

/// About `total` samples of the border, not yet placed in the plane. Its loops are closed.
FlatBorder sampleBorder(const Border& border, int total);

/// Whether two sides meet with little or no corner.
bool meetSmoothly(const FlatSide& before, const FlatSide& after);

/// The derivative across the border that keeps the length and the skew of `slope`, and lies in the
/// neighbour's tangent plane. It turns about the border, however steep the neighbour is.
Vec3 turnedSlope(const Vec3& slope, const BorderPoint& border, double tension);

/// What a base with this jet at a sample lacks in position, slope and bend across the border.
std::array<Vec3, 3> lackAt(const FlatSample& sample, const SurfaceJet& jet);

/// The same in curvature, as an angle for each unit of the domain.
inline double jumpAt(const FlatSample& sample, const SurfaceJet& jet) {
    return lackAt(sample, jet)[2].norm() / jet.first(sample.inward).norm();
}

/// The widest ribbon that takes up such a jump without a bulge. It turns the surface by 8 degrees.
inline double ribbonWidthFor(double jump) {
    return 2 / jump;
}

/// The factor on the cross derivative along one piece, as a function of p. It is the side's tension
/// in the middle, and returns to 1 toward corners, where the other side fixes that derivative.
std::function<double(double)> tensionProfile(const Border& border, const FlatBorder& flat,
                                             int piece);

} // namespace selvage
