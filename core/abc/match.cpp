#include "core/abc/match.h"

#include "core/abc/sides.h"
#include "core/base/placed_error.h"
#include "core/fill/band.h"
#include "core/fill/folds.h"
#include "core/spline/curve_fit.h"
#include "core/spline/descent.h"
#include "core/spline/extended_surface.h"

namespace selvage {
namespace {

constexpr int samplesAlongMatches = 400;

/// A trim, and the one that follows it in its loop.
struct PlacedTrim {
    Trim* trim;
    const Trim* next;
};

PlacedTrim findTrim(Face& face, EdgeId edge) {
    for (Loop& loop : face.loops) {
        for (int i = 0; i < count(loop); ++i) {
            if (loop[i].edge == edge) {
                return {&loop[i], &loop[(i + 1) % loop.size()]};
            }
        }
    }
    fail("it no longer has the edge that was matched");
}

/// The same face over a domain about the origin that has its true size along the matched trims,
/// where stripes are measured.
Face atTrueSize(Face face, std::span<const EdgeMatch> matches) {
    const auto& surface = dynamic_cast<const NurbsSurface&>(*face.surface);
    Vec2 speeds = Vec2::Zero();
    constexpr int steps = 16;
    for (const EdgeMatch& match : matches) {
        const Trim& trim = *findTrim(face, match.edge).trim;
        for (int i = 0; i < steps; ++i) {
            const SurfaceJet jet =
                surface.evaluate(trim.curve->evaluate(trim.range.at((i + 0.5) / steps)).value);
            speeds += Vec2(jet.du.norm(), jet.dv.norm()) / (steps * count(matches));
        }
    }
    const Vec2 centre = trimBounds(face).center();
    const auto scaledBasis = [&](Direction d) {
        std::vector<double> knots = surface.basis(d).knots();
        for (double& knot : knots) {
            knot = (knot - centre[d]) * speeds[d];
        }
        return Basis(surface.degree(d), std::move(knots));
    };
    mapTrims(face, [&](const Vec2& uv) -> Vec2 { return (uv - centre).cwiseProduct(speeds); });
    face.surface =
        std::make_shared<NurbsSurface>(scaledBasis(U), scaledBasis(V), surface.control());
    return face;
}

Outline outlineOf(const Face& face) {
    Outline outline;
    for (const Loop& loop : face.loops) {
        Polygon& polygon = outline.loops.emplace_back();
        for (const Trim& trim : loop) {
            constexpr int steps = 24;
            for (int i = 0; i < steps; ++i) {
                polygon.push_back(trim.curve->evaluate(trim.range.at(ratio(i, steps))).value);
            }
        }
    }
    return outline;
}

/// Gives each sample of a neighbour the place on the trim at the same share of its length.
/// Returns whether every piece is then a graph over its chord.
bool placeAlong(const TrimPath& path, std::span<FlatSide> pieces) {
    std::vector<FlatSample*> samples;
    std::vector<double> lengths;
    for (FlatSide& piece : pieces) {
        for (FlatSample& sample : piece.samples) {
            lengths.push_back(
                samples.empty()
                    ? 0
                    : lengths.back() + (sample.border.point - samples.back()->border.point).norm());
            samples.push_back(&sample);
        }
    }
    const SampledPath own(path, 2 * count(samples));
    std::vector<double> ts;
    double farthest = 0;
    for (int i = 0; i < count(samples); ++i) {
        ts.push_back(own.parameterAt(lengths[i] / lengths.back()));
        farthest = std::max(farthest, (path.point(ts[i]) - samples[i]->border.point).norm());
    }
    for (int i = 0; i < count(samples); ++i) {
        // Where the edges all but coincide, a polygon's lengths are the larger error.
        const bool refine = farthest < 1e-3 * lengths.back() && i > 0 && i + 1 < count(samples);
        const CurveJet<2> jet =
            path.curve().evaluate(refine ? path.descend(samples[i]->border.point, ts[i]) : ts[i]);
        samples[i]->uv = jet.value;
        samples[i]->inward = turnedLeft(path.range().length() * jet.d1).normalized();
    }
    for (int i = 1; i < count(pieces); ++i) {
        pieces[i].samples.front().uv = pieces[i - 1].samples.back().uv;
    }
    return std::ranges::all_of(pieces, [](const FlatSide& piece) {
        return std::ranges::all_of(piece.samples, [&](const FlatSample& sample) {
            return cross(piece.chord().normalized(), sample.inward) > 0.6;
        });
    });
}

/// The matched trims of a face, with their neighbours laid along them.
class MatchLayout {
public:
    MatchLayout(Face& face, std::span<const EdgeMatch> matches) {
        std::vector<Neighbour> neighbours;
        for (const EdgeMatch& match : matches) {
            trims_.push_back(findTrim(face, match.edge));
            neighbours.push_back(match.neighbour);
        }
        for (double longestShare = 1; !layOut(face, neighbours, longestShare); longestShare /= 4) {
            if (longestShare < 0.02) {
                failAt(flat.sides[0].samples[0].border.point,
                       "the edge has a kink that its neighbour lacks");
            }
        }
        flat.outline = outlineOf(face);
        link(face);
    }

