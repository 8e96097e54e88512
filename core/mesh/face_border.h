#pragma once

#include "core/base/polygon.h"
#include "core/mesh/edge_samples.h"

namespace selvage {

/// A corner of the polygon round a face's mesh, and the segment that starts there.
struct BorderVertex {
    Vec2 uv;
    Vec3 point; ///< Bit for bit the same in every face that meets here.
    int loop = 0;
    int trim = 0;
    int sample = -1;  ///< Index in the edge's samples; -1 on a collapsed trim.
    int segment = -1; ///< Likewise, of the segment.
    Interval range;   ///< The trim's parameters along the segment.
    int next = 0;     ///< The vertex at the segment's other end.

    bool collapsed() const { return sample < 0; }
    bool operator==(const BorderVertex&) const = default;
};

using FaceBorder = std::vector<BorderVertex>;
using SampledEdges = std::vector<std::shared_ptr<const EdgeSamples>>;

/// `edges` holds the samples of each edge of the model.
FaceBorder borderOf(const Model& model, int face, const SampledEdges& edges);

/// The directions in which the trim leaves and enters each border segment.
using BorderTangents = std::vector<std::array<Vec2, 2>>;

BorderTangents tangentsOf(const Face& face, const FaceBorder& border);

/// The vertices whose segments cross or touch another in the domain.
std::vector<int> tangledSegments(const FaceBorder& border);

/// Shifts vertices in the domain, not in space, to just clear the segments that they cross.
/// This settles trims that touch, which no finer sampling can part.
void untangle(FaceBorder& border);

} // namespace selvage
