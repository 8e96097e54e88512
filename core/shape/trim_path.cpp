#include "core/shape/trim_path.h"

#include "core/spline/crossings.h"
#include "core/spline/descent.h"

namespace selvage {

LocalShape TrimPath::shape(double t) const {
    const CurveJet<2> jet = curve_->evaluate(t);
    const Vec2 along = range_.length() > 0 ? jet.d1 : Vec2(-jet.d1);
    const Vec2 inward = turnedLeft(along);
    const Vec2 towardMiddle = (range_.at(0.5) - t) * jet.d1;
    Vec2 uv = jet.value;
    for (const Direction d : {U, V}) {
        const std::vector<double>& lines = surface_->breaks(d);
        const double reach = 1e-11 * surface_->range(d).length();
        const int line = spanAt(lines, uv[d] + reach);
        if (line > 0 && uv[d] - lines[line] < reach) {
            const bool runsAlongLine = std::abs(along[d]) < 1e-6 * along.norm();
            const bool below = (runsAlongLine ? inward[d] : towardMiddle[d]) < 0;
            uv[d] = below ? std::nextafter(lines[line], -infinity) : lines[line];
        }
    }
    return shapeAt(*surface_, uv);
}

std::vector<double> TrimPath::breaks() const {
    return breaksAcrossGrid(*curve_, range_, surface_->breaks(U), surface_->breaks(V));
}

std::vector<double> TrimPath::samples(int fewest) const {
    const std::vector<double> all = breaks();
    const int perSpan = std::max({3, surface_->degree(U), surface_->degree(V)});
    return subdivided(all, std::max(perSpan, roundUp(ratio(fewest, count(all) - 1))));
}

double TrimPath::roughLength() const {
    constexpr int steps = 7;
    double length = 0;
    Vec3 previous = point(range_.from);
    for (int i = 1; i <= steps; ++i) {
        const Vec3 next = point(range_.at(ratio(i, steps)));
        length += (next - previous).norm();
        previous = next;
    }
    return length;
}

double TrimPath::descend(const Vec3& target, double start) const {
    return descendOnCurve([this](double t) { return evaluate(t); }, range_, target, start);
}

SampledPath::SampledPath(const TrimPath& path, int fewest)
    : path_(path), parameters_(path.samples(fewest)) {
    for (const double t : parameters_) {
        const Vec3 point = path_.point(t);
        lengths_.push_back(points_.empty() ? 0 : lengths_.back() + (point - points_.back()).norm());
        points_.push_back(point);
    }
}

Box3 SampledPath::bounds() const {
    Box3 box;
    double longest = 0;
    for (int i = 0; i < count(points_); ++i) {
        box.extend(points_[i]);
        longest = std::max(longest, i > 0 ? lengths_[i] - lengths_[i - 1] : 0);
    }
    return inflated(box, longest / 4);
}

double SampledPath::parameterAt(double fraction) const {
    const int i = spanAt(lengths_, fraction * length());
    const Interval piece{lengths_[i], lengths_[i + 1]};
    return std::lerp(parameters_[i], parameters_[i + 1],
                     piece.length() > 0 ? piece.fraction(fraction * length()) : 0);
}

double SampledPath::nearest(const Vec3& target) const {
    std::pair<double, int> best{infinity, 0};
    for (int i = 0; i + 1 < count(points_); ++i) {
        best = std::min(best, {distanceToSegment(target, points_[i], points_[i + 1]), i});
    }
    const int i = best.second;
    const double share = nearestOnSegment(target, points_[i], points_[i + 1]);
    return path_.descend(target, std::lerp(parameters_[i], parameters_[i + 1], share));
}

} // namespace selvage
