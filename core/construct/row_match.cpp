#include "core/construct/row_match.h"

namespace selvage {
namespace {

int rowsMovedFor(RowContinuity continuity) {
    return continuity == RowContinuity::C0 ? 1 : continuity == RowContinuity::G2 ? 3 : 2;
}

/// The patch's rows along the join, and the neighbour's jets, on one basis.
std::array<RowSpline, 2> alongJoin(const NurbsSurface& own, const NurbsSurface& other,
                                   const RowJoin& join) {
    const Direction along = PatchBorder{join.ownBorder}.along();
    const RowSpline jets = PatchBorder{join.theirBorder}.outwardJets(other);
    std::array pair{rowsOf(own, along), join.opposed ? jets.reversed() : jets};
    makeCompatible(pair, own.range(along));
    return pair;
}

} // namespace

NurbsSurface preparedForRows(const NurbsSurface& own, const NurbsSurface& other,
                             const RowJoin& join) {
    const PatchBorder border{join.ownBorder};
    const RowSpline along = alongJoin(own, other, join)[0];
    const RowSpline across =
        rowsOf(asSurface(along, border.along(), own.basis(border.across())), border.across());
    const int rows = rowsMovedFor(join.continuity);
    const int raise =
        std::max({0, rows + 1 - across.basis.size(), rows - 1 - across.basis.degree()});
    return asSurface(across.raisedBy(raise), border.across(), along.basis);
}

NurbsSurface withRowsMatched(const NurbsSurface& own, const NurbsSurface& other,
                             const RowJoin& join) {
    const PatchBorder border{join.ownBorder};
    const NurbsSurface prepared = preparedForRows(own, other, join);
    const RowSpline jets = alongJoin(prepared, other, join)[1];
    const auto theirs = [&](Eigen::Index order) {
        return flattened({jets.basis, jets.rows.middleCols<4>(4 * order)});
    };
    RowSpline inward = border.rowsFrom(prepared);
    // Every row takes on the neighbour's pattern of weights; a change across rows would crease.
    for (Eigen::Index k = 0; k < jets.basis.size(); ++k) {
        inward.rows.middleCols<4>(4 * k) *= jets.rows(k, 3) / inward.rows(0, 4 * k + 3);
    }
    const double start = inward.domain().from;
    const RowSpline ownJets = border.outwardJets(border.surfaceFrom(inward, jets.basis));
    const auto spatial = [](const RowSpline& spline, Eigen::Index order) -> Eigen::MatrixXd {
        return spline.rows.middleCols<3>(4 * order);
    };
    const double stretch = join.continuity == RowContinuity::C1
                               ? 1
                               : spatial(ownJets, 1).norm() / spatial(jets, 1).norm();
    const double surge = (spatial(ownJets, 2) - square(stretch) * spatial(jets, 2))
                             .cwiseProduct(spatial(jets, 1))
                             .sum() /
                         spatial(jets, 1).squaredNorm();
    const std::array<Row, 3> wanted{theirs(0), stretch * theirs(1),
                                    square(stretch) * theirs(2) + surge * theirs(1)};
    const BasisValues values = inward.basis.evaluate(start, 2);
    for (int order = 0; order < rowsMovedFor(join.continuity); ++order) {
        inward.rows.row(order) +=
            (wanted[order] - inward.at(start, order)) / values.rows(order, order);
    }
    return border.surfaceFrom(inward, jets.basis);
}

RowSpline heldOnPlane(RowSpline inward, const Plane& plane, bool smooth) {
    if (smooth && inward.basis.size() < 3) {
        inward = inward.raisedBy(1);
    }
    Row first = inward.rows.row(0);
    Row second = inward.rows.row(1);
    const double growth = second[3] / first[3];
    for (int k = 0; k < pointsIn(first); ++k) {
        const Vec3 foot = plane.projection(pointIn(first, k));
        const double weight = homogeneousIn(first, k).w();
        setPoint(first, k, foot, weight);
        if (smooth) {
            setPoint(second, k, foot + plane.signedDistance(pointIn(second, k)) * plane.normal(),
                     growth * weight);
        }
    }
    inward.rows.row(0) = first;
    inward.rows.row(1) = second;
    return inward;
}

} // namespace selvage
