#include "core/construct/cubic_approximation.h"

#include "core/base/placed_error.h"
#include "core/construct/curves.h"
#include "core/spline/descent.h"

#include <Eigen/LU>

#include <optional>

namespace selvage {
namespace {

class CubicPiece {
public:
    CubicPiece(const Curve3& curve, Interval range)
        : start_(curve.evaluate(range.from)),
          end_(curve.evaluate(std::nextafter(range.to, range.from))) {
        end_.value = curve.evaluate(range.to).value;
        const int spans = count(breaksWithin(curve.breaks(), range)) - 1;
        parameters_ = subdivided({0, 1}, 40 + 4 * spans);
        for (const double t : parameters_) {
            points_.push_back(curve.evaluate(range.at(t)).value);
        }
    }

    /// Equations (20) and (21).
    NurbsCurve3 fitted() const {
        Mat2 normal = Mat2::Zero();
        Vec2 right = Vec2::Zero();
        const Vec3 out = start_.d1.normalized();
        const Vec3 back = -end_.d1.normalized();
        for (int i = 0; i < count(points_); ++i) {
            const double t = parameters_[i];
            const double s = 1 - t;
            const Mat32 columns = (Mat32() << 3 * s * s * t * out, 3 * s * t * t * back).finished();
            normal += columns.transpose() * columns;
            right += columns.transpose() * (points_[i] - start_.value -
                                            t * t * (3 - 2 * t) * (end_.value - start_.value));
        }
        const double shortest = 0.02 * (points_[points_.size() / 2] - start_.value).norm();
        const Vec2 lengths = (normal.inverse() * right).cwiseMax(shortest);
        return {Basis::bezier(3),
                {{start_.value, start_.value + lengths[0] * out, end_.value + lengths[1] * back,
                  end_.value},
                 {}}};
    }

    /// Moves each parameter to the foot of its point, and returns the largest distance.
    double correctParameters(const NurbsCurve3& cubic) {
        double worst = 0;
        for (int i = 0; i < count(points_); ++i) {
            parameters_[i] = descendOnCurve([&](double t) { return cubic.evaluate(t); }, {},
                                            points_[i], parameters_[i]);
            worst = std::max(worst, (cubic.evaluate(parameters_[i]).value - points_[i]).norm());
        }
        return worst;
    }

private:
    CurveJet<3> start_;
    CurveJet<3> end_;
    std::vector<double> parameters_;
    std::vector<Vec3> points_;
};

RowSpline cubicsOver(const Curve3& curve, Interval range, double tolerance, int corrections,
                     int halvings) {
    CubicPiece piece(curve, range);
    for (int round = 0; round <= corrections; ++round) {
        if (const NurbsCurve3 cubic = piece.fitted();
            piece.correctParameters(cubic) <= 0.95 * tolerance) {
            return rowsOf(cubic);
        }
    }
    if (halvings == 0) {
        failAt(curve.evaluate(range.from).value, "cubics cannot come within {:g} mm", tolerance);
    }
    const RowSpline first =
        cubicsOver(curve, {range.from, range.at(0.5)}, tolerance, corrections, halvings - 1);
    return concatenated(
        first, cubicsOver(curve, {range.at(0.5), range.to}, tolerance, corrections, halvings - 1));
}

} // namespace

NurbsCurve3 cubicApproximation(const Curve3& curve, double tolerance, int corrections) {
    const std::vector<double> corners = cornersOf(curve);
    std::optional<RowSpline> all;
    for (int i = 1; i < count(corners); ++i) {
        const RowSpline more =
            cubicsOver(curve, {corners[i - 1], corners[i]}, tolerance, corrections, 11);
        all = all ? concatenated(*all, more) : more;
    }
    return asCurve(all->mappedTo({}));
}

} // namespace selvage
