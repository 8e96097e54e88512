#include "core/approximate/face_target.h"

#include "core/abc/abc_surface.h"

namespace selvage {
namespace {

/// Within this share of a domain from its side, a place counts as on it.
constexpr double sideSlack = 1e-7;

bool runsAlong(const Trim& trim, Direction d, double level, double slack) {
    return std::ranges::all_of(
        subdivided(breaksWithin(trim.curve->breaks(), trim.range), 4),
        [&](double t) { return std::abs(trim.curve->evaluate(t).value[d] - level) <= slack; });
}

Box2 domainRound(const Face& face, const Box2& used) {
    Box2 domain = used;
    for (const Direction d : {U, V}) {
        const double size = used.sizes()[d];
        const auto roomBeyond = [&](double level) {
            const auto endsIt = [&](const Trim& trim) {
                return runsAlong(trim, d, level, sideSlack * size);
            };
            return std::ranges::any_of(face.trims(), endsIt) ? 0 : 0.02 * size;
        };
        domain.min()[d] -= roomBeyond(used.min()[d]);
        domain.max()[d] += roomBeyond(used.max()[d]);
    }
    return domain;
}

/// The knots within `range` across which the first or second derivative does jump.
KnotSpacing::Kinks kinksOf(const NurbsSurface& spline, Direction d, Interval range) {
    KnotSpacing::Kinks kinks;
    const std::vector<double> breaks = breaksWithin(spline.breaks(d), range);
    const Vec2 step = Vec2::Unit(d);
    for (int i = 1; i + 1 < count(breaks); ++i) {
        if (spline.degree(d) - std::ranges::count(spline.basis(d).knots(), breaks[i]) >= 2) {
            continue;
        }
        for (const double s : subdivided(spline.breaks(otherThan(d)), 2)) {
            const auto jetAt = [&](double t) {
                return spline.evaluate(d == U ? Vec2(t, s) : Vec2(s, t));
            };
            const SurfaceJet after = jetAt(breaks[i]);
            const SurfaceJet jump = after - jetAt(std::nextafter(breaks[i], -infinity));
            const double slight = 1e-6 * after.first(step).norm();
            if (jump.first(step).norm() > slight) {
                kinks[breaks[i]] = 0;
            } else if (jump.second(step, step).norm() * range.length() > 100 * slight) {
                kinks.try_emplace(breaks[i], 1);
            }
        }
    }
    return kinks;
}

/// The surface may have a crease where the face ends.
Vec2 justInside(const Box2& box, const Vec2& uv) {
    return uv + 1e-12 * (box.center() - uv);
}

Box2 boxRoundTrims(const Face& face) {
    Box2 box;
    for (const Loop& loop : face.loops) {
        for (const Vec2& uv : outlineOf(loop, 32)) {
            box.extend(uv);
        }
    }
    return box;
}

} // namespace

FaceTolerance FaceTolerance::ignoringCurvature(bool andAngle) const {
    // Finite, since they are multiplied by lengths that may be zero.
    const auto loosen = [&](SurfaceError& allowed) {
        allowed.curvature = 1e30;
        allowed.angle = andAngle ? 1e30 : allowed.angle;
    };
    FaceTolerance loose = *this;
    loosen(loose.inside);
    std::ranges::for_each(std::views::values(loose.edges), loosen);
    return loose;
}

FaceTarget::FaceTarget(const Face& face, const FaceSurvey& survey, FaceTolerance tolerance)
    : face(face), survey(survey), tolerance(std::move(tolerance)), region(face),
      used(boxRoundTrims(face)), domain(domainRound(face, used)) {
    if (nurbs() != nullptr) {
        domain = domain.intersection(nurbs()->domain().merged(used));
    }
    if (const NurbsSurface* spline = splineUnder(*face.surface)) {
        for (const Direction d : {U, V}) {
            const Interval range{used.min()[d], used.max()[d]};
            kinks[d] = kinksOf(*spline, d, {range.at(1e-6), range.at(1 - 1e-6)});
        }
    }
}

Box2 FaceTarget::smoothPartAt(const Vec2& uv) const {
    Box2 part = domain;
    for (const Direction d : {U, V}) {
        const auto next = kinks[d].upper_bound(justInside(used, uv)[d]);
        if (next != kinks[d].end()) {
            part.max()[d] = std::nextafter(next->first, -infinity);
        }
        if (next != kinks[d].begin()) {
            part.min()[d] = std::prev(next)->first;
        }
    }
    return part;
}

bool FaceTarget::endsOn(const Trim& trim) const {
    return std::ranges::any_of(std::array{U, V}, [&](Direction d) {
        const double slack = sideSlack * used.sizes()[d];
        return runsAlong(trim, d, domain.min()[d], slack) ||
               runsAlong(trim, d, domain.max()[d], slack);
    });
}

SurfaceJet FaceTarget::jetAt(const Vec2& uv) const {
    return face.surface->evaluate(justInside(used, uv));
}

Vec3 FaceTarget::origin() const {
    const Trim& trim = face.loops[0][0];
    return jetAt(trim.curve->evaluate(trim.range.from).value).value;
}

bool FaceTarget::hasShape(const SurfaceJet& jet) const {
    // Near a pole the derivatives are too short to give a normal.
    const double area = jet.du.cross(jet.dv).norm() * face.surface->domain().volume();
    return area > 1e-4 * square(survey.singularRadius()) && isRegular(jet) &&
           !survey.isNearSingularPoint(jet.value);
}

Eigen::Array2<bool> sidesAt(const Box2& box, const Vec2& uv) {
    const Vec2 room = (uv - box.min()).cwiseMin(box.max() - uv);
    return room.array() <= 2 * sideSlack * box.sizes().array();
}

Foot footOn(const Surface& surface, const Vec3& point, const Vec2& start, const Box2& limits) {
    const Box2 box = surface.domain();
    const Eigen::Array2<bool> held = sidesAt(box, start);
    const auto limited = [&](const Vec2& uv) -> Vec2 {
        return uv.cwiseMax(limits.min()).cwiseMin(limits.max());
    };
    Foot foot{limited(start), surface.evaluate(limited(start))};
    const double negligible =
        1e-10 * (foot.jet.du.norm() * box.sizes()[U] + foot.jet.dv.norm() * box.sizes()[V]);
    for (int round = 0; round < 8 && !held.all(); ++round) {
        const Vec3 way = point - foot.jet.value;
        const Vec2 along = Vec2::Unit(held[U] ? V : U);
        const Vec3 velocity = foot.jet.first(along);
        const Vec2 step = held.any() ? along * way.dot(velocity) / velocity.squaredNorm()
                                     : stepFor(foot.jet, way);
        const Vec2 uv = limited(foot.uv + step);
        if (!step.allFinite() ||
            foot.jet.first(uv - foot.uv).norm() < negligible + 1e-3 * way.norm()) {
            break;
        }
        const SurfaceJet jet = surface.evaluate(uv);
        if (!((point - jet.value).squaredNorm() < way.squaredNorm())) {
            break;
        }
        foot = {uv, jet};
    }
    return foot;
}

const NurbsSurface* splineUnder(const Surface& surface) {
    const auto* abc = dynamic_cast<const AbcSurface*>(&surface);
    return abc != nullptr ? &abc->base() : dynamic_cast<const NurbsSurface*>(&surface);
}

} // namespace selvage
