#include "core/analysis/face_grid.h"

#include "core/base/level_lines.h"
#include "core/base/parallel.h"
#include "core/base/search.h"
#include "core/shape/trim_path.h"

namespace selvage {

FaceGrid::FaceGrid(FacePtr face, int fewest) : face_(std::move(face)), region_(*face_) {
    const Surface& surface = *face_->surface;
    // The trims' box comes from samples, and a node on a trim would be neither in nor out.
    const Box2 rough = trimBounds(*face_);
    const Box2 domain = surface.domain();
    box_ = Box2(rough.min() - 0.01 * rough.sizes(), rough.max() + 0.01 * rough.sizes())
               .intersection(Box2(domain.min() + 1e-9 * domain.sizes(),
                                  domain.max() - 1e-9 * domain.sizes()));
    for (const Direction d : {U, V}) {
        const std::vector<double> breaks =
            breaksWithin(surface.breaks(d), {box_.min()[d], box_.max()[d]});
        const int spans = count(breaks) - 1;
        lines_[d] = subdivided(
            breaks, std::max(roundUp(ratio(fewest, spans)), std::clamp(4 * fewest / spans, 1, 3)));
    }
    for (int node = 0; node < count(lines_[U]) * count(lines_[V]); ++node) {
        const SurfaceJet jet = surface.evaluate(uvOf(node));
        shapes_.push_back(face_->shapeAt(uvOf(node)));
        areas_.push_back(
            region_.contains(uvOf(node)) ? jet.du.cross(jet.dv).norm() * cellAt(node).prod() : -1);
    }
}

Vec2 FaceGrid::cellAt(int node) const {
    const auto width = [&](Direction d, int i) {
        return (lines_[d][std::min(i + 1, count(lines_[d]) - 1)] - lines_[d][std::max(i - 1, 0)]) /
               2;
    };
    return {width(U, node / count(lines_[V])), width(V, node % count(lines_[V]))};
}

void FaceGrid::forEachInside(
    const std::function<void(const LocalShape&, double area)>& visit) const {
    for (int node = 0; node < count(shapes_); ++node) {
        if (areas_[node] >= 0) {
            visit(shapes_[node], areas_[node]);
        }
    }
}

FaceValue FaceGrid::valueAt(const ShapeFunction& function, const Vec2& uv) const {
    const LocalShape shape = face_->shapeAt(uv);
    return {function(shape), uv, shape.point};
}

FaceValue FaceGrid::climb(const ShapeFunction& function, int node) const {
    FaceValue best = valueAt(function, uvOf(node));
    Vec2 step = cellAt(node) / 2;
    for (int halvings = 0, tries = 0; halvings < 16 && tries < 60; ++tries) {
        const Vec2 from = best.uv;
        for (const Vec2& way : {Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)}) {
            const Vec2 uv = best.uv + way.cwiseProduct(step);
            if (box_.contains(uv) && region_.contains(uv)) {
                best = std::ranges::max(best, valueAt(function, uv), {}, &FaceValue::value);
            }
        }
        if (best.uv == from) {
            step /= 2;
            ++halvings;
        }
    }
    return best;
}

FaceValue FaceGrid::largest(const ShapeFunction& function) const {
    std::vector<double> values(shapes_.size(), -infinity);
    for (int node = 0; node < count(shapes_); ++node) {
        if (areas_[node] >= 0) {
            values[node] = function(shapes_[node]);
        }
    }
    const int columns = count(lines_[V]);
    FaceValue best;
    int climbs = 0;
    for (const int node : highestPeaks(values, count(values))) {
        const auto tops = [&](int other) {
            return other < 0 || other >= count(values) || values[other] <= values[node];
        };
        if (areas_[node] >= 0 && tops(node - columns) && tops(node + columns) && ++climbs <= 4) {
            best = std::ranges::max(best, climb(function, node), {}, &FaceValue::value);
        }
    }
    for (const Trim& trim : face_->trims()) {
        const TrimPath path(*face_, trim);
        // A corner at which a fill's neighbours disagree has no one shape.
        const Interval range{trim.range.at(1e-6), trim.range.at(1 - 1e-6)};
        const auto along = [&](double t) { return valueAt(function, path.uv(range.clamp(t))); };
        const double t =
            largestAlong([&](double at) { return along(at).value; }, path.samples(8), 1).second;
        best = std::ranges::max(best, along(t), {}, &FaceValue::value);
    }
    return best;
}

