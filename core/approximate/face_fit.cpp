#include "core/approximate/face_fit.h"

#include "core/approximate/fit_weights.h"
#include "core/approximate/net_closing.h"
#include "core/spline/greville_fit.h"
#include "core/spline/jet_fit.h"

#include <optional>

namespace selvage {
namespace {

using Bases = std::array<Basis, 2>;

/// Takes in what lies outside the trims too. With `rational`, it keeps that surface's denominator
/// if the weights come out positive.
NurbsSurface interpolated(const Surface& surface, const Bases& bases, const Vec3& origin,
                          const NurbsSurface* rational) {
    const GrevilleInterpolator u(bases[U]);
    const GrevilleInterpolator v(bases[V]);
    std::vector<Vec4> net;
    for (const double s : u.nodes()) {
        for (const double t : v.nodes()) {
            net.emplace_back((rational != nullptr ? rational->weightAt({s, t}) : 1) *
                             (surface.evaluate({s, t}).value - origin).homogeneous());
        }
    }
    interpolateGrid(u, v, net);
    if (rational != nullptr &&
        std::ranges::any_of(net, [](const Vec4& point) { return !(point.w() > 0); })) {
        return interpolated(surface, bases, origin, nullptr);
    }
    ControlPoints<3> control = ControlPoints<3>::fromHomogeneous(net, rational != nullptr);
    for (Vec3& point : control.points) {
        point += origin;
    }
    return {bases[U], bases[V], std::move(control)};
}

/// The part of a net that is fitted.
class NetPart {
public:
    /// The control points that act on the chosen cells are free.
    NetPart(const Bases& bases, const std::function<bool(const Vec2& centre)>& isChosen)
        : bases(bases), grid{{bases[U].breaks(), bases[V].breaks()}},
          free(static_cast<std::size_t>(bases[U].size()) * bases[V].size()), changed(grid.cells()) {
        for (int cell = 0; cell < grid.cells(); ++cell) {
            if (isChosen(grid.boxOf(cell).center())) {
                forPointsOn(cell, [&](int point) { free[point] = true; });
            }
        }
        for (int cell = 0; cell < grid.cells(); ++cell) {
            forPointsOn(cell, [&](int point) { changed[cell] = changed[cell] || free[point]; });
        }
    }

    /// Whether least squares take no more than about a second and 100 MB.
    bool isAffordable() const {
        const bool byRows = bases[V].size() <= bases[U].size();
        std::vector<double> lines(std::max(bases[U].size(), bases[V].size()));
        for (int point = 0; point < count(free); ++point) {
            lines[byRows ? point / bases[V].size() : point % bases[V].size()] +=
                free[point] ? 1 : 0;
        }
        double entries = 0;
        for (const double length : lines) {
            entries += length * (length + 80);
        }
        return entries <= 2e6;
    }

    std::vector<FacePlace> places(const FaceTarget& target,
                                  std::span<const FacePlace> troubles) const {
        constexpr std::array shares{0.11, 0.5, 0.89};
        std::vector<FacePlace> all = placesOn(target.face, target.region, grid, shares, changed);
        for (FacePlace trouble : troubles) {
            trouble.cell = grid.cellAt(trouble.uv);
            if (changed[trouble.cell]) {
                all.push_back(trouble);
            }
        }
        return all;
    }

    const Bases& bases;
    CellGrid grid;
    std::vector<bool> free;    ///< For each control point.
    std::vector<bool> changed; ///< For each cell: whether a free point acts on it.

private:
    template <class Visit>
    void forPointsOn(int cell, const Visit& visit) const {
        const int row = bases[U].firstOn(bases[U].span(grid.spanOf(cell, U)));
        const int column = bases[V].firstOn(bases[V].span(grid.spanOf(cell, V)));
        for (int i = row; i <= row + bases[U].degree(); ++i) {
            for (int j = column; j <= column + bases[V].degree(); ++j) {
                visit(i * bases[V].size() + j);
            }
        }
    }
};

/// Moves the free points of a net toward the face, by least squares.
class NetMover {
public:
    NetMover(const FaceTarget& target, const NetPart& part, std::span<const FacePlace> troubles)
        : target_(target), bases_(part.bases), places_(part.places(target, troubles)),
          exact_(exactJets()), fit_(bases_, sites(part.grid), part.free) {}

    /// Follows the face's parameters too, which may waver where its shape does not.
    NurbsSurface firstSpline(const Vec3& origin) const {
        return moved(
            std::vector(static_cast<std::size_t>(bases_[U].size()) * bases_[V].size(), origin),
            [&](int i) {
                SurfaceJet way = exact_[i];
                way.value -= origin;
                return way;
            });
    }

