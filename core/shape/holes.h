#pragma once

#include "core/shape/model.h"

#include <optional>

namespace selvage {

/// One free edge on the way round a hole.
struct HoleSide {
    TrimRef trim;
    bool againstTrim = true; ///< Whether the way round the hole opposes the trim.
};

/// A closed loop of free edges, in the direction that orients a fill like the first neighbour.
using Hole = std::vector<HoleSide>;

/// Finds loops of free edges. Faces that touch only at corners also enclose a hole. It refers to
/// the model, and must not outlive it.
class HoleFinder {
public:
    explicit HoleFinder(const Model& model);

    /// Every free edge that lies on a closed loop is part of one of these.
    std::vector<Hole> all() const;

    /// The loop whose edge passes nearest to `point`. Throws an Error if there is none.
    Hole nearest(const Vec3& point) const;

private:
    struct FreeEdge {
        TrimRef trim;
        SampledPath path;
        std::array<int, 2> vertices;  ///< Of the model, at the trim's start and end.
        std::array<int, 2> junctions; ///< Vertices at one place share a junction.
    };

    std::optional<Hole> loopThrough(int edge) const;

    const Model* model_;
    std::vector<FreeEdge> edges_;
    /// For each junction, 2 * edge + end for the ends that lie there.
    std::vector<std::vector<int>> endsAt_;
};

} // namespace selvage
