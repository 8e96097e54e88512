#include "core/mesh/edge_samples.h"

#include "core/base/error.h"
#include "core/spline/descent.h"

#include <numeric>

namespace selvage {
namespace {

/// Edges stay this far within the options, which leaves room for the triangles beside them.
constexpr double edgeShare = 0.9;
constexpr int maxEdgeHalvings = 12;
constexpr double maxEdgeSegments = 1e6;

/// The parameter in `range` of the point on `path` that matches `target`, near `share` of the way.
double matchOn(const TrimPath& path, Interval range, double share, const Vec3& target) {
    const double t =
        descendOnCurve([&](double s) { return path.evaluate(s); }, range, target, range.at(share));
    // Across a gap the nearest point can be an end; the order of the samples matters more.
    return range.at(std::clamp(range.fraction(t), 0.02, 0.98));
}

std::vector<double> matchAlong(const TrimPath& path, Interval range,
                               const std::vector<Vec3>& points) {
    std::vector<double> ts{range.from};
    std::optional<SampledPath> polyline;
    for (int i = 1; i + 1 < count(points); ++i) {
        const Interval rest{ts.back(), range.to};
        const double evenStep = rest.length() / (count(points) - i);
        const double step = i > 1 ? ts[i - 1] - ts[i - 2] : evenStep;
        const auto jetAt = [&](double s) { return path.evaluate(s); };
        double t = descendOnCurve(jetAt, rest, points[i], rest.from + step);
        const double miss = (path.point(t) - points[i]).norm();
        if (miss > 0.1 * (points[i] - points[i - 1]).norm()) {
            if (!polyline) {
                polyline.emplace(path);
            }
            const double global = rest.clamp(polyline->nearest(points[i]));
            if ((path.point(global) - points[i]).norm() < miss) {
                t = global;
            }
        }
        ts.push_back(Interval{rest.from + 1e-3 * evenStep, rest.to - 1e-3 * evenStep}.clamp(t));
    }
    ts.push_back(range.to);
    return ts;
}

/// Segments per unit of parameter that the options call for at one place.
double segmentDensity(const TrimPath& path, double t, const MeshOptions& options,
                      double shortestForAngle) {
    const CurveJet<2> inDomain = path.curve().evaluate(t);
    const SurfaceJet surface = path.surface().evaluate(inDomain.value);
    const CurveJet<3> jet = chain(surface, inDomain);
    const double speed = jet.d1.norm();
    if (!(speed > 0) || !isRegular(surface)) {
        return 0;
    }
    const LocalShape shape = shapeOf(surface);
    const Vec3 normalRate = shape.curvature * jet.d1;
    const double bend = jet.d1.cross(jet.d2).norm() / speed;
    // A straight edge of a twisting face needs points too, or its triangles become slivers.
    const double twist = normalRate.cross(jet.d1).norm() / 4;
    const double across = options.wellShaped ? 1.5 * tightness(shape) * square(speed) : 0;
    const double byDistance =
        std::sqrt(std::max({bend, twist, across}) / (8 * options.distance * edgeShare));
    const double byAngle =
        std::max(bend / speed, normalRate.norm()) / (radians(options.angle) * edgeShare);
    // Curvature is unbounded at a cusp; segments shorter than the tolerance gain nothing there.
    return std::max(std::max(std::min(byDistance, 2 * speed / options.distance),
                             std::min(byAngle, speed / shortestForAngle)),
                    speed / (options.longestEdge * edgeShare));
}

/// Parameters that give each segment an equal share of the density.
std::vector<double> spreadEvenly(const TrimPath& path, const std::vector<double>& probes,
                                 const MeshOptions& options, double shortestForAngle, int fewest) {
    std::vector<double> cumulative{0};
    for (int i = 1; i < count(probes); ++i) {
        const double density =
            segmentDensity(path, (probes[i - 1] + probes[i]) / 2, options, shortestForAngle);
        cumulative.push_back(cumulative.back() + density * std::abs(probes[i] - probes[i - 1]) +
                             1e-9);
    }
    if (!(cumulative.back() < maxEdgeSegments)) {
        fail("one edge alone would need over {:.0f} segments; allow a larger tolerance",
             maxEdgeSegments);
    }
    const int segments = std::max(fewest, roundUp(cumulative.back()));
    std::vector<double> ts{probes.front()};
    for (int k = 1; k < segments; ++k) {
        const double wanted = cumulative.back() * k / segments;
        const int i = spanAt(cumulative, wanted);
        ts.push_back(std::lerp(probes[i], probes[i + 1],
                               Interval{cumulative[i], cumulative[i + 1]}.fraction(wanted)));
    }
    ts.push_back(probes.back());
    return ts;
}

/// Judges chords of one use of an edge.
class ChordCheck {
public:
    ChordCheck(const TrimPath& path, std::vector<double> probes, const MeshOptions& options,
               double shortestForAngle)
        : path_(path), probes_(std::move(probes)), options_(options),
          shortestForAngle_(shortestForAngle) {
        std::ranges::sort(probes_);
    }

