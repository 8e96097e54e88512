#include "core/fill/flattening.h"

#include "core/base/placed_error.h"
#include "core/fill/unfolding.h"

#include <Eigen/LU>

namespace selvage {
namespace {

using SampleLoop = std::vector<FlatSample*>;

/// The samples of each loop in order; each corner appears twice.
std::vector<SampleLoop> loopsOf(FlatBorder& flat) {
    std::vector<SampleLoop> loops;
    for (int i = 0; i < count(flat.sides); ++i) {
        if (flat.sides[i].previous >= i) {
            loops.emplace_back();
        }
        for (FlatSample& sample : flat.sides[i].samples) {
            loops.back().push_back(&sample);
        }
    }
    return loops;
}

/// The direction from which the loop encloses most area.
Vec3 loopAxis(const SampleLoop& loop) {
    const Vec3& origin = loop.front()->border.point;
    Vec3 axis = Vec3::Zero();
    double perimeter = 0;
    for (int i = 1; i < count(loop); ++i) {
        axis += (loop[i - 1]->border.point - origin).cross(loop[i]->border.point - origin);
        perimeter += (loop[i]->border.point - loop[i - 1]->border.point).norm();
    }
    if (axis.norm() > 1e-9 * square(perimeter)) {
        return axis.normalized();
    }
    // The halves of a figure of eight cancel. Any plane through it shows where it crosses.
    axis = (loop[loop.size() / 3]->border.point - origin)
               .cross(loop[2 * loop.size() / 5]->border.point - origin);
    return axis.norm() > 0 ? axis.normalized() : Vec3::UnitZ();
}

/// Returns the plane's axes.
Mat32 castShadow(FlatBorder& flat, const Vec3& axis) {
    const Vec3 origin = flat.sides[0].samples[0].border.point;
    Mat32 plane;
    plane << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal());
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            sample.uv = plane.transpose() * (sample.border.point - origin);
            sample.inward = turnedLeft(plane.transpose() * sample.border.tangent).normalized();
        }
    }
    return plane;
}

/// Closes the corners and checks that the outline is simple and each side a graph over its chord.
void finish(FlatBorder& flat) {
    for (FlatSide& side : flat.sides) {
        Vec2& end = side.samples.back().uv;
        Vec2& start = flat.sides[side.next].samples.front().uv;
        end = start = Vec2((end + start) / 2);
    }
    std::vector<Segment2> segments;
    std::vector<Vec3> places;
    std::optional<Vec3> swerve;
    for (int index = 0; index < count(flat.sides); ++index) {
        const FlatSide& side = flat.sides[index];
        if (side.previous >= index) {
            flat.outline.loops.emplace_back();
        }
        for (int i = 0; i + 1 < count(side.samples); ++i) {
            const Segment2 segment{side.samples[i].uv, side.samples[i + 1].uv};
            if (!((segment.to - segment.from).normalized().dot(side.chord().normalized()) > 0.2)) {
                swerve = side.samples[i].border.point;
            }
            segments.push_back(segment);
            places.push_back(side.samples[i].border.point);
            if (i % 3 == 0) {
                flat.outline.loops.back().push_back(segment.from);
            }
        }
    }
    if (const auto crossings = crossingPairs(segments); !crossings.empty()) {
        failAt(places[crossings[0].first], "laid out flat, the border crosses itself");
    }
    if (swerve || !(signedArea(flat.outline.loops[0]) > 0)) {
        failAt(swerve.value_or(places[0]), "laid out flat, the border turns back on itself");
    }
    for (int i = 1; i < count(flat.outline.loops); ++i) {
        const Polygon& inner = flat.outline.loops[i];
        const auto surrounds = [&](const Polygon& other) {
            return &other != &inner && encloses(other, inner[0]);
        };
        if (!surrounds(flat.outline.loops[0]) || !(signedArea(inner) < 0) ||
            std::ranges::count_if(flat.outline.loops, surrounds) > 1) {
            failAt(loopsOf(flat)[i][0]->border.point, "an inner loop lies outside the hole");
        }
    }
}

double normalBend(const FlatSample& sample) {
    return sample.slope.dot(sample.border.shape.curvature * sample.slope);
}

