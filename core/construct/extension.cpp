#include "core/construct/extension.h"

#include "core/spline/arc_length.h"

namespace selvage {
namespace {

bool hasSoundWeights(const RowSpline& spline) {
    const Eigen::MatrixXd weights = spline.rows(Eigen::all, Eigen::seq(3, Eigen::last, 4));
    return weights.minCoeff() > 0.1 * weights.maxCoeff();
}

RowSpline withEndAt(const RowSpline& spline, double end) {
    std::vector<double> knots = spline.basis.knots();
    std::fill(knots.begin() + spline.basis.size(), knots.end(), end);
    return spline.continuedOver({spline.basis.degree(), std::move(knots)});
}

/// Lengthens clamped splines at their end.
class Extender {
public:
    /// `gauge` combines a row's points into the one at which lengths are measured.
    explicit Extender(Eigen::MatrixXd gauge) : gauge_(std::move(gauge)) {}

    RowSpline extended(RowSpline spline, double length, Extension method) const {
        if (method == Extension::Natural) {
            if (std::optional<RowSpline> longer = inOneSpan(spline, length)) {
                return *longer;
            }
        }
        for (int step = 0; step < 200; ++step) {
            RowSpline piece = method == Extension::Natural  ? nextSpan(spline)
                              : method == Extension::Linear ? straightOn(spline, length)
                                                            : mirrorImage(spline);
            const NurbsCurve3 curve = gaugeOf(piece);
            const ArcLength available(curve);
            if (!(available.total() > 0)) {
                break;
            }
            if (available.total() >= (1 - 1e-9) * length) {
                return concatenated(
                    spline, piece.part({piece.domain().from,
                                        available.parameterAt(length / available.total())}));
            }
            spline = concatenated(spline, piece);
            length -= available.total();
        }
        fail("it cannot be extended so far in that way");
    }

private:
    NurbsCurve3 gaugeOf(const RowSpline& spline) const {
        return asCurve({spline.basis, spline.rows * gauge_});
    }

    /// With no new knot, if the weights allow.
    std::optional<RowSpline> inOneSpan(const RowSpline& spline, double length) const {
        const NurbsCurve3 curve = gaugeOf(spline);
        const Interval last = spline.basis.span(spline.basis.spans() - 1);
        for (int step = 0; step < 28; ++step) { // Up to about a thousand spans.
            const double reach = last.length() / 64 * std::pow(1.5, step);
            if (const ArcLength beyond(curve, {last.to, last.to + reach});
                beyond.total() >= length) {
                RowSpline longer = withEndAt(spline, beyond.parameterAt(length / beyond.total()));
                return hasSoundWeights(longer) ? std::optional(std::move(longer)) : std::nullopt;
            }
        }
        return std::nullopt;
    }

    static RowSpline nextSpan(const RowSpline& spline) {
        RowSpline last = spline.part(spline.basis.span(spline.basis.spans() - 1)).mappedTo({});
        const int degree = last.basis.degree();
        // A Moebius change of parameter evens the end weights, which gives an arc its reach back.
        const double factor = std::pow(last.rows(0, 3) / last.rows(degree, 3), 1.0 / degree);
        for (int i = 0; i <= degree; ++i) {
            last.rows.row(i) *= std::pow(factor, i);
        }
        for (double reach = 1;; reach /= 2) {
            RowSpline next = last.continuedOver(Basis::clamped(degree, {1, 1 + reach}));
            if (hasSoundWeights(next) || reach < 1e-3) {
                return next;
            }
        }
    }

    RowSpline straightOn(const RowSpline& spline, double length) const {
        const Row end = spline.at(spline.domain().to);
        const Row slope = spline.at(spline.domain().to, 1);
        const double growth = (slope * gauge_)(3) / (end * gauge_)(3);
        const double speed = gaugeOf(spline).evaluate(spline.domain().to).d1.norm();
        if (!(speed > 0)) {
            fail("it has no direction at that end");
        }
        return hermiteSpline(std::array{end},
                             std::array{Row(end + length / speed * (slope - growth * end))});
    }

    static RowSpline mirrorImage(const RowSpline& spline) {
        RowSpline image = spline.reversed();
        const Row end = image.rows.row(0);
        const Row before = image.rows.row(1);
        for (int k = 0; k < pointsIn(end); ++k) {
            const Vec3 normal = (pointIn(end, k) - pointIn(before, k)).normalized();
            Eigen::Matrix4d mirror = Eigen::Matrix4d::Identity();
            mirror.topRows<3>() -=
                2 * normal *
                (Vec4() << normal, -normal.dot(pointIn(end, k))).finished().transpose();
            image.rows.middleCols<4>(4 * Eigen::Index{k}) *= mirror.transpose();
        }
        return image;
    }

    Eigen::MatrixXd gauge_;
};

/// At its start if not `atEnd`, with the parameters of the given part unchanged.
RowSpline extendedAt(const Extender& extender, const RowSpline& spline, bool atEnd, double length,
                     Extension method) {
    if (atEnd) {
        return extender.extended(spline.clamped(), length, method);
    }
    const RowSpline longer =
        extender.extended(spline.clamped().reversed(), length, method).reversed();
    return longer.mappedTo({spline.domain().to - longer.domain().length(), spline.domain().to});
}

} // namespace

NurbsCurve3 extended(const NurbsCurve3& curve, bool atEnd, double length, Extension method) {
    return asCurve(
        extendedAt(Extender(Eigen::Matrix4d::Identity()), rowsOf(curve), atEnd, length, method));
}

NurbsSurface extended(const NurbsSurface& surface, PatchBorder border, double length,
                      Extension method) {
    const Basis& along = surface.basis(border.along());
    const BasisValues middle = along.evaluate(along.domain().at(0.5), 0);
    Eigen::MatrixXd gauge = Eigen::MatrixXd::Zero(4 * Eigen::Index{along.size()}, 4);
    for (Eigen::Index k = 0; k <= along.degree(); ++k) {
        gauge.middleRows<4>(4 * (middle.first + k)).diagonal().setConstant(middle.rows(0, k));
    }
    return asSurface(extendedAt(Extender(gauge), rowsOf(surface, border.across()), border.atEnd(),
                                length, method),
                     border.across(), along);
}

} // namespace selvage
