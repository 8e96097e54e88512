#include "core/construct/joints.h"

#include "core/construct/curves.h"

#include <Eigen/Cholesky>

namespace selvage {
namespace {

/// The joints' conditions, in the handles and, for each anchor, the logarithm of the ratio of the
/// speeds and the tangential part of the second derivatives' difference. Lengths are relative.
class JointSolver {
public:
    JointSolver(const HandleSpline& spline, double size, const std::vector<bool>& held)
        : spline_(&spline), size_(size), shapesAt_(3 * Eigen::Index{count(spline.handles)}),
          unknowns_(Eigen::VectorXd::Zero(shapesAt_ + 2 * Eigen::Index{count(spline.anchors)})),
          freedom_(Eigen::VectorXd::Constant(unknowns_.size(), 1e4)) {
        for (Eigen::Index i = 0; i < count(spline.handles); ++i) {
            unknowns_.segment<3>(3 * i) = (spline.handles[i] - spline.anchors[0]) / size;
            freedom_.segment<3>(3 * i).setConstant(held[i] ? 1e-7 : 1);
        }
    }

    std::vector<Vec3> solve() {
        guessShapes();
        for (int iteration = 0; iteration < 60; ++iteration) {
            const Eigen::VectorXd misses = conditions(unknowns_);
            if (misses.size() == 0 || misses.norm() < 1e-13) {
                std::vector<Vec3> handles;
                for (Eigen::Index i = 0; i < shapesAt_; i += 3) {
                    handles.emplace_back(spline_->anchors[0] + size_ * unknowns_.segment<3>(i));
                }
                return iteration == 0 ? spline_->handles : handles;
            }
            Eigen::MatrixXd jacobian(misses.size(), unknowns_.size());
            for (Eigen::Index k = 0; k < unknowns_.size(); ++k) {
                const Eigen::VectorXd step = 1e-5 * Eigen::VectorXd::Unit(unknowns_.size(), k);
                jacobian.col(k) =
                    (conditions(unknowns_ + step) - conditions(unknowns_ - step)) / 2e-5;
            }
            const Eigen::MatrixXd weighted = freedom_.asDiagonal() * jacobian.transpose();
            const Eigen::VectorXd step = weighted * (jacobian * weighted).ldlt().solve(misses);
            unknowns_ -=
                step / std::max(1.0, step.tail(step.size() - shapesAt_).cwiseAbs().maxCoeff() / 2);
        }
        fail("the joints cannot all hold with the points there");
    }

private:
    /// The first and second differences of the Bezier points that end and start at an anchor.
    std::array<Vec3, 4> differences(const Eigen::VectorXd& x, int anchor) const {
        const auto handle = [&](int offset) -> Vec3 {
            const Eigen::Index all = count(spline_->handles);
            return x.segment<3>(3 * ((2 * anchor + offset + all) % all));
        };
        const Vec3 point = (spline_->anchors[anchor] - spline_->anchors[0]) / size_;
        return {point - handle(-1), handle(0) - point, point - 2 * handle(-1) + handle(-2),
                point - 2 * handle(0) + handle(1)};
    }

    Joint jointAt(int anchor) const {
        const bool end = !spline_->closed && (anchor == 0 || anchor == spline_->segments());
        return end ? Joint::C0 : spline_->joints[anchor];
    }

    void guessShapes() {
        for (int anchor = 0; anchor < count(spline_->anchors); ++anchor) {
            if (jointAt(anchor) == Joint::G1 || jointAt(anchor) == Joint::G2) {
                const auto [in, out, bendIn, bendOut] = differences(unknowns_, anchor);
                if (!(std::min(in.norm(), out.norm()) > 1e-9)) {
                    fail("a handle of the smooth joint at point {} has no length", anchor);
                }
                const double speedUp = out.norm() / in.norm();
                unknowns_.segment<2>(shapesAt_ + 2 * Eigen::Index{anchor}) << std::log(speedUp),
                    (bendOut - square(speedUp) * bendIn).dot(in) / in.squaredNorm();
            }
        }
    }