/// The fill's normal at each sample. A G0 side leaves it open, so there it faces along the axis.
std::vector<Vec3> fillNormals(const FlatBorder& flat, const Vec3& axis) {
    std::vector<Vec3> normals;
    for (const FlatSide& side : flat.sides) {
        for (const FlatSample& sample : side.samples) {
            const Vec3& tangent = sample.border.tangent;
            normals.push_back(side.continuity == Continuity::G0
                                  ? Vec3(tangent.cross(axis.cross(tangent)).normalized())
                                  : sample.border.shape.normal);
        }
    }
    return normals;
}

std::pair<Vec2, double> meanCircle(const SampleLoop& loop) {
    Box2 box;
    for (const FlatSample* sample : loop) {
        box.extend(sample->uv);
    }
    return {box.center(), box.sizes().mean() / 2};
}

/// The derivatives across a side of a map that keeps angles there.
void setConformalSlopes(FlatSide& side, const Vec3& axis) {
    for (int i = 0; i < count(side.samples); ++i) {
        const FlatSample& before = side.samples[std::max(i - 1, 0)];
        const FlatSample& after = side.samples[std::min(i + 1, count(side.samples) - 1)];
        FlatSample& sample = side.samples[i];
        const Vec3& normal = side.continuity == Continuity::G0 ? axis : sample.border.shape.normal;
        const double step = (after.uv - before.uv).norm();
        const double scale = (after.border.point - before.border.point).norm() / step;
        const Vec3 across = normal.cross(sample.border.tangent).normalized();
        const double turnOnSurface =
            across.dot(after.border.tangent.normalized() - before.border.tangent.normalized());
        sample.slope = scale * across;
        sample.bend = normalBend(sample) * normal +
                      (cross(before.inward, after.inward) - turnOnSurface) / step * sample.slope;
    }
}

} // namespace

void projectBorder(FlatBorder& flat, double maxTilt) {
    const Vec3 axis = loopAxis(loopsOf(flat)[0]);
    const Mat32 plane = castShadow(flat, axis);
    finish(flat);
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            sample.slope = plane * sample.inward;
            sample.bend.setZero();
            if (side.continuity == Continuity::G0) {
                continue;
            }
            const Vec3& normal = sample.border.shape.normal;
            if (normal.dot(axis) < std::cos(maxTilt)) {
                failAt(sample.border.point, "a neighbour leans too far from the hole's plane");
            }
            const Vec3 lift = axis / normal.dot(axis);
            sample.slope -= normal.dot(sample.slope) * lift;
            sample.bend = normalBend(sample) * lift;
        }
    }
}

void unrollBorder(FlatBorder& flat) {
    const SampleLoop all = loopsOf(flat).front();
    const std::vector<Vec3> normals = fillNormals(flat, loopAxis(all));
    const int size = count(all);

    // Step i leads from sample i to the next; at a corner it has no length, only a turn.
    std::vector<double> lengths(size);
    std::vector<double> turns(size);
    double perimeter = 0;
    double deficit = 2 * pi;
    for (int i = 0; i < size; ++i) {
        const int next = (i + 1) % size;
        const Vec3 normal = (normals[i] + normals[next]).normalized();
        const Vec3 before = normal.cross(all[i]->border.tangent);
        const Vec3 after = normal.cross(all[next]->border.tangent);
        turns[i] = std::atan2(normal.dot(before.cross(after)), before.dot(after));
        if (turns[i] < 1e-3 - pi) {
            turns[i] += 2 * pi; // A cusp points outward.
        }
        lengths[i] = all[i]->p == 1 ? 0 : (all[next]->border.point - all[i]->border.point).norm();
        perimeter += lengths[i];
        deficit -= turns[i];
    }
    std::vector<Vec2> steps(size);
    double heading = 0;
    for (int i = 0; i < size; ++i) {
        const double turn = turns[i] + deficit * lengths[i] / perimeter;
        all[i]->inward = {-std::sin(heading), std::cos(heading)};
        steps[i] = lengths[i] * Vec2(std::cos(heading + turn / 2), std::sin(heading + turn / 2));
        heading += turn;
    }

    // The walk misses its start. A scale that varies smoothly across the loop closes it and keeps
    // all directions.
    Vec2 miss = Vec2::Zero();
    for (const Vec2& step : steps) {
        miss += step;
    }
    std::vector<Vec2> places(size + 1, Vec2::Zero());
    Vec2 centre = Vec2::Zero();
    for (int i = 0; i < size; ++i) {
        places[i + 1] = places[i] + steps[i] - miss * lengths[i] / perimeter;
        centre += (places[i] + places[i + 1]) / 2 * lengths[i] / perimeter;
    }
    Mat2 response = Mat2::Zero();
    for (int i = 0; i < size; ++i) {
        response += steps[i] * ((places[i] + places[i + 1]) / 2 - centre).transpose();
    }
    const Vec2 gradient = -response.inverse() * miss;
    Vec2 uv = Vec2::Zero();
    for (int i = 0; i < size; ++i) {
        const double scale = 1 + gradient.dot(places[i] - centre);
        if (!(scale > 0.2)) {
            failAt(all[i]->border.point, "the border twists too much to be laid out flat");
        }
        FlatSample& sample = *all[i];
        sample.uv = uv;
        // The border is mapped conformally, so the second derivative along the surface is known.
        sample.slope = normals[i].cross(sample.border.tangent).normalized() / scale;
        sample.bend =
            normalBend(sample) * normals[i] + deficit / (perimeter * scale) * sample.slope;
        uv += (1 + gradient.dot((places[i] + places[i + 1]) / 2 - centre)) * steps[i];
    }
    finish(flat);
}

