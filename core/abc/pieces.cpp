#include "core/abc/pieces.h"

#include "core/abc/cell_formula.h"
#include "core/base/polygon.h"
#include "core/shape/trim_region.h"
#include "core/spline/nurbs_curve.h"

#include <numeric>

namespace selvage {
namespace {

/// More than any degree that is asked for, so that the terms left out are known.
constexpr int seriesSize = 32;

/// Homogeneous coordinates, each as a matrix with a row for each term or point along u.
using Channels = std::array<Eigen::MatrixXd, 4>;

/// Takes the unit square to a rectangle in the domain.
using Frame = Eigen::Affine2d;

/// A tight rectangle along one of the cell's sides: far from its span, a polynomial grows wild.
Frame frameRound(const Face& cell, const Polygon& outline) {
    Frame best = Frame::Identity();
    double leastArea = infinity;
    for (const Trim& trim : cell.loops[0]) {
        const Vec2 along = trim.curve->evaluate(trim.range.at(0.5)).d1;
        const Eigen::Rotation2Dd turn(std::atan2(along.y(), along.x()));
        Box2 box;
        for (const Vec2& point : outline) {
            box.extend(turn.inverse() * point);
        }
        if (box.volume() < leastArea) {
            leastArea = box.volume();
            best = turn * Eigen::Translation2d(box.min()) * Eigen::Scaling(box.sizes().eval());
        }
    }
    return best;
}

/// Leaves a margin, and widens a sliver, across which round-off would spoil the curvature.
Frame widened(const Frame& frame, double narrowest) {
    const Vec2 sizes = frame.linear().colwise().norm();
    const Vec2 factors = (narrowest * sizes.cwiseInverse()).cwiseMax(1.02);
    return frame * Eigen::Translation2d((Vec2::Ones() - factors) / 2) * Eigen::Scaling(factors);
}

std::vector<Vec2> placesWithin(const Polygon& outline, const Frame& frame) {
    constexpr int steps = 14;
    std::vector<Vec2> places;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 uv = frame * (Vec2(i + 0.5, j + 0.5) / steps);
            if (encloses(outline, uv)) {
                places.push_back(uv);
            }
        }
    }
    return places;
}

double chebyshevAngle(int node) {
    return pi * (node + 0.5) / seriesSize;
}

Channels chebyshevTerms(const CellFormula& formula, const Frame& frame, const Vec3& origin) {
    static const Eigen::MatrixXd transform =
        Eigen::MatrixXd::NullaryExpr(seriesSize, seriesSize, [](Eigen::Index k, Eigen::Index i) {
            return (k == 0 ? 1.0 : 2.0) / seriesSize * std::cos(k * chebyshevAngle(i));
        });
    Channels terms;
    terms.fill(Eigen::MatrixXd(seriesSize, seriesSize));
    for (int i = 0; i < seriesSize; ++i) {
        for (int j = 0; j < seriesSize; ++j) {
            const Vec2 node(1 + std::cos(chebyshevAngle(i)), 1 + std::cos(chebyshevAngle(j)));
            const Vec4 value = formula.evaluate(frame * (node / 2), origin);
            for (int c = 0; c < 4; ++c) {
                terms[c](i, j) = value[c];
            }
        }
    }
    for (Eigen::MatrixXd& channel : terms) {
        channel = transform.lazyProduct(channel).eval().lazyProduct(transform.transpose()).eval();
    }
    return terms;
}

/// Column k holds the Bezier coefficients of the Chebyshev polynomial of degree k.
Eigen::MatrixXd chebyshevToBezier(int degree) {
    Eigen::MatrixXd columns(degree + 1, degree + 1);
    for (int k = 0; k <= degree; ++k) {
        auto column = columns.col(k);
        column[0] = k % 2 == 0 ? 1 : -1;
        for (int i = 0; i < k; ++i) {
            column[i + 1] = -column[i] * (2 * k - 2 * i - 1) / (2 * i + 1);
        }
        for (int raised = k + 1; raised <= degree; ++raised) {
            column[raised] = column[raised - 1];
            for (int i = raised - 1; i > 0; --i) {
                column[i] = std::lerp(column[i], column[i - 1], ratio(i, raised));
            }
        }
    }
    return columns;
}

/// Drops the terms that are below `negligible` in all channels, the weight's being multiplied by
/// `extent`. Bezier form would magnify their noise. Returns the degrees that remain.
std::array<int, 2> chop(Channels& terms, double negligible, double extent) {
    std::array degrees{1, 1};
    for (int i = 0; i < seriesSize; ++i) {
        for (int j = 0; j < seriesSize; ++j) {
            const Vec4 term(terms[0](i, j), terms[1](i, j), terms[2](i, j),
                            extent * terms[3](i, j));
            if (term.norm() <= negligible) {
                for (Eigen::MatrixXd& channel : terms) {
                    channel(i, j) = 0;
                }
            } else {
                degrees = {std::max(degrees[U], i), std::max(degrees[V], j)};
            }
        }
    }
    return degrees;
}

