#include "core/construct/edge_blend.h"

#include "core/base/effort.h"
#include "core/base/placed_error.h"
#include "core/construct/curves.h"
#include "core/spline/arc_length.h"
#include "core/spline/descent.h"
#include "core/spline/row_fit.h"

namespace selvage {
namespace {

/// The most that a blend turns by following a neighbour's curvature in full: that times its speed.
/// A half circle has 2.
constexpr double easyTurn = 2.5;

/// The share of such a turn that a blend can take without ballooning. It falls smoothly from 1.
double shareOfTurn(double turn) {
    return 1 / std::cbrt(1 + std::pow(std::max(0.0, turn - easyTurn), 3));
}

/// One edge, walked by length from a chosen start in a chosen direction.
class Walk {
public:
    explicit Walk(const EdgeCurve& edge) : edge_(&edge), length_(edge) {}

    double length() const { return length_.total(); }
    bool closed() const { return (startOf(*edge_) - endOf(*edge_)).norm() < 1e-6 * length(); }
    Vec3 point(double share) const { return edge_->evaluate(parameterAt(share)).value; }
    bool startsAtSeam() const { return start_ == 0; }
    bool backwards() const { return backwards_; }

    /// Makes it run as close beside `other` as it can.
    void follow(const Walk& other) {
        if (closed() && other.closed()) {
            const double share = length_.upTo(nearestOnCurve(*edge_, other.point(0))) / length();
            start_ = std::abs(share - 0.5) < 0.48 ? share : 0;
        }
        const double forwards = distanceFrom(other);
        backwards_ = true;
        backwards_ = distanceFrom(other) < forwards;
    }

    double distanceFrom(const Walk& other) const {
        double sum = 0;
        for (const double share : subdivided({0, 1}, 12)) {
            sum += (point(share) - other.point(share)).norm() / 13;
        }
        return sum;
    }

    /// The longest handle, as a share of the chord to `other`, with which lines that leave a hollow
    /// stretch of the edge stay clear of each other.
    double safeReach(const Walk& other) const {
        double focus = 1;
        for (const double share : subdivided({0, 1}, drafting() ? 50 : 100)) {
            const double t = insideAt(share);
            const CurveJet<3> jet = edge_->evaluate(t);
            focus =
                std::max(focus, jet.d2.dot(outward(jet, edge_->path().shape(t))) /
                                    jet.d1.squaredNorm() * (other.point(share) - jet.value).norm());
        }
        return 1 / focus;
    }

    /// The value and two derivatives of a line that leaves the face square to its edge.
    std::vector<Row> leaving(double share, double speed, bool eased) const {
        const double t = insideAt(share);
        const LocalShape shape = edge_->path().shape(t);
        const Vec3 out = speed * outward(edge_->evaluate(t), shape);
        std::vector<Row> rows(3, Row::Zero(4));
        rows[0] = point(share).homogeneous();
        rows[1].head<3>() = out;
        const double bend = out.dot(shape.curvature * out);
        rows[2].head<3>() = (eased ? shareOfTurn(std::abs(bend) / speed) : 1) * bend * shape.normal;
        return rows;
    }

    bool isTight(double speed) const {
        return std::ranges::any_of(subdivided({0, 1}, 24), [&](double share) {
            return leaving(share, speed, false)[2].norm() > 1.5 * easyTurn * speed;
        });
    }

private:
    /// A hair off the corners of an ABC-surface, where its derivatives belong to either side.
    double insideAt(double share) const {
        return std::lerp(parameterAt(share), edge_->domain().at(0.37), 1e-8);
    }

    Vec3 outward(const CurveJet<3>& jet, const LocalShape& shape) const {
        return (edge_->trim().range.length() * jet.d1).cross(shape.normal).normalized();
    }

    double parameterAt(double share) const {
        const double along = start_ + (backwards_ ? 1 - share : share);
        return length_.parameterAt(along > 1 ? along - 1 : along);
    }

