#include "core/abc/ribbon.h"

#include "core/abc/base_rows.h"
#include "core/spline/chebyshev.h"

namespace selvage {
namespace {

/// The rows that a neighbour can fix; the others always follow the base.
constexpr int borderRows = 3;
constexpr int maxHalvings = 5;

/// Coefficients of one row in powers of a span's own parameter.
using RowPiece = std::vector<Vec3>;

struct RibbonSpan {
    Interval range;
    std::array<RowPiece, ribbonRows> rows;
};

CurveJet<3> jetAtEnd(const RowPiece& powers, Interval range, double s) {
    CurveJet<3> jet{Vec3::Zero(), Vec3::Zero(), Vec3::Zero()};
    const double scale = 2 / range.length();
    for (int i = count(powers) - 1; i >= 0; --i) {
        jet.d2 = s * jet.d2 + 2 * scale * jet.d1;
        jet.d1 = s * jet.d1 + scale * jet.value;
        jet.value = s * jet.value + powers[i];
    }
    return jet;
}

/// The quintic over a span of length 1 that starts from zero with these derivatives, and ends flat
/// at zero.
RowPiece dyingAway(const Vec3& d1, const Vec3& d2, bool backwards) {
    std::array<Vec4, 6> bezier;
    bezier.fill(Vec4::Zero());
    bezier[backwards ? 4 : 1].head<3>() = d1 / 5;
    bezier[backwards ? 3 : 2].head<3>() = 2 * d1 / 5 + d2 / 20;
    bezierToPowers(bezier);
    RowPiece powers;
    for (const Vec4& coefficient : bezier) {
        powers.emplace_back(coefficient.head<3>());
    }
    return powers;
}

void addMultiple(double factor, const RowPiece& added, RowPiece& sum) {
    sum.resize(std::max(sum.size(), added.size()), Vec3::Zero());
    for (int i = 0; i < count(added); ++i) {
        sum[i] += factor * added[i];
    }
}

class RibbonBuilder {
public:
    explicit RibbonBuilder(const RibbonInput& input)
        : input_(input), base_(input), pins_{pinAt(0), pinAt(1)} {}

    PolynomialSurface build() {
        std::vector<double> breaks = input_.piece->breaks();
        breaks.insert(breaks.end(), base_.breaks().begin(), base_.breaks().end());
        std::ranges::sort(breaks);
        breaks = breaksWithin(breaks, {0, 1});
        for (int i = 0; i + 1 < count(breaks); ++i) {
            addSpans({breaks[i], breaks[i + 1]}, maxHalvings, infinity);
        }
        const std::array ends{spans_.front(), spans_.back()};
        const std::vector<double>& all = base_.breaks();
        for (int i = 1; i < count(all); ++i) {
            if (const int end = all[i] > 1 ? 1 : 0; all[i] <= 0 || end == 1) {
                spans_.push_back(overhang({all[i - 1], all[i]}, ends[end], end));
            }
        }
        std::ranges::sort(spans_, {}, [](const RibbonSpan& span) { return span.range.from; });
        for (RibbonSpan& span : std::span(spans_).first(input_.fades ? spans_.size() : 0)) {
            fadeIntoBase(span);
        }
        return assembled();
    }

private:
    /// Where neighbours disagree, the corner's slope is arbitrary and could turn the ribbon over,
    /// so only a small correction is made in full.
    Vec3 pinAt(int end) const {
        if (!input_.cornerSlopes[end]) {
            return Vec3::Zero();
        }
        const Vec3 slope = base_.row(1, end).value;
        const Vec3 pin = input_.width * *input_.cornerSlopes[end] - slope;
        return pin / std::max(1.0, square(pin.norm() / (0.2 * slope.norm())));
    }

    /// How much of a pin is left at `p` from its corner. In a narrow ribbon, a pin that reached all
    /// along the side would raise a ridge.
    double pinShare(double p) const {
        return (1 - p) *
               (input_.fades ? std::exp(-square(p * input_.kappa->length() / input_.width)) : 1);
    }

    /// The border's tangent and rows 1 and 2 at `p`. Row 0 is integrated from the tangent, which
    /// keeps its second derivative accurate on short spans.
    std::array<Vec3, borderRows> borderData(double p) const {
        const BorderPoint at = input_.piece->at(p);
        const Vec3& normal = at.shape.normal;
        Vec3 first = base_.row(1, p).value + pinShare(p) * pins_[0] + pinShare(1 - p) * pins_[1];
        Vec3 second = base_.row(2, p).value;
        if (input_.piece->continuity() >= Continuity::G1) {
            first = turnedSlope(first, at, input_.tension ? input_.tension(p) : 1);
        }
        if (input_.piece->continuity() >= Continuity::G2) {
            second += (first.dot(at.shape.curvature * first) / 2 - normal.dot(second)) * normal;
        }
        return {at.tangent, first, second};
    }