Vec2 FaceGrid::zeroBetween(const ShapeFunction& function, const Segment2& ends,
                           Interval values) const {
    Interval shares;
    double share = values.fraction(0);
    const double negligible = 1e-10 * std::abs(values.length());
    for (int step = 0; step < 12; ++step) { // The Illinois form of false position.
        const double value = valueAt(function, ends.from + share * (ends.to - ends.from)).value;
        if (std::abs(value) <= negligible) {
            break;
        }
        if ((value < 0) == (values.to < 0)) {
            values.from /= 2;
        } else {
            shares.from = shares.to;
            values.from = values.to;
        }
        shares.to = share;
        values.to = value;
        share = shares.at(values.fraction(0));
    }
    return ends.from + share * (ends.to - ends.from);
}

Vec2 FaceGrid::zeroBeside(const ShapeFunction& function, const Segment2& step, double share) const {
    const Vec2 along = step.to - step.from;
    Vec2 middle = step.from + share * along;
    const Vec2 across = turnedLeft(along.cwiseQuotient(box_.sizes())).cwiseProduct(box_.sizes());
    // Cut short at the box: bent along it, the search would find another part of the line.
    const auto beside = [&](double reach) -> Vec2 {
        const Vec2 way = reach * across;
        const Vec2 fits = (middle + way).cwiseMax(box_.min()).cwiseMin(box_.max()) - middle;
        const auto part = [&](Direction d) { return way[d] == 0 ? 1 : fits[d] / way[d]; };
        return middle + std::clamp(std::min(part(U), part(V)), 0.0, 1.0) * way;
    };
    for (const double reach : {0.3, 1.0}) { // At a pole, the line turns a corner within one cell.
        const Segment2 ends{beside(-reach), beside(reach)};
        const Interval values{valueAt(function, ends.from).value, valueAt(function, ends.to).value};
        if (values.from * values.to < 0) {
            return zeroBetween(function, ends, values);
        }
    }
    return middle;
}

std::vector<std::vector<Vec2>> FaceGrid::zeros(const ShapeFunction& function) const {
    std::vector<double> values(shapes_.size());
    std::ranges::transform(shapes_, values.begin(), function);
    std::vector<std::vector<Vec2>> runs;
    for (const GridLine& line :
         zeroLines(lines_[U], lines_[V], values, [&](const Segment2& ends, Interval atEnds) {
             return zeroBetween(function, ends, atEnds);
         })) {
        bool wasInside = false;
        for (int i = 0; i < count(line); ++i) {
            const bool inside = region_.contains(line[i]);
            if (inside && !wasInside) {
                runs.emplace_back();
            }
            if (i > 0 && inside != wasInside) {
                const Segment2 step{line[i - 1], line[i]};
                const double share = lastThatHolds(
                    [&](double at) { return region_.contains(zeroBeside(function, step, at)); },
                    inside ? Interval{1, 0} : Interval{0, 1}, 20);
                runs.back().push_back(zeroBeside(function, step, share));
            }
            if (inside &&
                (runs.back().empty() ||
                 (runs.back().back() - line[i]).cwiseQuotient(box_.sizes()).norm() > 1e-7)) {
                runs.back().push_back(line[i]);
            }
            wasInside = inside;
        }
    }
    std::erase_if(runs, [](const std::vector<Vec2>& run) { return run.size() < 2; });
    return runs;
}

FaceValue largestOn(std::span<const FacePtr> faces, const ShapeFunction& function) {
    std::vector<FaceValue> values(faces.size() + 1);
    parallelFor(count(faces), [&](int i) { values[i] = FaceGrid(faces[i], 16).largest(function); });
    return std::ranges::max(values, {}, &FaceValue::value);
}

} // namespace selvage
