#include "core/fill/flat_border.h"

namespace selvage {

FlatBorder sampleBorder(const Border& border, int total) {
    constexpr int fewestOnSide = 8;
    std::vector<double> lengths(border.back().side() + 1);
    double perimeter = 0;
    for (const BorderPiece& piece : border) {
        lengths[piece.side()] += piece.chordLength();
        perimeter += piece.chordLength();
    }
    FlatBorder flat{.sides = std::vector<FlatSide>(border.size())};
    std::vector<double> passed(lengths.size());
    for (int index = 0; index < count(border); ++index) {
        const BorderPiece& piece = border[index];
        const int steps =
            std::max(fewestOnSide, roundUp(total * piece.chordLength() / perimeter - 0.37));
        FlatSide& side = flat.sides[index];
        side.continuity = piece.continuity();
        side.next = nextInLoop(border, index);
        flat.sides[side.next].previous = index;
        for (int i = 0; i <= steps; ++i) {
            const double p = ratio(i, steps);
            side.samples.push_back(
                {p, (passed[piece.side()] + p * piece.chordLength()) / lengths[piece.side()],
                 piece.at(p)});
        }
        passed[piece.side()] += piece.chordLength();
    }
    return flat;
}

bool meetSmoothly(const FlatSide& before, const FlatSide& after) {
    return angleBetween(before.samples.back().border.tangent,
                        after.samples.front().border.tangent) < radians(5);
}

Vec3 turnedSlope(const Vec3& slope, const BorderPoint& border, double tension) {
    const Vec3 along = border.tangent.normalized();
    const Vec3 skew = along.dot(slope) * along;
    return skew + tension * (slope - skew).norm() * border.shape.normal.cross(along);
}

std::array<Vec3, 3> lackAt(const FlatSample& sample, const SurfaceJet& jet) {
    const auto& [point, normal, curvature] = sample.border.shape;
    const Vec3 slope = jet.first(sample.inward);
    return {sample.border.point - jet.value, -normal.dot(slope) * normal,
            (slope.dot(curvature * slope) - normal.dot(jet.second(sample.inward, sample.inward))) *
                normal};
}

std::function<double(double)> tensionProfile(const Border& border, const FlatBorder& flat,
                                             int piece) {
    const double tension = border[piece].neighbour().style.tension;
    int first = piece;
    int last = piece;
    while (first > 0 && border[first - 1].side() == border[piece].side()) {
        --first;
    }
    while (last + 1 < count(border) && border[last + 1].side() == border[piece].side()) {
        ++last;
    }
    const auto fades = [&](int before, int after) {
        return before >= 0 && after >= 0 &&
               (!meetSmoothly(flat.sides[before], flat.sides[after]) ||
                border[before].neighbour().style.tension !=
                    border[after].neighbour().style.tension);
    };
    const Interval shares{flat.sides[piece].samples.front().share,
                          flat.sides[piece].samples.back().share};
    return [=, atStart = fades(flat.sides[first].previous, first),
            atEnd = fades(last, flat.sides[last].next)](double p) {
        // A polynomial, so that a ribbon's series hold it to round-off.
        const double t = shares.at(p);
        const double fromPeak = atStart && atEnd ? 2 * t - 1 : atStart ? 1 - t : atEnd ? t : 0;
        return 1 + (tension - 1) * square(1 - square(fromPeak));
    };
}

} // namespace selvage
