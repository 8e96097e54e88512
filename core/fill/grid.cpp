#include "core/fill/grid.h"

namespace selvage {
namespace {

/// Lane and Riesenfeld's subdivision, along the rows of a net; the result is transposed.
std::vector<Vec3> subdividedAndTransposed(std::span<const Vec3> points, int columns) {
    const int rows = count(points) / columns;
    const int finer = 2 * columns - baseDegree;
    std::vector<Vec3> result(static_cast<std::size_t>(finer) * rows);
    std::vector<Vec3> line(2 * static_cast<std::size_t>(columns));
    for (int row = 0; row < rows; ++row) {
        for (int k = 0; k < count(line); ++k) {
            line[k] = points[row * columns + k / 2];
        }
        for (int pass = 1; pass <= baseDegree; ++pass) {
            for (int k = 0; k + pass < count(line); ++k) {
                line[k] = (line[k] + line[k + 1]) / 2;
            }
        }
        for (int k = 0; k < finer; ++k) {
            result[k * rows + row] = line[k];
        }
    }
    return result;
}

} // namespace

SpanValues spanValuesAt(double share) {
    // Row k holds 120 times the coefficients of the k-th power.
    static const Eigen::Matrix<double, baseOrder, baseOrder> powers{
        {1, 26, 66, 26, 1, 0},    {-5, -50, 0, 50, 5, 0},  {10, 20, -60, 20, 10, 0},
        {-10, 20, 0, -20, 10, 0}, {5, -20, 30, -20, 5, 0}, {-1, 5, -10, 10, -5, 1}};
    SpanValues values = SpanValues::Zero();
    for (int power = baseDegree; power >= 0; --power) {
        for (int k = 3; k > 0; --k) {
            values.row(k) = share * values.row(k) + k * values.row(k - 1);
        }
        values.row(0) = share * values.row(0) + powers.row(power);
    }
    return values / 120;
}

Basis Grid::basis(Direction direction) const {
    std::vector<double> knots(spans[direction] + 2 * baseDegree + 1);
    for (int i = 0; i < count(knots); ++i) {
        knots[i] = (i - baseDegree - spans[direction] / 2.0) * cell;
    }
    return {baseDegree, std::move(knots)};
}

Grid::Place Grid::placeOf(const Vec2& uv) const {
    const Vec2 size(spans[U], spans[V]);
    const Vec2 inCells = uv / cell + size / 2;
    const Vec2 corner = inCells.array().floor().min(size.array() - 1).max(0);
    return {static_cast<int>(corner.x() * size.y() + corner.y()), inCells - corner};
}

Vec2 Grid::uvOf(const Place& place) const {
    const int row = place.cell / spans[V];
    return cell * (Vec2(row, place.cell % spans[V]) + place.shares - Vec2(spans[U], spans[V]) / 2);
}

SurfaceJet GridSpline::evaluate(const Vec2& uv) const {
    const auto [cell, shares] = grid.placeOf(uv);
    const Vec3 rates(1, 1 / grid.cell, 1 / square(grid.cell));
    using Values = Eigen::Matrix<double, 3, baseOrder>;
    const Values inU = rates.asDiagonal() * spanValuesAt(shares.x()).topRows<3>();
    const Values inV = rates.asDiagonal() * spanValuesAt(shares.y()).topRows<3>();
    const Vec3 zero = Vec3::Zero();
    SurfaceJet jet{zero, zero, zero, zero, zero, zero};
    for (int a = 0; a < baseOrder; ++a) {
        const Mat3 row =
            Eigen::Map<const Values>(points[grid.pointOf(cell, a * baseOrder)].data()) *
            inV.transpose();
        jet = jet + SurfaceJet{inU(0, a) * row.col(0), inU(1, a) * row.col(0),
                               inU(0, a) * row.col(1), inU(2, a) * row.col(0),
                               inU(1, a) * row.col(1), inU(0, a) * row.col(2)};
    }
    return jet;
}

GridSpline GridSpline::subdivided(int levels) const {
    GridSpline finer = *this;
    for (int level = 0; level < levels; ++level) {
        finer = {
            finer.grid.finer(1),
            subdividedAndTransposed(subdividedAndTransposed(finer.points, finer.grid.columns()),
                                    finer.grid.spans[U] + baseDegree)};
    }
    return finer;
}

GridSpline& GridSpline::operator+=(const GridSpline& other) {
    const int levels = std::ilogb(ratio(other.grid.spans[U], grid.spans[U]));
    *this = subdivided(levels);
    std::ranges::transform(points, other.subdivided(-levels).points, points.begin(),
                           std::plus<Vec3>());
    return *this;
}

GridSpline& GridSpline::operator+=(const Vec3& shift) {
    for (Vec3& point : points) {
        point += shift;
    }
    return *this;
}

} // namespace selvage