/// Null unless all weights are well above zero, and the net stays within `reach` of `origin`.
std::shared_ptr<const NurbsSurface> bezierForm(const Channels& terms, std::array<int, 2> degrees,
                                               const Vec3& origin, double reach) {
    const Eigen::MatrixXd u = chebyshevToBezier(degrees[U]);
    const Eigen::MatrixXd v = chebyshevToBezier(degrees[V]).transpose();
    Channels net;
    for (int c = 0; c < 4; ++c) {
        net[c] = u.lazyProduct(terms[c].topLeftCorner(u.cols(), v.rows())).eval().lazyProduct(v);
    }
    const double heaviest = net[3].maxCoeff();
    ControlPoints<3> control;
    for (int i = 0; i <= degrees[U]; ++i) {
        for (int j = 0; j <= degrees[V]; ++j) {
            const Vec3 offset = Vec3(net[0](i, j), net[1](i, j), net[2](i, j)) / net[3](i, j);
            if (!(net[3](i, j) > 1e-6 * heaviest && offset.norm() < reach)) {
                return nullptr;
            }
            control.points.emplace_back(origin + offset);
            control.weights.push_back(net[3](i, j) / heaviest);
        }
    }
    return std::make_shared<const NurbsSurface>(Basis::bezier(degrees[U]),
                                                Basis::bezier(degrees[V]), std::move(control));
}

Face reframed(Face cell, const Frame& toSquare, std::shared_ptr<const Surface> surface) {
    cell.surface = std::move(surface);
    mapTrims(cell, [&](const Vec2& uv) -> Vec2 { return toSquare * uv; });
    return cell;
}

double largestDistance(const Surface& exact, const Surface& piece, const Frame& toPiece,
                       std::span<const Vec2> places) {
    double largest = 0;
    for (const Vec2& uv : places) {
        largest = std::max(largest,
                           (piece.evaluate(toPiece * uv).value - exact.evaluate(uv).value).norm());
    }
    return largest;
}

} // namespace

std::optional<RationalPiece> rationalPiece(const Face& cell, double size, int highestDegree) {
    const auto& surface = dynamic_cast<const AbcSurface&>(*cell.surface);
    const Polygon outline = outlineOf(cell.loops[0], 12);
    const Frame tight = frameRound(cell, outline);
    std::vector<Vec2> places = placesWithin(outline, tight);
    const TrimRegion region(cell);
    std::erase_if(places, [&](const Vec2& uv) { return !region.contains(uv); });
    if (places.empty()) {
        return std::nullopt;
    }
    const Vec2 middle = std::accumulate(places.begin(), places.end(), Vec2(0, 0)) / count(places);
    const Vec2 inside =
        std::ranges::min(places, {}, [&](const Vec2& uv) { return (uv - middle).norm(); });
    places.insert(places.end(), outline.begin(), outline.end());
    // Half is left for what lies between the places.
    const double allowed = pieceAccuracy * size / 2;

    const CellFormula formula(surface, inside);
    if (formula.isBaseAlone()) {
        const auto base = std::make_shared<const NurbsSurface>(surface.base());
        const double error = largestDistance(surface, *base, Frame::Identity(), places);
        return error <= allowed && std::max(base->degree(U), base->degree(V)) <= highestDegree
                   ? std::optional(RationalPiece{{base, cell.loops, cell.flipped}, error})
                   : std::nullopt;
    }

    const SurfaceJet centre = surface.evaluate(inside);
    const Frame frame = widened(tight, 1e-3 * surface.domain().sizes().minCoeff());
    const Frame toSquare = frame.inverse();
    const Vec2 extents(centre.first(frame.linear().col(0)).norm(),
                       centre.first(frame.linear().col(1)).norm());
    double lightest = infinity;
    for (const Vec2& uv : places) {
        lightest = std::min(lightest, formula.evaluate(uv, centre.value).w());
    }
    const Channels series = chebyshevTerms(formula, frame, centre.value);
    // The same error bends a narrow piece more, so that is cut off later, if above round-off.
    const double first = std::clamp(10 * square(extents.minCoeff() / size), 1e-4, 0.05);
    for (const double share : {first, first / 10}) {
        Channels terms = series;
        std::array degrees = chop(terms, share * allowed * lightest, extents.norm());
        std::shared_ptr<const NurbsSurface> piece;
        // Raising the degree draws the weights toward the denominator, which is positive.
        while (!piece && std::max(degrees[U], degrees[V]) <= highestDegree) {
            piece = bezierForm(terms, degrees, centre.value, 4 * extents.norm());
            degrees = {degrees[U] + 3, degrees[V] + 3};
        }
        const double error = piece ? largestDistance(surface, *piece, toSquare, places) : infinity;
        if (error <= allowed) {
            return RationalPiece{reframed(cell, toSquare, piece), error};
        }
    }
    return std::nullopt;
}

} // namespace selvage
