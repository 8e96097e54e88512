#include "core/document/draft_match.h"

#include "core/base/effort.h"

namespace selvage {
namespace {

// What a draft may leave between a face and its neighbour, on the scale of the band between them.
constexpr double unseenGap = 2e-3;
constexpr double unseenAngle = 0.01;
constexpr double unseenBending = 0.25;
/// Of the ends along the edge, which moves the parameters and not the shape.
constexpr double unseenSlip = 0.2;

Vec3 pointOnNeighbour(const Neighbour& neighbour, double t) {
    return neighbour.curve ? neighbour.curve->evaluate(t).value
                           : TrimPath(*neighbour.face, neighbour.trim).point(t);
}

double breadthAt(const Surface& surface, const Vec2& uv) {
    const SurfaceJet jet = surface.evaluate(uv);
    return std::min(jet.du.norm() * surface.range(U).length(),
                    jet.dv.norm() * surface.range(V).length());
}

bool seemsToMeet(const TrimPath& path, const Neighbour& neighbour) {
    const SideStyle& style = neighbour.style;
    if (style.tension != 1 || !style.ribbon.empty()) {
        return false;
    }
    const Interval way = neighbour.wayRound();
    const double breadth = std::min(breadthAt(path.surface(), path.uv(path.range().at(0.5))),
                                    style.width.value_or(infinity));
    const auto endsMeet = [&](double share) {
        return (path.point(path.range().at(share)) - pointOnNeighbour(neighbour, way.at(share)))
                   .norm() <= unseenSlip * std::min(breadth, path.roughLength());
    };
    const SampledPath own(path);
    const auto meetsAt = [&](double share) {
        const Vec3 target = pointOnNeighbour(neighbour, way.at(share));
        const LocalShape ours = path.shape(own.nearest(target));
        if (!((ours.point - target).norm() <= unseenGap * breadth)) {
            return false;
        }
        if (neighbour.curve || style.continuity == Continuity::G0) {
            return true;
        }
        LocalShape theirs = TrimPath(*neighbour.face, neighbour.trim).shape(way.at(share));
        theirs = neighbour.againstTrim ? theirs : theirs.flipped();
        return (ours.normal - theirs.normal).norm() <= unseenAngle &&
               (style.continuity == Continuity::G1 ||
                (ours.curvature - theirs.curvature).norm() * breadth <= unseenBending);
    };
    return endsMeet(0) && endsMeet(1) && std::ranges::all_of(subdivided({0.08, 0.92}, 11), meetsAt);
}

} // namespace

Matching matchWithEffort(const Face& face, std::span<const EdgeMatch> matches, Edition edition) {
    const auto unseen = [&](const EdgeMatch& match) {
        const Trim* trim = face.trimOn(match.edge);
        return trim != nullptr && seemsToMeet({face, *trim}, match.neighbour);
    };
    if (!drafting() || !std::ranges::all_of(matches, unseen)) {
        return matchEdges(face, matches, edition);
    }
    Matching result{.face = face, .widths = std::vector(matches.size(), 0.0)};
    for (Trim& trim : result.face.trims()) {
        if (const auto match = std::ranges::find(matches, trim.edge, &EdgeMatch::edge);
            match != matches.end()) {
            const Interval range = trim.range;
            trim = match->neighbour.sharedTrim(trim.curve);
            trim.range = range;
        }
    }
    return result;
}

} // namespace selvage
