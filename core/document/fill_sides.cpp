#include "core/document/fill_sides.h"

#include "core/document/edge_picking.h"
#include "core/shape/holes.h"

namespace selvage {
namespace {

Vec3 areaOfHole(const Model& model, const Hole& hole) {
    const Vec3 origin = model.vertexPoint(model.startVertex(hole[0].trim));
    Vec3 area = Vec3::Zero();
    for (const HoleSide& side : hole) {
        const SampledPath path(model.path(side.trim));
        for (int i = 1; i < count(path.points()); ++i) {
            area += (side.againstTrim ? -0.5 : 0.5) *
                    (path.points()[i - 1] - origin).cross(path.points()[i] - origin);
        }
    }
    return area;
}

} // namespace

std::vector<FillSide> sidesOfHoles(const Document& document, std::span<const Vec3> points) {
    const Faces faces = document.faces();
    const HoleFinder finder(faces.model);
    std::vector<Hole> holes;
    for (const Vec3& point : points) {
        holes.push_back(finder.nearest(point));
        for (const Hole& earlier : std::span(holes).first(holes.size() - 1)) {
            if (earlier[0].trim == holes.back()[0].trim) {
                fail("two of the points lie nearest to the same loop");
            }
        }
    }
    std::vector<FillSide> sides;
    for (int loop = 0; loop < count(holes); ++loop) {
        Hole& hole = holes[loop];
        const bool turned =
            loop > 0 && areaOfHole(faces.model, hole).dot(areaOfHole(faces.model, holes[0])) > 0;
        if (turned) {
            std::ranges::reverse(hole);
        }
        for (const HoleSide& side : hole) {
            sides.push_back({{faces.owners[side.trim.face], faces.model.trim(side.trim).edge,
                              side.againstTrim != turned},
                             loop});
        }
    }
    return sides;
}

std::vector<FillSide> sidesFromPicks(Document& document, std::span<const Spot> spots, bool chains) {
    const EdgePicker picker(document);
    std::vector<std::pair<ObjectId, int>> owners;
    std::vector<PickedSide> picks;
    for (const Spot& spot : spots) {
        const bool hidden = spot.object != 0 && document.at(spot.object).object.hidden;
        const PickedEdge picked =
            hidden ? EdgePicker(document, spot.object).nearest(spot, EdgePicker::Curves::Included)
                   : picker.nearest(spot, EdgePicker::Curves::Included);
        for (const PickedEdge& edge : chains ? picker.chain(picked) : std::vector{picked}) {
            owners.emplace_back(edge.object, edge.curve);
            picks.push_back(edge.side);
        }
    }
    std::vector<FillSide> sides;
    for (const auto& [pick, wayRound, loop] : orderIntoLoops(picks)) {
        const NeighbourPath& path = picks[pick].path;
        const Trim& trim = path.neighbour().trim;
        FillSide side{{owners[pick].first, trim.edge, wayRound.length() * trim.range.length() < 0},
                      loop};
        if (path.neighbour().curve) {
            side.curve = owners[pick].second;
            side.edge = document.edgeIds().take();
            side.stretch = {wayRound.low(), wayRound.high()};
        } else {
            if (document.at(side.neighbour).face->trimOn(side.edge) == nullptr) {
                // Another stretch has split this edge already.
                side.edge = EdgePicker(document)
                                .nearest({side.neighbour, path.point(wayRound.at(0.5))},
                                         EdgePicker::Curves::Excluded)
                                .neighbour()
                                .trim.edge;
            }
            side.edge = isolateStretch(document, side.neighbour, side.edge, wayRound);
        }
        sides.push_back(side);
    }
    return sides;
}

} // namespace selvage
