#include "core/mesh/triangle_error.h"

namespace selvage {
namespace {

/// Up to this extent in `MeshVertex::detail`, a cubic describes the error over a triangle.
constexpr float cubicExtent = 0.75F;

float detailBetween(const MeshVertex& a, const MeshVertex& b) {
    return (a.detail - b.detail).cwiseAbs().maxCoeff();
}

std::vector<double> creasesOf(const Surface& surface, Direction direction) {
    const std::vector<double>& breaks = surface.breaks(direction);
    const Interval along = surface.range(otherThan(direction));
    std::vector<double> creases;
    for (int i = 1; i + 1 < count(breaks); ++i) {
        for (const double fraction : {0.13, 0.47, 0.83}) {
            std::array<Vec2, 2> sides{Vec2::Constant(along.at(fraction)),
                                      Vec2::Constant(along.at(fraction))};
            sides[0][direction] = std::nextafter(breaks[i], -infinity);
            sides[1][direction] = breaks[i];
            std::array<OrientedPoint, 2> at;
            surface.evaluatePoints(sides, at);
            if ((at[0].normal - at[1].normal).norm() > 1e-4) {
                creases.push_back(breaks[i]);
                break;
            }
        }
    }
    return creases;
}

} // namespace

TriangleError::TriangleError(const Surface& surface, std::vector<Segment2> poles,
                             Triangulation& triangulation)
    : surface_(&surface), poles_(std::move(poles)), mesh_(&triangulation),
      creases_{creasesOf(surface, U), creasesOf(surface, V)} {}

// The error peaks sharply on a crease, where other samples would miss it.
bool TriangleError::creasesWithin(int triangle, double limit) const {
    for (const Direction d : {U, V}) {
        for (const double line : creases_[d]) {
            std::vector<std::pair<Vec2, Vec3>> ends;
            bool fromBorder = false;
            for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
                const MeshVertex& a = mesh_->origin(halfEdge);
                const MeshVertex& b = mesh_->target(halfEdge);
                if ((a.uv[d] < line) == (b.uv[d] < line)) {
                    continue;
                }
                const double t = Interval{a.uv[d], b.uv[d]}.fraction(line);
                ends.emplace_back(a.uv + t * (b.uv - a.uv), a.point + t * (b.point - a.point));
                fromBorder = fromBorder || mesh_->twin(halfEdge) < 0;
            }
            constexpr int steps = 8;
            for (int i = 0; i <= steps && ends.size() == 2; ++i) {
                const double t = fromBorder ? 0.02 + 0.96 * ratio(i, steps) : ratio(i, steps);
                const Vec3 point = ends[0].second + t * (ends[1].second - ends[0].second);
                // The two sides have no common normal, so the distance is taken square to the
                // triangle.
                const Vec3 offset =
                    surface_->evaluate(ends[0].first + t * (ends[1].first - ends[0].first)).value -
                    point;
                const Vec3& corner = mesh_->origin(3 * triangle).point;
                const Vec3 normal = (mesh_->target(3 * triangle).point - corner)
                                        .cross(mesh_->apex(3 * triangle).point - corner);
                if (std::abs(normal.normalized().dot(offset)) > 0.93 * limit) {
                    return false;
                }
            }
        }
    }
    return true;
}

Vec2 TriangleError::placeFacing(const MeshVertex& vertex, const Vec2& other) const {
    if (vertex.pole < 0) {
        return vertex.uv;
    }
    const Segment2& pole = poles_[vertex.pole];
    return pole.from + nearestOnSegment(other, pole.from, pole.to) * (pole.to - pole.from);
}

double TriangleError::heightOver(const Vec2& uv, const Vec3& point) const {
    // The surface point at `uv` lies to one side of `point`; its curvature bridges the difference.
    const SurfaceJet jet = surface_->evaluate(uv);
    const Vec3 offset = jet.value - point;
    const Vec3 area = jet.du.cross(jet.dv);
    const double squaredArea = area.squaredNorm();
    if (!(squaredArea > 0)) {
        return offset.norm();
    }
    const double inverse = 1 / squaredArea;
    const Vec3 sideways = offset.cross(area) * inverse;
    const Vec2 step(sideways.dot(jet.dv), -sideways.dot(jet.du));
    const double bridge = area.dot(jet.second(step, step)) / 2;
    const double estimate = area.dot(offset) + bridge;
    // A long bridge, as beside a pole, is itself uncertain.
    const double doubt = std::max(0.0, 0.5 * std::abs(bridge) - 0.02 * std::abs(estimate));
    const double height = (estimate + std::copysign(doubt, estimate)) * std::sqrt(inverse);
    // Near a singular point the bridge is worthless, but the plain distance is always a bound.
    return square(height) <= offset.squaredNorm() ? height : std::copysign(offset.norm(), height);
}

double TriangleError::sag(int halfEdge) {
    if (std::isnan(mesh_->note(halfEdge))) {
        const MeshVertex& a = mesh_->origin(halfEdge);
        const MeshVertex& b = mesh_->target(halfEdge);
        const Vec2 middle = (placeFacing(a, b.uv) + placeFacing(b, a.uv)) / 2;
        mesh_->setNote(halfEdge, static_cast<float>(heightOver(middle, (a.point + b.point) / 2)));
    }
    return mesh_->note(halfEdge);
}

