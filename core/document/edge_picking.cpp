#include "core/document/edge_picking.h"

#include "core/document/edge_edits.h"

namespace selvage {
namespace {

/// Each end's point, and the direction in which the path leaves through it.
std::array<std::pair<Vec3, Vec3>, 2> endsOf(const NeighbourPath& path) {
    const CurveJet<3> start = path.evaluate(path.breaks().front());
    const CurveJet<3> end = path.evaluate(path.breaks().back());
    return {{{start.value, -start.d1}, {end.value, end.d1}}};
}

bool continues(const NeighbourPath& a, const NeighbourPath& b) {
    for (const auto& [point, out] : endsOf(a)) {
        for (const auto& [otherPoint, otherOut] : endsOf(b)) {
            if (angleBetween(out, -otherOut) < radians(2) &&
                (point - otherPoint).norm() < 1e-4 * a.roughLength()) {
                return true;
            }
        }
    }
    return false;
}

} // namespace

EdgePicker::EdgePicker(const Document& document, ObjectId only) {
    const auto add = [&](ObjectId id, const Neighbour& neighbour, int curve) {
        all_.push_back({id, {NeighbourPath(neighbour), neighbour.trim.range.at(0.5)}, curve});
    };
    const Faces faces = only != 0 && !document.at(only).face ? Faces() : document.faces();
    for (const Edge& edge : faces.model.edges()) {
        if (const TrimRef ref = edge.uses[0];
            edge.free() && (only == 0 || only == faces.owners[ref.face])) {
            add(faces.owners[ref.face], {faces.model.faces()[ref.face], faces.model.trim(ref)}, 0);
        }
    }
    for (const auto& [id, entry] : document.entries()) {
        for (int i = 0;
             i < count(entry->curves) && (only == 0 ? !entry->object.hidden : only == id); ++i) {
            add(id, {.trim = {.range = entry->curves[i]->domain()}, .curve = entry->curves[i]}, i);
        }
    }
}

PickedEdge EdgePicker::nearest(const Spot& spot, Curves curves, ObjectId except) const {
    const auto& [only, point] = spot;
    std::optional<PickedEdge> best;
    double least = infinity;
    for (const PickedEdge& edge : all_) {
        const bool isCurve = edge.neighbour().curve != nullptr;
        if ((isCurve && curves == Curves::Excluded) || (only != 0 && only != edge.object) ||
            except == edge.object) {
            continue;
        }
        const NeighbourPath& path = edge.side.path;
        const double t = path.nearest(point);
        const double distance =
            (path.point(t) - point).norm() + (isCurve ? 1e-6 * path.roughLength() : 0);
        if (distance < least) {
            least = distance;
            best = {edge.object, {path, t}, edge.curve};
        }
    }
    if (!best) {
        fail("there is no free edge{} to pick", curves == Curves::Included ? " or curve" : "");
    }
    return *best;
}

std::vector<PickedEdge> EdgePicker::chain(const PickedEdge& start) const {
    std::vector<PickedEdge> found{start};
    for (int next = 0; next < count(found); ++next) {
        for (const PickedEdge& edge : all_) {
            const auto same = [&](const PickedEdge& known) {
                return known.object == edge.object && known.curve == edge.curve &&
                       known.neighbour().trim == edge.neighbour().trim;
            };
            if ((edge.neighbour().curve == nullptr) == (start.neighbour().curve == nullptr) &&
                std::ranges::none_of(found, same) &&
                continues(found[next].side.path, edge.side.path)) {
                found.push_back(edge);
            }
        }
    }
    return found;
}

EdgeId isolateStretch(Document& document, ObjectId id, EdgeId edge, Interval range) {
    const Entry& entry = document.at(id);
    const Trim whole = *entry.face->trimOn(edge);
    if (range.low() == whole.range.low() && range.high() == whole.range.high()) {
        return edge;
    }
    Face face = *entry.face;
    const Interval part = range.length() * whole.range.length() > 0 ? range : range.reversed();
    for (Loop& loop : face.loops) {
        const auto trim = std::ranges::find(loop, edge, &Trim::edge);
        if (trim == loop.end()) {
            continue;
        }
        Loop pieces;
        for (const Interval piece :
             {Interval{whole.range.from, part.from}, part, Interval{part.to, whole.range.to}}) {
            if (piece.length() != 0) {
                pieces.push_back({trim->curve, piece, document.edgeIds().take(), false});
                edge = piece == part ? pieces.back().edge : edge;
            }
        }
        loop.insert(loop.erase(trim), pieces.begin(), pieces.end());
        break;
    }
    putEdges(document, id, Face(*entry.face), face);
    document.regenerate();
    return edge;
}

} // namespace selvage
