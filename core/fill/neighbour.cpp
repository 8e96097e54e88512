#include "core/fill/neighbour.h"

#include "core/spline/composition.h"
#include "core/spline/descent.h"

namespace selvage {

NeighbourPath::NeighbourPath(Neighbour neighbour)
    : neighbour_(std::move(neighbour)), inSpace_(neighbour_.curve) {
    const Trim& trim = neighbour_.trim;
    const Interval ascending{trim.range.low(), trim.range.high()};
    if (inSpace_) {
        breaks_ = breaksWithin(inSpace_->breaks(), ascending);
        return;
    }
    onFace_.emplace(*neighbour_.face, trim);
    breaks_ = onFace_->surface().breaksAlong(*trim.curve, ascending);
    const auto* surface = dynamic_cast<const NurbsSurface*>(&onFace_->surface());
    const auto* curve = dynamic_cast<const NurbsCurve2*>(trim.curve.get());
    if (surface != nullptr && curve != nullptr) {
        if (std::optional<NurbsCurve3> composed = compose(*surface, *curve, ascending)) {
            inSpace_ = std::make_shared<const NurbsCurve3>(std::move(*composed));
        }
    }
}

LocalShape NeighbourPath::shape(double t) const {
    if (!onFace_) {
        return {point(t), Vec3::Zero(), Mat3::Zero()};
    }
    const LocalShape shape = onFace_->shape(t);
    return neighbour_.againstTrim ? shape : shape.flipped();
}

std::vector<double> NeighbourPath::samples(int fewest) const {
    std::vector<double> all =
        subdivided(breaks_, std::max(2, roundUp(ratio(fewest, count(breaks_) - 1))));
    if (neighbour_.wayRound().length() < 0) {
        std::ranges::reverse(all);
    }
    return all;
}

double NeighbourPath::roughLength() const {
    const std::vector<double> ts = samples(12);
    double length = 0;
    for (int i = 1; i < count(ts); ++i) {
        length += (point(ts[i]) - point(ts[i - 1])).norm();
    }
    return length;
}

double NeighbourPath::nearest(const Vec3& target) const {
    const std::vector<double> ts = samples(48);
    std::pair<double, double> best{infinity, 0};
    for (int i = 0; i + 1 < count(ts); ++i) {
        const double t = descendOnCurve([this](double s) { return evaluate(s); },
                                        {ts[i], ts[i + 1]}, target, (ts[i] + ts[i + 1]) / 2);
        best = std::min(best, {(point(t) - target).norm(), t});
    }
    return best.second;
}

} // namespace selvage