    Trim& trim(int side) const { return *trims_[side].trim; }
    /// The first of a side's pieces, and their number.
    std::pair<int, int> piecesOf(int side) const {
        const auto pieces = std::ranges::equal_range(border, side, {}, &BorderPiece::side);
        return {static_cast<int>(pieces.begin() - border.begin()), count(pieces)};
    }

    Border border;
    FlatBorder flat;

private:
    bool layOut(const Face& face, std::span<const Neighbour> neighbours, double longestShare) {
        border = cutBorder(neighbours, longestShare);
        flat = sampleBorder(border, samplesAlongMatches);
        bool graphs = true;
        for (int side = 0; side < count(trims_); ++side) {
            const auto [first, size] = piecesOf(side);
            graphs = placeAlong({face, trim(side)}, std::span(flat.sides).subspan(first, size)) &&
                     graphs;
        }
        return graphs;
    }

    /// Sides meet where their trims follow each other, also across a seam.
    void link(const Face& face) {
        for (int side = 0; side < count(trims_); ++side) {
            const auto [first, size] = piecesOf(side);
            flat.sides[first].previous = flat.sides[first + size - 1].next = -1;
        }
        for (int side = 0; side < count(trims_); ++side) {
            const TrimPath path(face, trim(side));
            const int last = piecesOf(side).first + piecesOf(side).second - 1;
            for (int other = 0; other < count(trims_); ++other) {
                const Vec3 start = TrimPath(face, trim(other)).point(trim(other).range.from);
                if (trims_[side].next == &trim(other) ||
                    (start - path.point(path.range().to)).norm() < 1e-6 * path.roughLength()) {
                    flat.sides[last].next = piecesOf(other).first;
                    flat.sides[piecesOf(other).first].previous = last;
                }
            }
        }
    }