    /// Halves `range` until series hold the border's data to round-off, or to the data's own noise.
    void addSpans(Interval range, int halvingsLeft, double errorBefore) {
        std::array<ChebyshevSeries::Samples, borderRows> samples;
        for (int i = 0; i < ChebyshevSeries::size; ++i) {
            const auto data = borderData(range.at((ChebyshevSeries::node(i) + 1) / 2));
            for (int k = 0; k < borderRows; ++k) {
                samples[k][i] = data[k];
            }
        }
        const std::array<ChebyshevSeries, borderRows> series{
            ChebyshevSeries(samples[0]), ChebyshevSeries(samples[1]), ChebyshevSeries(samples[2])};
        const std::array<double, borderRows> allowed{1e-13 * input_.piece->chordLength(),
                                                     1e-13 * input_.width, 1e-12 * input_.width};
        double error = 0;
        for (int k = 0; k < borderRows; ++k) {
            error = std::max(error, series[k].tail() / allowed[k]);
        }
        const bool onlyNoise = error < 1e5 && error > errorBefore / 8;
        if (error > 1 && !onlyNoise && halvingsLeft > 0) {
            addSpans({range.from, range.at(0.5)}, halvingsLeft - 1, error);
            addSpans({range.at(0.5), range.to}, halvingsLeft - 1, error);
            return;
        }
        RibbonSpan span{range, base_.rowsOver(range)};
        for (int k = 0; k < borderRows; ++k) {
            span.rows[k] = series[k].powers(allowed[k] / 50);
        }
        for (int i = 0; i < count(span.rows[0]); ++i) {
            span.rows[0][i] *= range.length() / (2 * (i + 1));
        }
        span.rows[0].insert(span.rows[0].begin(), input_.piece->at(range.at(0.5)).point);
        spans_.push_back(std::move(span));
    }

    /// Beyond the end `p` of the side: the base, and the neighbour's departure from it continued
    /// to second order. Higher orders would swing wildly. Where the base's parameters are rough,
    /// even those two are mostly their noise, and die away within the first span.
    RibbonSpan overhang(Interval range, const RibbonSpan& last, double p) const {
        RibbonSpan span{range, base_.rowsOver(range)};
        const double toMiddle = range.at(0.5) - p;
        const double half = range.length() / 2;
        for (int k = 0; k < borderRows; ++k) {
            const CurveJet<3> exact = jetAtEnd(last.rows[k], last.range, 2 * p - 1);
            const CurveJet<3> base = base_.row(k, p);
            const Vec3 d1 = exact.d1 - base.d1;
            const Vec3 d2 = exact.d2 - base.d2;
            span.rows[k][0] += exact.value - base.value;
            if (!input_.roughParameters) {
                span.rows[k][0] += toMiddle * (d1 + toMiddle / 2 * d2);
                span.rows[k][1] += half * (d1 + toMiddle * d2);
                span.rows[k][2] += half * half / 2 * d2;
            } else if (range.clamp(p) == p) {
                const RowPiece dying =
                    dyingAway(2 * toMiddle * d1, square(2 * toMiddle) * d2, p == 0);
                std::ranges::transform(dying, span.rows[k], span.rows[k].begin(), std::plus());
            }
        }
        return span;
    }

    /// Lets the departure from the base die away at the width, as Hermite's quintics do. Left to
    /// grow, it would have to be taken back by the weights, with a swing in curvature.
    void fadeIntoBase(RibbonSpan& span) const {
        constexpr std::array<std::array<double, ribbonRows - borderRows>, borderRows> hermite{
            {{-10, 15, -6}, {-6, 8, -3}, {-3, 3, -1}}};
        const std::array<RowPiece, ribbonRows> base = base_.rowsOver(span.range);
        for (int k = 0; k < borderRows; ++k) {
            for (int row = borderRows; row < ribbonRows; ++row) {
                addMultiple(hermite[k][row - borderRows], span.rows[k], span.rows[row]);
                addMultiple(-hermite[k][row - borderRows], base[k], span.rows[row]);
            }
        }
    }

    PolynomialSurface assembled() const {
        PolynomialSurface::Axis along{.breaks = {spans_.front().range.from}};
        for (const RibbonSpan& span : spans_) {
            along.breaks.push_back(span.range.to);
            for (const RowPiece& row : span.rows) {
                along.degree = std::max(along.degree, count(row) - 1);
            }
        }
        std::vector<Vec4> coefficients;
        for (const RibbonSpan& span : spans_) {
            for (int power = 0; power <= along.degree; ++power) {
                for (const RowPiece& row : span.rows) {
                    Vec4& coefficient = coefficients.emplace_back(Vec4::Zero());
                    if (power < count(row)) {
                        coefficient.head<3>() = row[power];
                    }
                }
            }
        }
        return {std::move(along),
                {{-input_.width, input_.width}, ribbonRows - 1},
                std::move(coefficients),
                false};
    }

    RibbonInput input_;
    BaseRows base_;
    std::array<Vec3, 2> pins_; ///< What row 1 needs at each end to meet the corner's slope.
    std::vector<RibbonSpan> spans_;
};

} // namespace

PolynomialSurface buildRibbon(const RibbonInput& input) {
    return RibbonBuilder(input).build();
}

} // namespace selvage
