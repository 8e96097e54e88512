#include "core/fill/filling.h"

#include "core/base/placed_error.h"
#include "core/fill/flattening.h"
#include "core/spline/curve_fit.h"

namespace selvage {
namespace {

constexpr int samplesRoundHole = 200;

struct Layout {
    void (*place)(FlatBorder&);
    double longestShare; ///< Unrolling bends each piece, which therefore must not be too long.
};

/// A projection gives the fairest surface while the hole is shallow, and is the last resort where
/// it is steep.
std::array<Layout, 3> layoutsFor(std::span<const Neighbour> neighbours) {
    return {{{[](FlatBorder& flat) { projectBorder(flat, radians(60)); }, 1},
             neighbours.back().loop == 0 ? Layout{unrollBorder, 0.35} : Layout{nestBorder, 1},
             {[](FlatBorder& flat) { projectBorder(flat, radians(85)); }, 1}}};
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

Filling spanHole(std::span<const Neighbour> neighbours, const std::optional<Sculpt>& sculpt,
                 const MembraneMaker& make, int fineness) {
    // The first failure of a surface says most; failing that, the first of a layout.
    std::optional<PlacedError> failure;
    bool laidOutBefore = false;
    for (const Layout& layout : layoutsFor(neighbours)) {
        const Border border = cutBorder(neighbours, layout.longestShare);
        requireClosed(border);
        FlatBorder flat = sampleBorder(border, fineness * samplesRoundHole);
        bool laidOut = false;
        try {
            layout.place(flat);
            alignWithAxes(flat, sculpt ? std::optional(sculpt->anchor) : std::nullopt);
            laidOut = true;
            const BaseSpans spans = spansFor(flat);
            const Sculpt used =
                sculpt.value_or(Sculpt{{fineness * spans[U], fineness * spans[V]}, flat.anchor});
            ShapedBase base = shapeBase(border, flat, used);
            return {faceOf(make(border, flat, std::move(base.surface)), border, neighbours),
                    findDisagreements(flat), used, std::move(base.ribbons),
                    defaultBlendWidth(flat)};
        } catch (const PlacedError& error) {
            if (!failure || (laidOut && !laidOutBefore)) {
                failure = error;
            }
            laidOutBefore = laidOutBefore || laidOut;
        }
    }
    throw PlacedError(*failure);
}

} // namespace selvage