    std::vector<PlacedTrim> trims_;
};

/// A band that leaves most of the face alone, and is no wider than a hole's radius.
double defaultWidth(const FlatBorder& flat) {
    double length = 0;
    for (const FlatSide& side : flat.sides) {
        length += side.chord().norm();
    }
    const bool closed = std::ranges::find(flat.sides, -1, &FlatSide::next) == flat.sides.end();
    return std::min(flat.outline.breadth() / 2, (closed ? 0.15 : 0.5) * length);
}

/// The most millimetres that a unit step across one side's band can cover.
double speedAcross(const Surface& base, std::span<const FlatSide> pieces, double width) {
    double most = 0;
    for (const FlatSide& piece : pieces) {
        for (int i = 0; i < count(piece.samples); i += 4) {
            const FlatSample& sample = piece.samples[i];
            const Vec3 reached = base.evaluate(sample.uv + width * sample.inward).value;
            most = std::max(most, (reached - base.evaluate(sample.uv).value).norm() / width);
        }
    }
    return most;
}

/// How far the base's curvature across a side is from the neighbour's, on the whole.
double meanJump(const Surface& base, const FlatSide& side) {
    double sum = 0;
    for (const FlatSample& sample : side.samples) {
        sum += side.continuity == Continuity::G2 ? jumpAt(sample, base.evaluate(sample.uv)) : 0;
    }
    return sum / count(side.samples);
}

/// Where the base is closed, stripes that reach over the seam come in again from the other side,
/// so that the seam stays closed.
void addPeriodicCopies(const ExtendedSurface& base, std::vector<AbcSide>& sides) {
    for (const Direction d : {U, V}) {
        for (int i = 0, size = count(sides); i < size && base.closed(d); ++i) {
            Box2 stripe;
            for (const double x : subdivided(sides[i].kappa.graphs().breaks(), 2)) {
                const Vec2 across = sides[i].width() * turnedLeft(sides[i].kappa.axis());
                stripe.extend(sides[i].kappa.sideAt(x).value + across);
                stripe.extend(sides[i].kappa.sideAt(x).value - across);
            }
            for (const int way : {-1, 1}) {
                const Vec2 shift = way * base.range(d).length() * Vec2::Unit(d);
                if (stripe.translated(shift).intersects(base.domain())) {
                    sides.push_back(sides[i]);
                    sides.back().kappa.shift(shift);
                }
            }
        }
    }
}

double farthestFromBase(const Surface& surface, const ExtendedSurface& base, const FlatBorder& flat,
                        std::span<const double> widths) {
    const OutlineIndex outline(flat.outline);
    double farthest = 0;
    for (int side = 0; side < count(flat.sides); ++side) {
        for (int i = 0; i < count(flat.sides[side].samples); i += 2) {
            const FlatSample& sample = flat.sides[side].samples[i];
            for (const double depth : {0.0, 0.15, 0.3, 0.45, 0.6}) {
                const Vec2 uv = sample.uv + depth * widths[side] * sample.inward;
                if (depth > 0 && !outline.encloses(uv)) {
                    break;
                }
                const Vec3 point = surface.evaluate(uv).value;
                // Across a seam the nearest point lies at the other end of the domain.
                const auto distanceFrom = [&](const Vec2& start) {
                    return (base.evaluate(descendOnSurface(base, point, start)).value - point)
                        .norm();
                };
                double distance = distanceFrom(uv);
                for (const Direction d : {U, V}) {
                    if (distance > farthest && base.closed(d)) {
                        Vec2 opposite = uv;
                        opposite[d] = base.range(d).at(1 - base.range(d).fraction(uv[d]));
                        distance = std::min(distance, distanceFrom(opposite));
                    }
                }
                farthest = std::max(farthest, distance);
            }
        }
    }
    return farthest;
}

} // namespace

Matching matchEdges(const Face& face, std::span<const EdgeMatch> matches, Edition edition) {
    Matching result{atTrueSize(face, matches)};
    const MatchLayout layout(result.face, matches);
    const auto& source = dynamic_cast<const NurbsSurface&>(*result.face.surface);
    const ExtendedSurface original(source);
    std::vector<double> widths;
    for (int side = 0; side < count(matches); ++side) {
        const auto [first, size] = layout.piecesOf(side);
        const double width =
            matches[side].neighbour.style.width.value_or(defaultWidth(layout.flat));
        const double speed =
            speedAcross(original, std::span(layout.flat.sides).subspan(first, size), width);
        widths.insert(widths.end(), size, width / speed);
        result.widths.push_back(width);
    }

    // Ribbons alone would show their outlines wherever they had far to carry the surface.
    const std::optional<NurbsSurface> bent =
        bentWithinBands(source, layout.border, layout.flat, widths, edition);
    const NurbsSurface& base = bent ? *bent : source;
    const ExtendedSurface extended(base);
    Blend blend{.border = &layout.border,
                .flat = &layout.flat,
                .base = &extended,
                .widths = widths,
                .edition = edition,
                .tensioned = bent.has_value(),
                .roughParameters = true,
                .wrapped = [&](const Vec2& uv) { return extended.wrapped(uv); }};
    for (int piece = 0; piece < count(widths); ++piece) {
        double& width = blend.widths[piece];
        width *= bent ? 0.35 : 1;
        if (edition != Edition::First) {
            width = std::min(width, ribbonWidthFor(meanJump(extended, layout.flat.sides[piece])));
        }
    }
    std::vector<AbcSide> sides = buildSides(blend);
    for (int side = 0; side < count(matches); ++side) {
        const auto [first, size] = layout.piecesOf(side);
        std::vector<NurbsCurve2> curves;
        for (const AbcSide& piece : std::span(sides).subspan(first, size)) {
            curves.push_back(piece.kappa.side());
        }
        layout.trim(side) = matches[side].neighbour.sharedTrim(
            std::make_shared<NurbsCurve2>(joinedEndToEnd(curves)));
    }
    addPeriodicCopies(extended, sides);
    const auto surface = std::make_shared<const AbcSurface>(base, std::move(sides));
    requireUnfolded(*surface, layout.flat, widths, std::ranges::max(widths));
    result.moved = farthestFromBase(*surface, original, layout.flat, widths);
    result.corners = findDisagreements(layout.flat);
    result.face.surface = surface;
    return result;
}

} // namespace selvage
