#include "core/fit/subdivision_fill.h"

#include "core/abc/abc_fill.h"
#include "core/base/placed_error.h"
#include "core/fill/fair_shape.h"
#include "core/fit/levin.h"
#include "core/fit/net_fit.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

/// The border as sides that meet at its corners. Beside x, y and z, each point has its place in the
/// fill's domain, and a last number that is left for the middle vertex's share.
class HoleSides {
public:
    HoleSides(const Border& border, const FlatBorder& flat, const GridSpline& base)
        : border_(&border), flat_(&flat), base_(&base) {
        for (int piece = 0; piece < count(border); ++piece) {
            const FlatSide& side = flat.sides[piece];
            if (!meetSmoothly(flat.sides[side.previous], side)) {
                if (cross(side.samples[0].inward, flat.sides[side.previous].samples.back().inward) >
                    0) {
                    failAt(side.samples[0].border.point,
                           "the subdivision method cannot fill a corner that points inward");
                }
                corners_.push_back(lengths_.back());
            }
            for (int i = 1; i < count(side.samples); ++i) {
                lengths_.push_back(lengths_.back() +
                                   (side.samples[i].uv - side.samples[i - 1].uv).norm());
                steps_.emplace_back(piece, i);
            }
        }
        if (corners_.empty()) {
            corners_.push_back(0);
        }
        corners_.push_back(corners_[0] + lengths_.back());
        if (corners_.size() < 4) { // The scheme needs at least three sides.
            corners_ = subdivided(corners_, 4 / (count(corners_) - 1));
        }
    }

    int size() const { return count(corners_) - 1; }

    std::array<LevinPoint, 2> at(int side, double u) const {
        const Place here = placeAt(side, u);
        // At its ends the derivative is that of the next side; between them it is a blend of those.
        const LevinPoint blend = u / 2 * placeAt((side + 1) % size(), 0).along -
                                 (1 - u / 2) * placeAt((side + size() - 1) % size(), 2).along;
        const double least = 0.5 * here.along.segment<2>(3).norm() * std::sin(pi * u / 2);
        const Vec2 flatTangent = here.along.segment<2>(3).normalized();
        const double forward =
            blend.segment<2>(3).dot(flatTangent) / here.along.segment<2>(3).norm();
        const double inward = std::max(cross(flatTangent, blend.segment<2>(3)), least);
        return {here.point, forward * here.along + inward * here.inward};
    }

private:
    struct Place {
        LevinPoint point;
        LevinPoint along;  ///< By u.
        LevinPoint inward; ///< For a unit step in the domain.
    };

    Place placeAt(int side, double u) const {
        const Interval range{corners_[side], corners_[side + 1]};
        const double length =
            std::fmod(range.at(std::clamp(u / 2, 1e-12, 1 - 1e-12)), lengths_.back());
        const int step = spanAt(lengths_, length);
        const double share = Interval{lengths_[step], lengths_[step + 1]}.fraction(length);
        const auto [piece, i] = steps_[step];
        const FlatSample& a = flat_->sides[piece].samples[i - 1];
        const FlatSample& b = flat_->sides[piece].samples[i];
        const BorderPoint exact = (*border_)[piece].at(std::lerp(a.p, b.p, share));
        const Vec2 inward = ((1 - share) * a.inward + share * b.inward).normalized();
        const double speed = (b.p - a.p) / (lengths_[step + 1] - lengths_[step]);
        Place place;
        place.point << exact.point, (1 - share) * a.uv + share * b.uv, 0;
        place.along << speed * exact.tangent, -turnedLeft(inward), 0;
        place.along *= range.length() / 2;
        place.inward << slopes(piece, i, share), inward, 0;
        return place;
    }

    Vec3 slopes(int piece, int i, double share) const {
        const auto slopeAt = [&](const FlatSample& sample) -> Vec3 {
            return flat_->sides[piece].continuity > Continuity::G0
                       ? sample.slope
                       : base_->evaluate(sample.uv).first(sample.inward);
        };
        return (1 - share) * slopeAt(flat_->sides[piece].samples[i - 1]) +
               share * slopeAt(flat_->sides[piece].samples[i]);
    }

    const Border* border_;
    const FlatBorder* flat_;
    const GridSpline* base_; ///< It gives the slope of a side that asks for none.
    std::vector<double> lengths_{0};
    std::vector<std::pair<int, int>>
        steps_;                   ///< For each length after the first, its piece and sample.
    std::vector<double> corners_; ///< As lengths, once round.
};

