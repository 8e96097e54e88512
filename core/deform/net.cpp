#include "core/deform/net.h"

#include "core/abc/abc_surface.h"
#include "core/shape/trim_path.h"
#include "core/spline/refinement.h"
#include "core/spline/row_spline.h"

#include <set>

namespace selvage {
namespace {

template <class T>
Jet<T> byShares(const Jet<T>& jet, const Vec2& lengths) {
    return {jet.value,
            lengths.x() * jet.du,
            lengths.y() * jet.dv,
            square(lengths.x()) * jet.duu,
            lengths.prod() * jet.duv,
            square(lengths.y()) * jet.dvv};
}

RowSpline quartered(const RowSpline& spline) {
    std::vector<double> added = subdivided(spline.basis.breaks(), 4);
    std::erase_if(added,
                  [&](double t) { return std::ranges::binary_search(spline.basis.breaks(), t); });
    return spline.over(refinedBasis(spline.basis, spline.domain(), added));
}

} // namespace

JetRows rowsOfJet(const SurfaceJet& jet) {
    return (Eigen::Matrix<double, 3, 6>() << jet.value, jet.du, jet.dv, jet.duu, jet.duv, jet.dvv)
        .finished()
        .transpose();
}

SurfaceJet jetOfRows(const JetRows& rows) {
    return {rows.row(0), rows.row(1), rows.row(2), rows.row(3), rows.row(4), rows.row(5)};
}

Net::Net(FacePtr face) : face_(std::move(face)) {
    const auto* blended = dynamic_cast<const AbcSurface*>(face_->surface.get());
    surface_ =
        blended != nullptr ? &blended->cage() : &dynamic_cast<const NurbsSurface&>(*face_->surface);
}

const Basis* Net::basis(Direction direction) const {
    if (curve_) {
        return direction == U ? &curve_->basis() : nullptr;
    }
    return &surface_->basis(direction);
}

Vec2 Net::lengths() const {
    return curve_ ? Vec2(curve_->domain().length(), 1) : Vec2(surface_->domain().sizes());
}

Vec2 Net::sharesOf(int point) const {
    const auto share = [&](Direction d, int i) {
        return basis(d) != nullptr ? basis(d)->domain().fraction(basis(d)->greville(i)) : 0;
    };
    return {share(U, point / size(V)), share(V, point % size(V))};
}

double Net::scale() const {
    Box3 box;
    const std::vector<Vec3>& points = control().points;
    const int stride = 1 + count(points) / 17;
    for (int i = 0; i < count(points); i += stride) {
        box.extend(points[i]);
    }
    return diagonalOf(box);
}

SurfaceJet Net::jetAt(const Vec2& shares) const {
    if (face_) {
        return byShares(face_->surface->evaluate(surface_->atShares(shares)), lengths());
    }
    const CurveJet<3> jet = curve_->evaluate(curve_->domain().at(shares.x()));
    const Vec3 none = Vec3::Zero();
    return byShares(SurfaceJet{jet.value, jet.d1, none, jet.d2, none, none}, lengths());
}

Stencil Net::stencilAt(const Vec2& shares) const {
    std::array<BasisValues, 2> values;
    for (const Direction d : {U, V}) {
        values[d] = basis(d) != nullptr ? basis(d)->evaluate(basis(d)->domain().at(shares[d]), 2)
                                        : BasisValues{0, Vec3::UnitX()};
    }
    Stencil stencil;
    std::vector<ScalarJet> terms;
    ScalarJet sum = constantJet(0);
    for (int i = 0; i < values[U].rows.cols(); ++i) {
        for (int j = 0; j < values[V].rows.cols(); ++j) {
            stencil.points.push_back((values[U].first + i) * size(V) + values[V].first + j);
            const Vec3 a =
                control().weight(stencil.points.back()) * values[U].rows.col(i).head<3>();
            const Vec3 b = values[V].rows.col(j).head<3>();
            terms.push_back(
                {a[0] * b[0], a[1] * b[0], a[0] * b[1], a[2] * b[0], a[1] * b[1], a[0] * b[2]});
            sum = sum + terms.back();
        }
    }
    const ScalarJet share =
        isBlended()
            ? dynamic_cast<const AbcSurface&>(*face_->surface).baseShare(surface_->atShares(shares))
            : constantJet(1);
    const ScalarJet common = control().rational() ? share / sum : share;
    stencil.factors.resize(6, count(terms));
    for (int k = 0; k < count(terms); ++k) {
        const ScalarJet f = byShares(common * terms[k], lengths());
        stencil.factors.col(k) << f.value, f.du, f.dv, f.duu, f.duv, f.dvv;
    }
    return stencil;
}

std::vector<int> Net::pointsActingOn(std::span<const Vec2> places, int order) const {
    std::set<int> acting;
    for (const Vec2& place : places) {
        const Stencil stencil = stencilAt(place);
        for (int k = 0; k < count(stencil.points); ++k) {
            if (stencil.factors.col(k).head(membersUpTo(order)).cwiseAbs().maxCoeff() > 1e-11) {
                acting.insert(stencil.points[k]);
            }
        }
    }
    return {acting.begin(), acting.end()};
}

std::vector<Vec2> Net::placesWithin(const Box2& box, int perSpan) const {
    std::array<std::vector<double>, 2> lines{{{0}, {0}}};
    for (const Direction d : {U, V}) {
        if (const Basis* along = basis(d)) {
            const Interval domain = along->domain();
            lines[d] = subdivided(
                breaksWithin(along->breaks(), {domain.at(box.min()[d]), domain.at(box.max()[d])}),
                perSpan);
            std::ranges::transform(lines[d], lines[d].begin(),
                                   [&](double t) { return domain.fraction(t); });
        }
    }
    std::vector<Vec2> places;
    for (const double u : lines[U]) {
        for (const double v : lines[V]) {
            places.emplace_back(u, v);
        }
    }
    return places;
}

double Net::largestMove(const Triples& displacement) const {
    // The move is itself a spline, and lies in the hull of its refined control points.
    RowSpline moves{*basis(U), Eigen::MatrixXd(size(U), 4 * size(V))};
    for (int i = 0; i < displacement.rows(); ++i) {
        moves.rows.row(i / size(V)).segment<4>(4L * (i % size(V))) =
            control().weight(i) * displacement.row(i).homogeneous();
    }
    moves = quartered(moves);
    double largest = 0;
    for (const auto& row : moves.rows.rowwise()) {
        const Row fine = curve_ ? Row(row) : flattened(quartered(unflattened(row, *basis(V))));
        for (int k = 0; k < pointsIn(fine); ++k) {
            largest = std::max(largest, pointIn(fine, k).norm());
        }
    }
    return largest;
}

Net Net::displaced(const Triples& displacement) const {
    std::vector<Vec3> points = control().points;
    for (int i = 0; i < count(points); ++i) {
        points[i] += displacement.row(i);
    }
    if (curve_) {
        return Net(std::make_shared<const NurbsCurve3>(
            curve_->basis(), ControlPoints<3>{std::move(points), control().weights}));
    }
    return Net(std::make_shared<const Face>(
        Face{std::make_shared<NurbsSurface>(surface_->withPoints(std::move(points))), face_->loops,
             face_->flipped}));
}

std::vector<Vec2> placesAlong(const Face& face, const Trim& trim) {
    const TrimPath path(face, trim);
    std::vector<Vec2> places;
    for (const double t : path.samples(8)) {
        places.emplace_back(face.surface->sharesOf(path.uv(t)).cwiseMax(0).cwiseMin(1));
    }
    return places;
}

} // namespace selvage
