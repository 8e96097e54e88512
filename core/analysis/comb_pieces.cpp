#include "core/analysis/comb_pieces.h"

#include "core/analysis/face_grid.h"
#include "core/base/search.h"
#include "core/shape/trim_path.h"

namespace selvage {
namespace {

double chordSum(const CombPiece& piece) {
    const std::vector<double> ts = subdivided({piece.breaks.front(), piece.breaks.back()}, 8);
    double sum = 0;
    for (int i = 1; i < count(ts); ++i) {
        sum += (piece.at(ts[i]).point - piece.at(ts[i - 1]).point).norm();
    }
    return sum;
}

CombPiece measured(std::function<Station(double)> at, std::vector<double> breaks) {
    CombPiece piece{std::move(at), std::move(breaks)};
    piece.length = chordSum(piece);
    return piece;
}

} // namespace

Station Station::of(const CurveJet<3>& jet) {
    return {jet.value, jet.d1.normalized(), curvatureVector(jet)};
}

CombPiece CombPiece::of(const std::shared_ptr<const Curve3>& curve) {
    return measured([curve](double t) { return Station::of(curve->evaluate(t)); }, curve->breaks());
}

std::vector<CombPiece> edgePieces(const FacePtr& face) {
    std::vector<CombPiece> pieces;
    for (const Trim& trim : face->trims()) {
        if (!trim.collapsed()) {
            const TrimPath path(*face, trim);
            pieces.push_back(measured(
                [face, path](double t) { return Station::of(path.evaluate(t)); }, path.breaks()));
        }
    }
    return pieces;
}

std::vector<CombPiece> isoparametricPieces(const FacePtr& face, Direction along, int lines) {
    const Box2 box = trimBounds(*face);
    const TrimRegion region(*face);
    const Interval range{box.min()[along], box.max()[along]};
    std::vector<CombPiece> pieces;
    for (int line = 1; line <= lines; ++line) {
        Vec2 start = box.min() + ratio(line, lines + 1) * box.sizes();
        start[along] = 0;
        const Vec2 way = Vec2::Unit(along);
        const auto inside = [&](double t) { return region.contains(start + t * way); };
        const auto at = [face, start, way](double t) {
            const CurveJet<2> inDomain{start + t * way, way, Vec2::Zero()};
            return Station::of(chain(face->surface->evaluate(inDomain.value), inDomain));
        };
        const std::vector<double> ts = subdivided({range.at(-0.01), range.at(1.01)}, 97);
        for (const Interval stretch : stretchesWhere(inside, ts)) {
            pieces.push_back(measured(at, breaksWithin(face->surface->breaks(along), stretch)));
        }
    }
    return pieces;
}

std::vector<CombPiece> sectionPieces(const FacePtr& face, const Vec3& point, const Vec3& normal) {
    const Vec3 across = normal.normalized();
    // A plane of symmetry lies along borders, and finds the faces on one side by standing off.
    const Box3 bounds = roughBounds(*face);
    const double level = across.dot(point) + 1e-7 * diagonalOf(bounds);
    if (std::abs(across.dot(bounds.center()) - level) > diagonalOf(bounds)) {
        return {};
    }
    const ShapeFunction height = [=](const LocalShape& shape) {
        return across.dot(shape.point) - level;
    };
    const auto grid = std::make_shared<const FaceGrid>(face, 16);
    std::vector<CombPiece> pieces;
    for (const std::vector<Vec2>& line : grid->zeros(height)) {
        std::vector<double> lengths{0};
        for (int i = 1; i < count(line); ++i) {
            lengths.push_back(lengths.back() + face->surface->evaluate((line[i - 1] + line[i]) / 2)
                                                   .first(line[i] - line[i - 1])
                                                   .norm());
        }
        const auto at = [=](double length) {
            const int i = spanAt(lengths, length);
            const LocalShape shape = grid->face().shapeAt(
                grid->zeroBeside(height, {line[i], line[i + 1]},
                                 Interval{lengths[i], lengths[i + 1]}.fraction(length)));
            const Vec3 tangent = across.cross(shape.normal).normalized();
            const Vec3 inPlane = tangent.cross(across);
            return Station{shape.point, tangent,
                           inPlane * tangent.dot(shape.curvature * tangent) /
                               std::max(inPlane.dot(shape.normal), 1e-9)};
        };
        if (lengths.back() > 1e-5 * diagonalOf(bounds)) {
            pieces.push_back({at, {0, lengths.back()}, lengths.back()});
        }
    }
    return pieces;
}

} // namespace selvage