    Eigen::VectorXd conditions(const Eigen::VectorXd& x) const {
        std::vector<double> all;
        const auto demand = [&](const Vec3& zero) {
            all.insert(all.end(), zero.begin(), zero.end());
        };
        for (int anchor = 0; anchor < count(spline_->anchors); ++anchor) {
            const Joint joint = jointAt(anchor);
            if (joint == Joint::C0) {
                continue;
            }
            const Vec2 shape = joint == Joint::G1 || joint == Joint::G2
                                   ? Vec2(x.segment<2>(shapesAt_ + 2 * Eigen::Index{anchor}))
                                   : Vec2::Zero();
            const auto [in, out, bendIn, bendOut] = differences(x, anchor);
            demand(out - std::exp(shape[0]) * in);
            if (joint >= Joint::G2) {
                demand(bendOut - std::exp(2 * shape[0]) * bendIn - shape[1] * in);
            }
        }
        return Eigen::Map<Eigen::VectorXd>(all.data(), count(all));
    }

    const HandleSpline* spline_;
    double size_;
    Eigen::Index shapesAt_;
    Eigen::VectorXd unknowns_;
    Eigen::VectorXd freedom_; ///< How readily each unknown changes.
};

} // namespace

NurbsCurve3 HandleSpline::curve() const {
    if (segments() < 1 || count(handles) != 2 * segments()) {
        fail("{} points need {} handles, but there are {}", anchors.size(), 2 * segments(),
             handles.size());
    }
    ControlPoints<3> control{{anchors[0]}, {}};
    std::vector<double> knots(4, 0);
    for (int i = 0, next = 0; i < segments(); ++i, next += 2) {
        control.points.insert(control.points.end(), {handles[next], handles[next + 1],
                                                     anchors[(i + 1) % anchors.size()]});
        knots.insert(knots.end(), 3, i + 1);
    }
    knots.push_back(segments());
    return {{3, std::move(knots)}, std::move(control)};
}

void HandleSpline::placeHandles() {
    const NurbsCurve3 smooth = curveThroughPoints(anchors, 3, closed);
    std::vector<double> parameters{0};
    for (int i = 0; i < segments(); ++i) {
        parameters.push_back(parameters.back() +
                             (anchors[(i + 1) % anchors.size()] - anchors[i]).norm());
    }
    handles.clear();
    for (int i = 0; i < segments(); ++i) {
        const Interval span{parameters[i] / parameters.back(),
                            parameters[i + 1] / parameters.back()};
        handles.emplace_back(anchors[i] + span.length() / 3 * smooth.evaluate(span.from).d1);
        handles.emplace_back(anchors[(i + 1) % anchors.size()] -
                             span.length() / 3 * smooth.evaluate(span.to).d1);
    }
}

void HandleSpline::settle(const HandleSpline& before) {
    const double size = sizeOf(curve());
    std::vector<bool> held(handles.size());
    std::vector<Vec3> targets = handles;
    bool moved = false;
    for (int i = 0; i < count(handles); ++i) {
        const std::size_t anchor = (i + 1) / 2 % anchors.size();
        held[i] = handles[i] != before.handles[i];
        targets[i] += held[i] ? Vec3::Zero() : Vec3(anchors[anchor] - before.anchors[anchor]);
        moved = moved || targets[i] != before.handles[i];
    }
    // In small steps, a handle swings round its anchor rather than passing through it.
    const int steps = moved ? 8 : 1;
    const std::vector<Vec3> lastAnchors = std::exchange(anchors, before.anchors);
    handles = before.handles;
    for (int step = 1; step <= steps; ++step) {
        for (int i = 0; i < count(anchors); ++i) {
            anchors[i] =
                lastAnchors[i] + ratio(steps - step, steps) * (before.anchors[i] - lastAnchors[i]);
        }
        for (int i = 0; i < count(handles); ++i) {
            handles[i] += (targets[i] - before.handles[i]) / steps;
        }
        handles = JointSolver(*this, size, held).solve();
    }
}

} // namespace selvage
