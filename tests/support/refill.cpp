#include "tests/support/refill.h"

#include "core/document/fill_sides.h"
#include "core/shape/trim_region.h"
#include "core/spline/hermite.h"

namespace selvage::test {

JoinError errorAlongSides(const Document& document, const Entry& fill) {
    JoinError worst;
    for (const Side* side : fill.object.sides()) {
        const Entry& entry = document.at(side->neighbour);
        const CurvePtr curve = entry.object.givenCurve();
        const NeighbourPath path(
            curve != nullptr
                ? Neighbour{.trim = {.range = curve->domain()}, .curve = curve}
                : Neighbour{entry.face, *entry.face->trimOn(side->edge), side->againstTrim});
        const SampledPath own(TrimPath(*fill.face, *fill.face->trimOn(side->edge)));
        for (const double s : subdivided({0.0213, 0.9771}, 40)) {
            const LocalShape theirs = path.shape(path.neighbour().trim.range.at(s));
            if (std::ranges::any_of(fill.corners, [&](const Disagreement& corner) {
                    return (corner.place - theirs.point).norm() < 0.02 * own.length();
                })) {
                continue;
            }
            const LocalShape ours = own.path().shape(own.nearest(theirs.point));
            const Continuity asked = side->style.continuity;
            worst.include(
                {(ours.point - theirs.point).norm(),
                 asked >= Continuity::G1 ? degrees(angleBetween(ours.normal, theirs.normal)) : 0,
                 asked >= Continuity::G2 ? curvatureDifference(ours, theirs) : 0});
        }
    }
    return worst;
}

SmoothEdges smoothEdgesOf(const Document& document) {
    SmoothEdges smooth;
    for (const Join& join : measureJoins(document.faces().model)) {
        if (join.faces[0] != join.faces[1]) {
            smooth[join.edge] = join.error.angle <= 1;
        }
    }
    return smooth;
}

std::vector<ObjectId> smoothlyJoinedFaces(const Document& document, const SmoothEdges& smooth) {
    std::vector<ObjectId> ids;
    for (const auto& [id, entry] : document.entries()) {
        if (entry->face && std::ranges::any_of(smooth, [face = entry->face](const auto& edge) {
                return edge.second && face->trimOn(edge.first) != nullptr;
            })) {
            ids.push_back(id);
        }
    }
    return ids;
}

Refill refill(Document& document, ObjectId face, const SmoothEdges& smooth) {
    const Faces faces = document.faces();
    const Model& model = faces.model;
    document.remove(face);
    std::vector<Spot> spots;
    forEachTrim(model, faces.indexOf(face), [&](TrimRef ref, const Trim& trim) {
        if (trim.collapsed()) {
            return;
        }
        const TrimPath path = model.path(ref);
        const std::vector<TrimRef>& uses = model.edges()[model.findEdge(trim.edge)].uses;
        ObjectId other = faces.owners[uses[uses[0] == ref ? uses.size() - 1 : 0].face];
        if (uses.size() == 1) {
            std::vector<double> breaks = path.breaks();
            std::ranges::sort(breaks);
            other = document.add(
                {.name = "edge",
                 .definition = std::make_shared<const NurbsCurve3>(approximateByHermite<3>(
                     [&](double t, Interval piece) {
                         return path.evaluate(std::clamp(t, piece.at(1e-12), piece.at(1 - 1e-12)));
                     },
                     breaks, Vec3::Constant(1e-7 * path.roughLength())))});
        }
        if (other != face) {
            spots.push_back({other, path.point(trim.range.at(0.5))});
        }
    });
    try {
        Fill fill{sidesFromPicks(document, spots, false)};
        for (FillSide& side : fill.sides) {
            side.style.continuity = smooth.contains(side.edge) && smooth.at(side.edge)
                                        ? Continuity::G2
                                        : Continuity::G0;
        }
        const ObjectId id = document.add({.name = "refill", .definition = fill});
        document.regenerate();
        const Entry& entry = document.at(id);
        return entry.face ? Refill{"", isFolded(*entry.face), errorAlongSides(document, entry)}
                          : Refill{entry.error};
    } catch (const Error& error) {
        return {error.what()};
    }
}

bool isFolded(const Face& face) {
    constexpr int steps = 120;
    const TrimRegion region(face);
    const Box2 box = trimBounds(face);
    std::vector<Vec3> above(steps, Vec3::Zero());
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 uv = box.min() + box.sizes().cwiseProduct(Vec2(i + 0.5, j + 0.5)) / steps;
            const SurfaceJet jet = face.surface->evaluate(uv);
            const Vec3 normal = region.contains(uv) ? jet.du.cross(jet.dv) : Vec3::Zero();
            if (normal.dot(above[j]) < 0 || (j > 0 && normal.dot(above[j - 1]) < 0)) {
                return true;
            }
            above[j] = normal;
        }
    }
    return false;
}

} // namespace selvage::test
