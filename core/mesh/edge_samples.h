#pragma once

#include "core/mesh/mesh_options.h"
#include "core/shape/model.h"

#include <optional>

namespace selvage {

/// The one polyline that stands for an edge in all its faces, from its start to its end.
struct EdgeSamples {
    std::vector<Vec3> points;
    /// For each use of the edge, the trim's parameter at each point.
    std::vector<std::vector<double>> parameters;

    int segments() const { return count(points) - 1; }
};

/// Spreads as few points along an edge as meet the options in every face that uses it.
EdgeSamples sampleEdge(const Model& model, const Edge& edge, const MeshOptions& options);

/// Samples at the same shares of the leader's range as `old` has, for an edge that has moved.
/// Nothing if they fall far short of the options there.
std::optional<EdgeSamples> carriedSamples(const Model& model, const Edge& edge,
                                          const EdgeSamples& old, MeshOptions options);

/// Halves the listed segments.
EdgeSamples withSegmentsHalved(const Model& model, const Edge& edge, const EdgeSamples& samples,
                               std::span<const int> segments);

} // namespace selvage