    /// The same, from a spline that is nearly right.
    NurbsSurface drawnIn(const NurbsSurface& spline) const {
        return moved(spline.control().points,
                     [&](int i) { return exact_[i] - spline.evaluate(places_[i].uv); });
    }

    /// Mends the shape alone.
    NurbsSurface mended(const NurbsSurface& spline) const {
        return moved(spline.control().points,
                     [&](int i) { return remedyAt(target_, spline, places_[i], exact_[i]); });
    }

    FaceComparison compared(FaceComparison comparison) const {
        for (int i = 0; i < count(places_); ++i) {
            if (!places_[i].outside) {
                comparison.compareAt(places_[i], exact_[i]);
            }
        }
        return comparison;
    }

private:
    /// Outside the trims only the scale matters, and an ABC-surface may be wild.
    std::vector<SurfaceJet> exactJets() const {
        const NurbsSurface* under = splineUnder(*target_.face.surface);
        const Surface& rough = under != nullptr ? *under : *target_.face.surface;
        std::vector<SurfaceJet> jets;
        jets.reserve(places_.size());
        for (const FacePlace& place : places_) {
            jets.push_back(place.outside ? rough.evaluate(place.uv) : target_.jetAt(place.uv));
        }
        return jets;
    }

    std::vector<JetFit::Site> sites(const CellGrid& grid) const {
        std::vector<JetFit::Site> sites;
        sites.reserve(places_.size());
        for (int i = 0; i < count(places_); ++i) {
            sites.push_back(siteFor(target_, places_[i], exact_[i], grid.sizeOf(places_[i].cell)));
        }
        return sites;
    }

    NurbsSurface moved(std::vector<Vec3> net,
                       const std::function<SurfaceJet(int place)>& wayAt) const {
        const Vec3 zero = Vec3::Zero();
        const std::vector<Vec3> ways = fit_.solve([&](int i) {
            return places_[i].outside ? SurfaceJet{zero, zero, zero, zero, zero, zero} : wayAt(i);
        });
        std::ranges::transform(net, ways, net.begin(), std::plus());
        closeNet(target_, bases_, net);
        return {bases_[U], bases_[V], {std::move(net)}};
    }

    const FaceTarget& target_;
    const Bases& bases_;
    std::vector<FacePlace> places_;
    std::vector<SurfaceJet> exact_;
    JetFit fit_;
};

/// Empty where least squares would cost too much, or round-off defeats them.
std::optional<NetMover> moverFor(const FaceTarget& target, const NetPart& part,
                                 std::span<const FacePlace> troubles) {
    // Interpolation gives back what the bases can hold, so NURBS that met exactly still do.
    if (target.nurbs() != nullptr || !part.isAffordable()) {
        return std::nullopt;
    }
    try {
        return NetMover(target, part, troubles);
    } catch (const Error&) {
        return std::nullopt;
    }
}

} // namespace

FaceComparison fitFace(const FaceTarget& target, const Bases& bases,
                       std::span<const FacePlace> troubles) {
    const NetPart whole(bases, [](const Vec2&) { return true; });
    if (const std::optional<NetMover> mover = moverFor(target, whole, troubles)) {
        return mover->compared({target, mover->mended(mover->firstSpline(target.origin()))});
    }
    const NurbsSurface* nurbs = target.nurbs();
    const bool rational = nurbs != nullptr && nurbs->control().rational();
    FaceComparison comparison(target, interpolated(*target.face.surface, bases, target.origin(),
                                                   rational ? nurbs : nullptr));
    for (const FacePlace& place : whole.places(target, troubles)) {
        if (!place.outside) {
            comparison.compareAt(place, target.jetAt(place.uv));
        }
    }
    return comparison;
}

FaceComparison mendFace(const FaceTarget& target, const FaceComparison& before, double level,
                        const Bases& bases, std::span<const FacePlace> troubles) {
    const NetPart part(bases, [&](const Vec2& uv) { return before.excessAt(uv) > level; });
    const std::optional<NetMover> mover = moverFor(target, part, troubles);
    if (!mover) {
        return fitFace(target, bases, troubles);
    }
    NurbsSurface spline = interpolated(before.spline(), bases, target.origin(), nullptr);
    // Mending the shape alone would not carry the spline's sides to the trims that they stand for.
    if (std::ranges::any_of(target.face.trims(),
                            [&](const Trim& trim) { return target.endsOn(trim); })) {
        spline = mover->drawnIn(spline);
    }
    return mover->compared({before, mover->mended(spline), part.changed});
}

} // namespace selvage