GridSpline firstEditionFit(std::span<const LevinPoint> vertices, const FlatBorder& flat,
                           GridSpline start) {
    const NurbsSurface base = start.surface();
    NetFit change({base.basis(U), base.basis(V)});
    for (const LevinPoint& vertex : vertices) {
        const Vec2 uv =
            vertex.segment<2>(3).cwiseMax(base.domain().min()).cwiseMin(base.domain().max());
        change.ask(uv, vertex.head<3>() - base.evaluate(uv).value, 1.0 / count(vertices));
    }
    change.askFair(std::pow(0.004 * flat.outline.breadth(), 4), base.domain().sizes());
    return start += GridSpline{start.grid, change.solve()};
}

/// Moves a shape to the scheme's vertices, the last of which is the centre, and leaves its border.
/// It passes over the ripples in curvature that the scheme has between its knot lines.
GridSpline fairFit(std::span<const LevinPoint> vertices, const FlatBorder& flat, GridSpline start) {
    const double cell = start.grid.cell;
    const double smoothing = 0.06 * flat.outline.breadth();
    const double weight =
        std::pow(cell / smoothing, 6) * flat.outline.area() / square(cell) / count(vertices);
    std::vector<Wish> wishes;
    for (const LevinPoint& vertex : vertices) {
        const Vec2 uv = vertex.segment<2>(3);
        wishes.push_back(
            {uv, Vec2::Zero(), 0, vertex.head<3>() - start.evaluate(uv).value, weight});
    }
    wishes.back().weight *= count(vertices); // It is a handle, and must follow the mouse.
    const Vec3 weights = borderWeights(ribbonWidthOn(start.grid, flat.outline) / cell);
    forEachSample(flat, [&](int piece, const FlatSample& sample, double length) {
        for (int order = 0; order <= flat.sides[piece].order(); ++order) {
            wishes.push_back(
                {sample.uv, sample.inward, order, Vec3::Zero(), weights[order] * length / cell});
        }
    });
    return start +=
           GridFit(start.grid, flat.outline, std::move(wishes), Stiffness(0, 0, 0, 1)).solve();
}

} // namespace

SubdivisionFilling subdivisionFill(std::span<const Neighbour> neighbours, const Vec3& offset,
                                   Edition edition) {
    if (neighbours.back().loop > 0) {
        fail("the subdivision method cannot go round an inner loop");
    }
    std::vector<LevinPoint> vertices;
    const auto toScheme = [&](const Border& border, const FlatBorder& flat,
                              const GridSpline& fair) {
        const HoleSides sides(border, flat, fair);
        Vec2 middle = Vec2::Zero();
        for (int side = 0; side < sides.size(); ++side) {
            middle += sides.at(side, 1)[0].segment<2>(3) / sides.size();
        }
        vertices.clear();
        const LevinBorder levin{sides.size(),
                                [&](int side, double u) { return sides.at(side, u); }};
        for (const std::vector<LevinPoint>& grid :
             subdivideHole(levin, (LevinPoint() << Vec3::Zero(), middle, 1).finished(), 5)) {
            vertices.insert(vertices.end(), grid.begin(), grid.end());
        }
        // The scheme is linear, so the middle vertex can be chosen now, to put the centre on the
        // fair base.
        const LevinPoint centre = vertices.back();
        const Vec3 chosen =
            (fair.evaluate(centre.segment<2>(3)).value + offset - centre.head<3>()) / centre[5];
        for (LevinPoint& vertex : vertices) {
            vertex.head<3>() += vertex[5] * chosen;
        }
        return (edition == Edition::First ? firstEditionFit : fairFit)(vertices, flat,
                                                                       fair.subdivided(1));
    };
    SubdivisionFilling made{abcFill(neighbours, {}, {.edition = edition, .reshape = toScheme})};
    made.filling.ribbons.clear();
    const Surface& surface = *made.filling.face.surface;
    made.centre = surface.evaluate(vertices.back().segment<2>(3)).value;
    for (const LevinPoint& vertex : vertices) {
        const LocalShape shape = shapeAt(surface, vertex.segment<2>(3));
        made.deviation =
            std::max(made.deviation, std::abs(shape.normal.dot(vertex.head<3>() - shape.point)));
    }
    return made;
}

} // namespace selvage