    bool accepts(Interval range) const {
        std::array<Vec2, 3> uvs{path_.uv(range.from), path_.uv(range.to)};
        uvs[2] = (uvs[0] + uvs[1]) / 2;
        std::array<OrientedPoint, 3> at;
        path_.surface().evaluatePoints(uvs, at);
        const auto offChord = [&](const Vec3& point) {
            return distanceToSegment(point, at[0].point, at[1].point);
        };
        const double length = (at[1].point - at[0].point).norm();
        const double allowed = 0.95 * options_.distance;
        if (length > options_.longestEdge) {
            return false;
        }
        if (length > shortestForAngle_ &&
            at[0].normal.dot(at[1].normal) < std::cos(radians(options_.angle))) {
            return false;
        }
        // The face is triangulated in its domain, where the chord is straight too.
        if (offChord(at[2].point) > std::max(allowed, 0.08 * length)) {
            return false;
        }

        const auto first = std::ranges::upper_bound(probes_, range.low());
        const auto last = std::ranges::lower_bound(probes_, range.high());
        if (first < last &&
            std::any_of(
                first, last, [&](double t) { return offChord(path_.point(t)) > allowed; })) {
            return false;
        }
        const double early = offChord(path_.point(range.at(0.3)));
        const double middle = offChord(path_.point(range.at(0.5)));
        const double late = offChord(path_.point(range.at(0.7)));
        const double bulge = 2 * middle - early - late;
        const double peak = bulge > std::abs(late - early) / 3
                                ? middle + square(late - early) / (8 * bulge)
                                : 1.2 * std::max(early, late);
        return std::max(middle, peak) <= allowed;
    }

private:
    TrimPath path_;
    std::vector<double> probes_;
    MeshOptions options_;
    double shortestForAngle_;
};

/// Samples at given parameters of the edge's leader.
EdgeSamples sampleEdgeAt(const Model& model, const Edge& edge, std::vector<double> parameters) {
    EdgeSamples samples;
    const TrimPath leader = model.path(edge.uses[0]);
    samples.points.push_back(model.vertexPoint(edge.vertices[0]));
    for (int i = 1; i + 1 < count(parameters); ++i) {
        samples.points.push_back(leader.point(parameters[i]));
    }
    samples.points.push_back(model.vertexPoint(edge.vertices[1]));
    samples.parameters.push_back(std::move(parameters));
    for (const TrimRef use : std::span(edge.uses).subspan(1)) {
        samples.parameters.push_back(
            matchAlong(model.path(use), model.rangeAlongEdge(use), samples.points));
    }
    return samples;
}

} // namespace

std::optional<EdgeSamples> carriedSamples(const Model& model, const Edge& edge,
                                          const EdgeSamples& old, MeshOptions options) {
    std::vector<double> parameters = old.parameters[0];
    const Interval from{parameters.front(), parameters.back()};
    if (const Interval to = model.rangeAlongEdge(edge.uses[0]); to != from) {
        for (double& t : parameters) {
            t = to.at(from.fraction(t));
        }
    }
    EdgeSamples samples = sampleEdgeAt(model, edge, std::move(parameters));
    options.distance *= 3;
    options.angle *= 1.5;
    const double shortestForAngle =
        options.shortestForAngle(model.path(edge.uses[0]).roughLength());
    for (int use = 0; use < count(edge.uses); ++use) {
        const ChordCheck check(model.path(edge.uses[use]), {}, options, shortestForAngle);
        const std::vector<double>& ts = samples.parameters[use];
        for (int i = 0; i < samples.segments(); ++i) {
            if (!check.accepts({ts[i], ts[i + 1]})) {
                return std::nullopt;
            }
        }
    }
    return samples;
}

EdgeSamples withSegmentsHalved(const Model& model, const Edge& edge, const EdgeSamples& samples,
                               std::span<const int> segments) {
    std::vector<bool> halved(samples.points.size());
    for (const int segment : segments) {
        halved[segment] = true;
    }
    EdgeSamples finer;
    finer.parameters.resize(edge.uses.size());
    for (int i = 0; i < count(samples.points); ++i) {
        finer.points.push_back(samples.points[i]);
        for (int use = 0; use < count(edge.uses); ++use) {
            finer.parameters[use].push_back(samples.parameters[use][i]);
            if (!halved[i]) {
                continue;
            }
            const TrimPath path = model.path(edge.uses[use]);
            const Interval range{samples.parameters[use][i], samples.parameters[use][i + 1]};
            if (use == 0) {
                finer.points.push_back(path.point(range.at(0.5)));
            }
            finer.parameters[use].push_back(
                use == 0 ? range.at(0.5) : matchOn(path, range, 0.5, finer.points.back()));
        }
    }
    return finer;
}

EdgeSamples sampleEdge(const Model& model, const Edge& edge, const MeshOptions& options) {
    std::vector<ChordCheck> checks;
    std::vector<double> best;
    const double shortestForAngle =
        options.shortestForAngle(model.path(edge.uses[0]).roughLength());
    for (const TrimRef use : edge.uses) {
        std::vector<double> probes = model.path(use).samples(6);
        if (model.trim(use).reversed) {
            std::ranges::reverse(probes);
        }
        if (checks.empty()) {
            best = spreadEvenly(model.path(use), probes, options, shortestForAngle,
                                edge.vertices[0] == edge.vertices[1] ? 3 : 1);
        }
        checks.emplace_back(model.path(use), std::move(probes), options, shortestForAngle);
    }
    EdgeSamples samples = sampleEdgeAt(model, edge, std::move(best));
    std::vector<int> suspects(samples.segments());
    std::iota(suspects.begin(), suspects.end(), 0);
    for (int round = 0; round < maxEdgeHalvings; ++round) {
        std::erase_if(suspects, [&](int i) {
            for (int use = 0; use < count(checks); ++use) {
                if (!checks[use].accepts(
                        {samples.parameters[use][i], samples.parameters[use][i + 1]})) {
                    return false;
                }
            }
            return true;
        });
        if (suspects.empty()) {
            break;
        }
        samples = withSegmentsHalved(model, edge, samples, suspects);
        std::vector<int> halves;
        for (int k = 0; k < count(suspects); ++k) {
            halves.insert(halves.end(), {suspects[k] + k, suspects[k] + k + 1});
        }
        suspects = std::move(halves);
    }
    return samples;
}

} // namespace selvage
