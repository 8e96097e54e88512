#include "core/fill/shaping.h"

namespace selvage {
namespace {

/// A free ribbon's points stand this far from its side, as a share of the hole's breadth.
constexpr double ribbonReach = 0.3;

/// The sides of the flat border that lie on one neighbour.
std::span<FlatSide> piecesOfSide(const Border& border, FlatBorder& flat, int side) {
    const auto pieces = std::ranges::equal_range(border, side, {}, &BorderPiece::side);
    return std::span(flat.sides).subspan(pieces.begin() - border.begin(), pieces.size());
}

/// How a free ribbon's points share a side. On an open side they leave the corners alone, where
/// the next side fixes the slope.
class RibbonBasis {
public:
    RibbonBasis(const FlatBorder& flat, std::span<const FlatSide> pieces)
        : closed_(&flat.sides[pieces.back().next] == &pieces.front() &&
                  meetSmoothly(pieces.back(), pieces.front())) {}

    double peak(int point) const {
        return closed_ ? ratio(point, freeRibbonPoints) : ratio(point + 1, freeRibbonPoints + 1);
    }

    double at(int point, double share) const {
        if (closed_) {
            return (1 + 2 * std::cos(2 * pi * (share - peak(point)))) / freeRibbonPoints;
        }
        constexpr std::array<double, freeRibbonPoints> binomials{5, 10, 10, 5};
        return binomials[point] * std::pow(share, point + 1) *
               std::pow(1 - share, freeRibbonPoints - point);
    }

private:
    bool closed_;
};

const FlatSample& sampleNear(std::span<const FlatSide> pieces, double share) {
    const FlatSample* best = pieces.front().samples.data();
    for (const FlatSide& piece : pieces) {
        for (const FlatSample& sample : piece.samples) {
            if (std::abs(sample.share - share) < std::abs(best->share - share)) {
                best = &sample;
            }
        }
    }
    return *best;
}

/// Makes a free side ask for the slope that `base` has there, plus the drag of its points.
RibbonHandles steer(std::span<FlatSide> pieces, const FlatBorder& flat, const GridSpline& base,
                    std::span<const Vec3> offsets) {
    const RibbonBasis basis(flat, pieces);
    const double reach = ribbonReach * flat.outline.breadth();
    RibbonHandles handles;
    for (int i = 0; i < freeRibbonPoints; ++i) {
        const FlatSample& sample = sampleNear(pieces, basis.peak(i));
        handles.feet[i] = sample.border.point;
        handles.points[i] = sample.border.point +
                            reach * base.evaluate(sample.uv).first(sample.inward) +
                            (offsets.empty() ? Vec3::Zero() : offsets[i]);
    }
    for (FlatSide& piece : pieces.first(offsets.empty() ? 0 : pieces.size())) {
        piece.steered = true;
        for (FlatSample& sample : piece.samples) {
            sample.slope = base.evaluate(sample.uv).first(sample.inward);
            for (int i = 0; i < freeRibbonPoints; ++i) {
                sample.slope += basis.at(i, sample.share) / reach * offsets[i];
            }
        }
    }
    return handles;
}

} // namespace

Sculpt Sculpt::refined() const {
    if (refinements == mostRefinements) {
        fail("a base can be refined at most {} times", mostRefinements);
    }
    return {spans, anchor, refinements + 1,
            offsets.empty() ? offsets : GridSpline{{refinedSpans()}, offsets}.subdivided(1).points};
}

std::vector<RibbonHandles> steerFreeSides(const Border& border, FlatBorder& flat,
                                          const GridSpline& base) {
    std::vector<RibbonHandles> ribbons;
    for (int side = 0; side <= border.back().side(); ++side) {
        const std::span<FlatSide> pieces = piecesOfSide(border, flat, side);
        if (pieces[0].continuity == Continuity::G0) {
            const Neighbour& neighbour = border[pieces.data() - flat.sides.data()].neighbour();
            ribbons.push_back(steer(pieces, flat, base, neighbour.style.ribbon));
            ribbons.back().side = side;
        }
    }
    return ribbons;
}

} // namespace selvage
