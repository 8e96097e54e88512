#include "core/spline/polyline.h"

namespace selvage {
namespace {

void appendFlattened(std::vector<Vec4> bezier, const std::function<double(const Box3&)>& allowed,
                     int halvings, std::vector<Vec3>& line) {
    const Vec3 start = bezier.front().hnormalized();
    const Vec3 end = bezier.back().hnormalized();
    Box3 hull;
    double bound = 0;
    for (const Vec4& point : bezier) {
        hull.extend(Vec3(point.hnormalized()));
        bound = std::max(bound, distanceToSegment<3>(point.hnormalized(), start, end));
    }
    if (bound <= allowed(hull) || halvings == 0) {
        line.push_back(end);
        return;
    }
    std::vector<Vec4> left;
    for (int size = count(bezier); size > 0; --size) {
        left.push_back(bezier[0]);
        for (int i = 0; i + 1 < size; ++i) {
            bezier[i] = (bezier[i] + bezier[i + 1]) / 2;
        }
    }
    appendFlattened(std::move(left), allowed, halvings - 1, line);
    appendFlattened(std::move(bezier), allowed, halvings - 1, line);
}

} // namespace

std::vector<Vec3> polylineOf(const NurbsCurve3& curve,
                             const std::function<double(const Box3&)>& allowed) {
    constexpr int halvingsToRoundOff = 26;
    const Basis& basis = curve.basis();
    const std::vector<Vec4> points = curve.control().homogeneous();
    std::vector<Vec3> line{curve.evaluate(curve.domain().from).value};
    for (int span = 0; span < basis.spans(); ++span) {
        const auto first = points.begin() + basis.firstOn(basis.span(span));
        std::vector<Vec4> bezier(first, first + basis.degree() + 1);
        basis.toBezier(basis.span(span), bezier);
        appendFlattened(std::move(bezier), allowed, halvingsToRoundOff, line);
    }
    return line;
}

std::vector<std::vector<Vec3>> deBoorLevels(const NurbsCurve3& curve, double t) {
    const int degree = curve.basis().degree();
    const int first = curve.basis().firstOn({t, t});
    const std::span<const double> knots = std::span(curve.basis().knots()).subspan(first);
    std::vector<Vec4> all = curve.control().homogeneous();
    const std::span<Vec4> points = std::span(all).subspan(first);
    std::vector<std::vector<Vec3>> levels(degree + 1);
    for (int level = 0; level <= degree; ++level) {
        for (int i = 0; i <= degree - level; ++i) {
            if (level > 0) {
                points[i] += Interval{knots[i + level], knots[i + degree + 1]}.fraction(t) *
                             (points[i + 1] - points[i]);
            }
            levels[level].emplace_back(points[i].hnormalized());
        }
    }
    return levels;
}

} // namespace selvage