void unfoldBorder(FlatBorder& flat) {
    unfoldTriangles(flat);
    finish(flat);
    for (FlatSide& side : flat.sides) {
        setConformalSlopes(side, loopAxis(loopsOf(flat)[0]));
    }
}

void nestBorder(FlatBorder& flat) {
    const std::vector<SampleLoop> loops = loopsOf(flat);
    const Vec3 axis = loopAxis(loops[0]);
    castShadow(flat, axis);
    const auto [outerCentre, outerRadius] = meanCircle(loops[0]);
    for (const SampleLoop& inner : std::span(loops).subspan(1)) {
        double distance = 0;
        for (const FlatSample* sample : inner) {
            double least = infinity;
            for (const FlatSample* other : loops[0]) {
                least = std::min(least, (other->border.point - sample->border.point).norm());
            }
            distance += least / count(inner);
        }
        // The ratio of radii for which a tube of that length maps conformally onto a ring.
        const auto [centre, radius] = meanCircle(inner);
        const double wanted = outerRadius * std::exp(-2 * distance / (outerRadius + radius));
        const double scale = std::min(1.0, std::max(wanted, 0.25 * outerRadius) / radius);
        const Vec2 moved =
            loops.size() == 2 ? Vec2(outerCentre + scale * (centre - outerCentre)) : centre;
        for (FlatSample* sample : inner) {
            sample->uv = moved + scale * (sample->uv - centre);
        }
    }
    finish(flat);
    for (FlatSide& side : flat.sides) {
        setConformalSlopes(side, axis);
    }
}

void alignWithAxes(FlatBorder& flat, std::optional<int> anchor) {
    Mat2 best = Mat2::Identity();
    Box2 bestBox;
    for (int i = 0; i < count(flat.sides); ++i) {
        if (anchor && i != *anchor % count(flat.sides)) {
            continue;
        }
        const Vec2 along = flat.sides[i].chord().normalized();
        const Mat2 turn = (Mat2() << along, turnedLeft(along)).finished().transpose();
        Box2 box;
        for (const Vec2& corner : flat.outline.loops[0]) {
            box.extend(turn * corner);
        }
        // Only a clear gain counts, so that the choice holds still during a drag.
        if (bestBox.isEmpty() || box.volume() < 0.7 * bestBox.volume()) {
            best = turn;
            bestBox = box;
            flat.anchor = i;
        }
    }
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            sample.uv = best * sample.uv - bestBox.center();
            sample.inward = best * sample.inward;
        }
    }
    for (Polygon& loop : flat.outline.loops) {
        for (Vec2& corner : loop) {
            corner = best * corner - bestBox.center();
        }
    }
}

} // namespace selvage
