#include "core/fill/filling.h"

#include "core/base/effort.h"
#include "core/base/placed_error.h"
#include "core/fill/flattening.h"
#include "core/spline/curve_fit.h"

namespace selvage {
namespace {

constexpr int samplesRoundHole = 200;

struct Layout {
    void (*place)(FlatBorder&);
    double longestShare; ///< Unrolling bends each piece, which therefore must not be too long.
    int fineness = 1;
};

/// A projection gives the fairest surface while the hole is shallow, and is the last resort where
/// it is steep. A border with small details may need a finer base.
std::vector<Layout> layoutsFor(std::span<const Neighbour> neighbours) {
    const Layout shallow{[](FlatBorder& flat) { projectBorder(flat, radians(60)); }, 1};
    const Layout steep{[](FlatBorder& flat) { projectBorder(flat, radians(85)); }, 1};
    const auto finer = [](Layout layout) {
        layout.fineness = 3;
        return layout;
    };
    if (neighbours.back().loop > 0) {
        const Layout nested{nestBorder, 1};
        return {shallow, nested, steep, finer(shallow), finer(nested)};
    }
    const Layout unfolded{unfoldBorder, 0.35};
    return {shallow, {unrollBorder, 0.35}, unfolded, steep, finer(shallow), finer(unfolded)};
}

/// In space, where no layout can help.
void requireUncrossed(const FlatBorder& flat) {
    std::vector<std::array<Vec3, 2>> segments;
    for (const FlatSide& side : flat.sides) {
        for (int i = 1; i < count(side.samples); ++i) {
            segments.push_back({side.samples[i - 1].border.point, side.samples[i].border.point});
        }
    }
    for (const auto& [a, b] : segments) {
        for (const auto& [c, d] : segments) {
            const Vec3 normal = (b - a).cross(d - c);
            const Vec2 shares =
                Vec2((c - a).cross(d - c).dot(normal), (c - a).cross(b - a).dot(normal)) /
                normal.squaredNorm();
            if ((shares.array() - 0.5).abs().maxCoeff() < 0.4999 &&
                normal.norm() > 0.05 * (b - a).norm() * (d - c).norm() &&
                std::abs((c - a).dot(normal.normalized())) < 0.05 * (b - a).norm()) {
                failAt(a + shares[0] * (b - a), "the border crosses itself");
            }
        }
    }
}

/// A side's own width, or else the narrowest of its pieces'.
std::vector<double> widthsOfSides(const Border& border, std::span<const double> ofPieces,
                                  double breadth) {
    std::vector<double> widths(border.back().side() + 1, 4 * breadth);
    for (int i = 0; i < count(border); ++i) {
        double& width = widths[border[i].side()];
        width = border[i].neighbour().style.width.value_or(std::min(width, ofPieces[i]));
    }
    return widths;
}

Face faceOf(const Membrane& membrane, const Border& border, std::span<const Neighbour> neighbours) {
    Face face{membrane.surface, std::vector<Loop>(neighbours.back().loop + 1)};
    std::span<const NurbsCurve2> rest = membrane.sides;
    for (int i = 0; i < count(neighbours); ++i) {
        const auto pieces = std::ranges::count(border, i, &BorderPiece::side);
        face.loops[neighbours[i].loop].push_back(neighbours[i].sharedTrim(
            std::make_shared<NurbsCurve2>(joinedEndToEnd(rest.first(pieces)))));
        rest = rest.subspan(pieces);
    }
    const auto leader = std::ranges::find_if(
        neighbours, [](const Neighbour& neighbour) { return neighbour.face != nullptr; });
    face.flipped = leader != neighbours.end() && leader->againstTrim == leader->face->flipped;
    return face;
}

} // namespace

Filling spanHole(std::span<const Neighbour> neighbours, const BaseDesign& design,
                 const MembraneMaker& make, int fineness) {
    const std::optional<Sculpt>& sculpt = design.sculpt;
    // The first failure of a surface says most; failing that, the first of a layout.
    std::optional<PlacedError> failure;
    bool laidOutBefore = false;
    for (const Layout& layout : layoutsFor(neighbours)) {
        const Border border = cutBorder(neighbours, layout.longestShare);
        requireClosed(border);
        const int finer = std::max(fineness, layout.fineness);
        FlatBorder flat = sampleBorder(border, finer * samplesRoundHole);
        bool laidOut = false;
        try {
            layout.place(flat);
            alignWithAxes(flat, sculpt ? std::optional(sculpt->anchor) : std::nullopt);
            laidOut = true;
            const BaseSpans spans = spansFor(flat);
            const Sculpt used =
                sculpt.value_or(Sculpt{{finer * spans[U], finer * spans[V]}, flat.anchor});
            FillBase base = fillBase(border, flat, used, design);
            Filling filling{{},
                            findDisagreements(flat),
                            used,
                            base.ribbons,
                            widthsOfSides(border, base.blendWidths, flat.outline.breadth())};
            filling.face = faceOf(make(border, flat, std::move(base)), border, neighbours);
            if (!drafting()) {
                filling.bulge = bulgeOf(*filling.face.surface, border, flat);
            }
            return filling;
        } catch (const PlacedError& error) {
            if (!failure || (laidOut && !laidOutBefore)) {
                failure = error;
            }
            laidOutBefore = laidOutBefore || laidOut;
        }
    }
    requireUncrossed(sampleBorder(cutBorder(neighbours), samplesRoundHole));
    throw PlacedError(*failure);
}

} // namespace selvage
