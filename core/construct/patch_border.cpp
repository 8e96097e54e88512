#include "core/construct/patch_border.h"

#include "core/construct/curves.h"

namespace selvage {
namespace {

/// The direction in which a trim keeps its parameter, if there is one.
std::optional<Direction> heldDirection(const TrimPath& path) {
    for (const Direction d : {U, V}) {
        const auto holds = [&](double t) {
            return std::abs(path.uv(t)[d] - path.uv(path.range().from)[d]) <=
                   1e-11 * path.surface().range(d).length();
        };
        if (std::ranges::all_of(path.samples(8), holds)) {
            return d;
        }
    }
    return std::nullopt;
}

} // namespace

Vec2 PatchBorder::at(const Surface& surface, double share) const {
    Vec2 uv;
    uv[along()] = surface.range(along()).at(share);
    uv[across()] = surface.range(across()).at(atEnd() ? 1 : 0);
    return uv;
}

RowSpline PatchBorder::rowsFrom(const NurbsSurface& surface) const {
    const RowSpline rows = rowsOf(surface, across()).clamped();
    return atEnd() ? rows.reversed() : rows;
}

NurbsSurface PatchBorder::surfaceFrom(const RowSpline& rows, const Basis& alongBasis) const {
    return asSurface(atEnd() ? rows.reversed() : rows, across(), alongBasis);
}

RowSpline PatchBorder::outwardJets(const NurbsSurface& surface) const {
    const RowSpline inward = rowsFrom(surface);
    const Basis& basis = surface.basis(along());
    const auto derivative = [&](int order) {
        return unflattened(inward.at(inward.domain().from, order), basis).rows;
    };
    const Eigen::MatrixXd value = derivative(0);
    const Eigen::MatrixXd slope = -derivative(1);
    const Eigen::MatrixXd bend = derivative(2);
    const double growth = slope.col(3).sum() / value.col(3).sum();
    const double swelling = bend.col(3).sum() / value.col(3).sum();
    RowSpline jets{basis, Eigen::MatrixXd(basis.size(), 12)};
    jets.rows << value, slope - growth * value,
        bend - 2 * growth * slope + (2 * square(growth) - swelling) * value;
    jets.rows /= value.col(3).maxCoeff();
    return jets;
}

PatchBorder nearestBorder(const Surface& surface, const Vec2& uv) {
    const double u = surface.range(U).fraction(uv.x());
    const double v = surface.range(V).fraction(uv.y());
    const std::array distances{v, 1 - u, 1 - v, u};
    return {static_cast<int>(std::ranges::min_element(distances) - distances.begin())};
}

std::optional<PatchBorder> naturalBorder(const Face& face, const Trim& trim) {
    const TrimPath path(face, trim);
    const Surface& surface = *face.surface;
    const PatchBorder border = nearestBorder(surface, path.uv(trim.range.at(0.5)));
    const auto isCorner = [&](double t) {
        const auto apart = [&](double share) {
            return (path.uv(t) - border.at(surface, share))
                .cwiseQuotient(surface.domain().sizes())
                .norm();
        };
        return std::min(apart(0), apart(1)) < 1e-9;
    };
    const bool natural = dynamic_cast<const NurbsSurface*>(&surface) != nullptr &&
                         heldDirection(path) == border.across() && isCorner(trim.range.from) &&
                         isCorner(trim.range.to);
    return natural ? std::optional(border) : std::nullopt;
}

EdgeCurve::EdgeCurve(FacePtr face, Trim trim)
    : face_(std::move(face)), trim_(std::move(trim)), breaks_(path().breaks()) {
    std::ranges::sort(breaks_);
}

NurbsCurve3 EdgeCurve::asNurbs(double tolerance) const {
    const auto* surface = dynamic_cast<const NurbsSurface*>(face_->surface.get());
    const std::optional<Direction> held = heldDirection(path());
    if (surface == nullptr || !held) {
        return refittedByLength(*this, tolerance);
    }
    const Vec2 from = path().uv(domain().from);
    const Direction along = otherThan(*held);
    const Interval range{surface->range(along).clamp(from[along]),
                         surface->range(along).clamp(path().uv(domain().to)[along])};
    RowSpline line = unflattened(rowsOf(*surface, *held).at(from[*held]), surface->basis(along))
                         .part({range.low(), range.high()});
    line.rows /= line.rows(0, 3);
    return asCurve(range.length() < 0 ? line.reversed() : line);
}

} // namespace selvage