    const EdgeCurve* edge_;
    ArcLength length_;
    double start_ = 0;
    bool backwards_ = false;
};

RowSpline blendAcross(std::vector<Row> start, std::vector<Row> end, Continuity continuity) {
    end[1] = -end[1];
    start.resize(static_cast<int>(continuity) + 1);
    end.resize(start.size());
    return hermiteSpline(start, end);
}

/// In the direction of the walk; nothing unless the edge is natural.
std::optional<RowSpline> naturalJets(const EdgeCurve& edge, bool backwards, double speed) {
    const std::optional<PatchBorder> border = naturalBorder(edge.face(), edge.trim());
    if (!border) {
        return std::nullopt;
    }
    RowSpline jets = border->outwardJets(dynamic_cast<const NurbsSurface&>(*edge.face().surface));
    const double stretch =
        speed / (jets.rows.middleCols<3>(4).rowwise().norm().sum() / jets.rows.col(3).sum());
    jets.rows.middleCols<4>(4) *= stretch;
    jets.rows.rightCols<4>() *= square(stretch);
    const bool descends =
        edge.path().curve().evaluate(edge.domain().at(0.5)).d1[border->along()] < 0;
    return descends != backwards ? jets.reversed() : jets;
}

std::optional<NurbsSurface> exactBlend(std::array<RowSpline, 2> jets, Continuity continuity) {
    const Basis basis = makeCompatible(jets);
    if (!jets[0].rows.col(3).isApprox(jets[1].rows.col(3), 1e-11)) {
        return std::nullopt;
    }
    std::array<std::vector<Row>, 2> ends;
    for (const int end : {0, 1}) {
        for (const Eigen::Index order : {0, 1, 2}) {
            ends[end].push_back(flattened({basis, jets[end].rows.middleCols<4>(4 * order)}));
        }
    }
    return asSurface(blendAcross(ends[0], ends[1], continuity), V, basis);
}

NurbsSurface unfolded(NurbsSurface blend) {
    const int sparseness = drafting() ? 3 : 1;
    const int parts = std::max(4, 100 / blend.basis(U).spans()) / sparseness;
    for (const double u : subdivided(blend.breaks(U), parts)) {
        Vec3 last = Vec3::Zero();
        for (const double v : subdivided(blend.breaks(V), 40 / sparseness)) {
            const SurfaceJet jet = blend.evaluate({u, v});
            const Vec3 normal = isRegular(jet) ? jet.du.cross(jet.dv) : last;
            if (normal.dot(last) < 0) {
                failAt(jet.value, "the blend needs a lower bulge or more room; it would fold");
            }
            last = normal;
        }
    }
    return blend;
}

} // namespace

EdgeBlend blendEdges(const EdgeCurve& first, const EdgeCurve& second, Continuity continuity,
                     double bulge, bool matched) {
    const Walk from(first);
    Walk to(second);
    if (from.closed() != to.closed()) {
        fail("one edge is closed and the other is not; a hole across a seam has two edges");
    }
    to.follow(from);
    const double width = to.distanceFrom(from);
    if (!(width > 1e-6 * from.length())) {
        fail("the two edges lie together, and leave no room for a blend");
    }
    const std::optional<RowSpline> start = naturalJets(first, false, bulge * width);
    const std::optional<RowSpline> end = naturalJets(second, to.backwards(), bulge * width);
    const bool tight =
        continuity == Continuity::G2 && (from.isTight(bulge * width) || to.isTight(bulge * width));
    if (start && end && to.startsAtSeam() && !(tight && matched)) {
        if (std::optional<NurbsSurface> surface = exactBlend({*start, *end}, continuity)) {
            return {unfolded(std::move(*surface)), true, tight};
        }
    }
    const Vec2 reaches = bulge * Vec2(from.safeReach(to), to.safeReach(from));
    const auto sectionAt = [&](double share) {
        const Vec2 speeds = reaches * (to.point(share) - from.point(share)).norm();
        return blendAcross(from.leaving(share, speeds[0], matched),
                           to.leaving(share, speeds[1], matched), continuity);
    };
    const double tolerance = drafting() ? 1e-3 * width : 1e-5 * (width + from.length() / pi);
    const RowSpline rows = fitRows([&](double share) { return flattened(sectionAt(share)); },
                                   Basis::uniform(5, drafting() ? 16 : 4), tolerance);
    return {unfolded(asSurface(rows, U, sectionAt(0).basis)), false, tight};
}

} // namespace selvage
