#include "core/fill/flattening.h"

#include <Eigen/LU>

namespace selvage {
namespace {

constexpr int samplesRoundHole = 200;
constexpr int fewestSamplesOnSide = 8;

FlatBorder sampled(const Border& border) {
    double perimeter = 0;
    for (const BorderPiece& piece : border) {
        perimeter += piece.chordLength();
    }
    FlatBorder flat;
    for (const BorderPiece& piece : border) {
        const int steps =
            std::max(fewestSamplesOnSide,
                     roundUp(samplesRoundHole * piece.chordLength() / perimeter - 0.37));
        FlatSide side{piece.continuity(), std::vector<FlatSample>(steps + 1)};
        for (int i = 0; i <= steps; ++i) {
            side.samples[i].p = ratio(i, steps);
            side.samples[i].border = piece.at(side.samples[i].p);
        }
        flat.sides.push_back(std::move(side));
    }
    return flat;
}

/// Every sample in order; each corner appears twice.
std::vector<FlatSample*> samplesOf(FlatBorder& flat) {
    std::vector<FlatSample*> all;
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            all.push_back(&sample);
        }
    }
    return all;
}

/// The direction from which the loop encloses most area.
Vec3 loopAxis(const std::vector<FlatSample*>& all) {
    const Vec3& origin = all.front()->border.point;
    Vec3 axis = Vec3::Zero();
    for (int i = 1; i < count(all); ++i) {
        axis += (all[i - 1]->border.point - origin).cross(all[i]->border.point - origin);
    }
    return axis.normalized();
}

/// Turns the layout so that a box round it, square to one of its sides, is small.
void alignWithAxes(FlatBorder& flat) {
    const std::vector<FlatSample*> all = samplesOf(flat);
    Mat2 best = Mat2::Identity();
    Box2 bestBox;
    for (const FlatSide& side : flat.sides) {
        const Vec2 along = side.chord().normalized();
        const Mat2 turn = (Mat2() << along, turnedLeft(along)).finished().transpose();
        Box2 box;
        for (const FlatSample* sample : all) {
            box.extend(turn * sample->uv);
        }
        // Only a clear gain counts, so that the choice holds still during a drag.
        if (bestBox.isEmpty() || box.volume() < 0.7 * bestBox.volume()) {
            best = turn;
            bestBox = box;
        }
    }
    for (FlatSample* sample : all) {
        sample->uv = best * sample->uv - bestBox.center();
        sample->inward = best * sample->inward;
    }
}

/// Closes the corners and checks that the outline is simple and each side a graph over its chord.
std::optional<FlatBorder> finished(FlatBorder flat) {
    for (int i = 0; i < count(flat.sides); ++i) {
        Vec2& end = flat.sides[i].samples.back().uv;
        Vec2& start = flat.sides[(i + 1) % flat.sides.size()].samples.front().uv;
        end = start = Vec2((end + start) / 2);
    }
    alignWithAxes(flat);
    std::vector<Segment2> segments;
    for (const FlatSide& side : flat.sides) {
        for (int i = 0; i + 1 < count(side.samples); ++i) {
            const Segment2 segment{side.samples[i].uv, side.samples[i + 1].uv};
            if (!((segment.to - segment.from).normalized().dot(side.chord().normalized()) > 0.2)) {
                return std::nullopt;
            }
            segments.push_back(segment);
            if (i % 3 == 0) {
                flat.outline.push_back(segment.from);
            }
        }
    }
    if (!crossingPairs(segments).empty() || !(signedArea(flat.outline) > 0)) {
        return std::nullopt;
    }
    return flat;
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

} // namespace

double FlatBorder::breadth() const {
    double perimeter = 0;
    for (int i = 0; i < count(outline); ++i) {
        perimeter += (outline[(i + 1) % outline.size()] - outline[i]).norm();
    }
    return 2 * signedArea(outline) / perimeter;
}

std::optional<FlatBorder> projectBorder(const Border& border, double maxTilt) {
    FlatBorder flat = sampled(border);
    const Vec3 axis = loopAxis(samplesOf(flat));
    if (!(axis.norm() > 0.5)) {
        return std::nullopt;
    }
    const Vec3 origin = flat.sides[0].samples[0].border.point;
    Mat32 plane;
    plane << axis.unitOrthogonal(), axis.cross(axis.unitOrthogonal());
    for (FlatSide& side : flat.sides) {
        for (FlatSample& sample : side.samples) {
            sample.uv = plane.transpose() * (sample.border.point - origin);
            sample.inward = turnedLeft(plane.transpose() * sample.border.tangent).normalized();
            sample.slope = plane * sample.inward;
            sample.bend.setZero();
            if (side.continuity == Continuity::G0) {
                continue;
            }
            const Vec3& normal = sample.border.shape.normal;
            if (normal.dot(axis) < std::cos(maxTilt)) {
                return std::nullopt;
            }
            const Vec3 lift = axis / normal.dot(axis);
            sample.slope -= normal.dot(sample.slope) * lift;
            sample.bend = normalBend(sample) * lift;
        }
    }
    return finished(std::move(flat));
}

std::optional<FlatBorder> unrollBorder(const Border& border) {
    FlatBorder flat = sampled(border);
    const std::vector<FlatSample*> all = samplesOf(flat);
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
            return std::nullopt;
        }
        FlatSample& sample = *all[i];
        sample.uv = uv;
        // The border is mapped conformally, so the second derivative along the surface is known.
        sample.slope = normals[i].cross(sample.border.tangent).normalized() / scale;
        sample.bend =
            normalBend(sample) * normals[i] + deficit / (perimeter * scale) * sample.slope;
        uv += (1 + gradient.dot((places[i] + places[i + 1]) / 2 - centre)) * steps[i];
    }
    return finished(std::move(flat));
}

} // namespace selvage