bool TriangleError::within(int triangle, double limit) {
    bool simple = true;
    for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
        if (std::abs(sag(halfEdge)) > limit) {
            return false;
        }
        simple = simple && mesh_->origin(halfEdge).pole < 0 &&
                 detailBetween(mesh_->origin(halfEdge), mesh_->target(halfEdge)) <= cubicExtent;
    }
    // Only points of the surface condemn a triangle: at a crease or a cusp, normals mislead.
    return creasesWithin(triangle, limit) &&
           ((simple && modelWithin(triangle, limit)) || samplesWithin(triangle, limit));
}

// The error as a cubic in barycentric coordinates: each edge gives its sag and, from the normals
// at its ends, its lopsidedness; the centroid gives the last term.
bool TriangleError::modelWithin(int triangle, double limit) {
    Vec3 sags;
    Vec3 skews;
    Vec2 centreUv = Vec2::Zero();
    Vec3 centre = Vec3::Zero();
    for (int i = 0; i < 3; ++i) {
        const MeshVertex& a = mesh_->origin(3 * triangle + i);
        const MeshVertex& b = mesh_->target(3 * triangle + i);
        sags[i] = 4 * sag(3 * triangle + i);
        skews[i] = -(a.normal + b.normal).dot(b.point - a.point) / 2;
        centreUv += a.uv / 3;
        centre += a.point / 3;
    }
    const double bubble = 27 * heightOver(centreUv, centre) - 3 * sags.sum();
    if (sags.cwiseAbs().maxCoeff() / 3 + 0.12 * skews.cwiseAbs().maxCoeff() +
            std::abs(bubble) / 27 <=
        limit) {
        return true;
    }

    constexpr int steps = 6;
    using Lattice = Eigen::Matrix<float, (steps + 1) * (steps + 2) / 2, 7>;
    static const Lattice terms = [] {
        Eigen::Matrix<double, Lattice::RowsAtCompileTime, 7> table;
        for (int i = 0, row = 0; i <= steps; ++i) {
            for (int j = 0; i + j <= steps; ++j, ++row) {
                const double a = ratio(i, steps);
                const double b = ratio(j, steps);
                const double c = 1 - a - b;
                table.row(row) << a * b, b * c, c * a, a * b * (a - b), b * c * (b - c),
                    c * a * (c - a), a * b * c;
            }
        }
        return Lattice(table.cast<float>());
    }();
    Eigen::Matrix<float, 7, 1> model;
    model << sags.cast<float>(), skews.cast<float>(), static_cast<float>(bubble);
    // The peak can lie between lattice points, up to 3% higher.
    return terms.lazyProduct(model).cwiseAbs().maxCoeff() <= 0.97 * limit;
}

bool TriangleError::samplesWithin(int triangle, double limit) const {
    // Rows run across the triangle from the corner that faces its shortest edge, or from a pole.
    int base = 3 * triangle;
    const auto rank = [&](int halfEdge) {
        return mesh_->apex(halfEdge).pole >= 0
                   ? -1
                   : detailBetween(mesh_->origin(halfEdge), mesh_->target(halfEdge));
    };
    for (const int halfEdge : {3 * triangle + 1, 3 * triangle + 2}) {
        if (rank(halfEdge) < rank(base)) {
            base = halfEdge;
        }
    }
    const MeshVertex& a = mesh_->origin(base);
    const MeshVertex& b = mesh_->target(base);
    const MeshVertex& tip = mesh_->apex(base);
    const float length = tip.pole >= 0 ? std::min(detailBetween(a, tip), 3.0F)
                                       : std::max(detailBetween(a, tip), detailBetween(b, tip));
    const int rows = std::clamp(roundUp(3.0 * length), 6, 300);
    // The border's own error is settled when edges are sampled, so samples keep off it.
    const auto margin = [&](int halfEdge) { return mesh_->twin(halfEdge) < 0 ? 0.01 : 0; };
    const Box2 allowed(Vec2(0.01, margin(Triangulation::previous(base))),
                       Vec2(1 - margin(base), 1 - margin(Triangulation::next(base))));
    double worst = 0;
    Vec2 worstAt = Vec2::Zero();
    const auto sample = [&](const Vec2& wanted) {
        const Vec2 at = wanted.cwiseMax(allowed.min()).cwiseMin(allowed.max());
        const Vec2 foot = a.uv + at.y() * (b.uv - a.uv);
        const Vec2 uv = at.x() * foot + (1 - at.x()) * placeFacing(tip, foot);
        const Vec3 point =
            at.x() * (a.point + at.y() * (b.point - a.point)) + (1 - at.x()) * tip.point;
        if (const double height = std::abs(heightOver(uv, point)); height > worst) {
            worst = height;
            worstAt = at;
        }
    };
    const double across = std::clamp(3.0 * detailBetween(a, b), 4.0, 300.0);
    for (int row = 1; row <= rows && worst <= limit; ++row) {
        const int columns = roundUp(across * row / rows);
        for (int column = 0; column <= columns; ++column) {
            sample({ratio(row, rows), ratio(column, columns)});
        }
    }
    // Climb to the peak, which at a crease is sharp.
    Vec2 step(0.5 / rows, std::min(0.5, 0.5 / (across * worstAt.x())));
    for (int level = 0; level < 4 && worst <= limit && worst * (1 + 0.6 / (1 << level)) > limit;
         ++level, step /= 2) {
        for (const Direction d : {U, V}) {
            const Vec2 offset = step[d] * Vec2::Unit(d);
            for (const Vec2& beside : {Vec2(worstAt - offset), Vec2(worstAt + offset)}) {
                sample(beside);
            }
        }
    }
    return worst <= 0.955 * limit;
}

} // namespace selvage
