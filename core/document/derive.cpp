#include "core/document/derive.h"

#include "core/abc/abc_fill.h"
#include "core/abc/match.h"
#include "core/fill/side_order.h"

namespace selvage {
namespace {

const Entry& entryOf(ObjectId neighbour, const Document& document) {
    if (!document.entries().contains(neighbour)) {
        fail("one of its neighbours has been deleted");
    }
    return document.at(neighbour);
}

Neighbour neighbourOf(const Side& side, const Document& document) {
    const Entry& entry = entryOf(side.neighbour, document);
    if (!entry.face) {
        fail("its neighbour '{}' has no surface", entry.object.name);
    }
    const Trim* trim = entry.face->trimOn(side.edge);
    if (trim == nullptr) {
        fail("its neighbour '{}' no longer has the edge that it joined", entry.object.name);
    }
    return {entry.face, *trim, side.againstTrim, side.style};
}

Neighbour curveOf(const FillSide& side, const Document& document) {
    const Object& object = entryOf(side.neighbour, document).object;
    const auto* curve = std::get_if<CurvePtr>(&object.definition);
    if (curve == nullptr) {
        fail("its neighbour '{}' is no curve", object.name);
    }
    const Interval domain = (*curve)->domain();
    const Interval range{domain.clamp(side.stretch->from), domain.clamp(side.stretch->to)};
    if (!(range.length() > 0)) {
        fail("the curve '{}' no longer has the stretch that was used", object.name);
    }
    return {nullptr, {nullptr, range, side.edge}, side.againstTrim, side.style, 0, *curve};
}

void deriveFill(const Fill& fill, const Document& document, Entry& entry) {
    std::vector<Neighbour> neighbours;
    for (const FillSide& side : fill.sides) {
        neighbours.push_back(side.stretch ? curveOf(side, document) : neighbourOf(side, document));
        neighbours.back().loop = side.loop;
    }
    settleCorners(neighbours);
    Filling filling = fill.method == FillMethod::Abc ? abcFill(neighbours, fill.abc, fill.sculpt)
                                                     : fittedFill(neighbours, fill.tolerance);
    if (const auto* surface = dynamic_cast<const AbcSurface*>(filling.face.surface.get())) {
        entry.handles = surface->base().control().points;
    }
    for (const RibbonHandles& ribbon : filling.ribbons) {
        entry.handles.insert(entry.handles.end(), ribbon.points.begin(), ribbon.points.end());
    }
    for (const FillSide& side : fill.sides) {
        entry.widths.push_back(side.style.width.value_or(filling.defaultWidth));
    }
    entry.face = std::make_shared<const Face>(std::move(filling.face));
    entry.corners = std::move(filling.corners);
    entry.sculpt = std::move(filling.sculpt);
    entry.ribbons = std::move(filling.ribbons);
}

/// Whether a third surface crosses both, and so shortens the arcs between them on both.
bool crossedTogether(const Matched& own, const Object& other) {
    const auto* theirs = std::get_if<Matched>(&other.definition);
    return theirs != nullptr &&
           std::ranges::find_first_of(own.crossings, theirs->crossings, {}, &Side::neighbour,
                                      &Side::neighbour) != own.crossings.end();
}

/// Brings what is left of one arc in `face` to the curve that both surfaces share.
void addArcMatches(const IntersectionArc& arc, Side side, bool sharedIfShortened, const Face& face,
                   const Document& document, std::vector<EdgeMatch>& matches) {
    std::vector<const Trim*> remains;
    for (const Loop& loop : face.loops) {
        for (const Trim& trim : loop) {
            if (trim.curve == arc.inDomain[0] &&
                arc.range.clamp(trim.range.at(0.5)) == trim.range.at(0.5)) {
                remains.push_back(&trim);
            }
        }
    }
    for (const Trim* trim : remains) {
        const bool whole = std::abs(trim->range.length()) > (1 - 1e-4) * arc.range.length();
        const bool shared = whole || (sharedIfShortened && remains.size() == 1);
        const Interval range = whole ? arc.range : Interval{trim->range.low(), trim->range.high()};
        Neighbour neighbour{
            .againstTrim = trim->reversed, .style = side.style, .curve = arc.inSpace};
        neighbour.trim.range = range;
        neighbour.trim.edge = shared ? side.edge : trim->edge;
        if (shared && side.style.continuity > Continuity::G0) {
            neighbour = neighbourOf(side, document);
            neighbour.againstTrim = neighbour.trim.reversed != trim->reversed;
        }
        matches.push_back({trim->edge, std::move(neighbour)});
    }
}

void deriveMatched(ObjectId id, const Matched& matched, const Document& document, Entry& entry) {
    Face face = *matched.face;
    std::vector<std::vector<IntersectionArc>> arcs;
    for (const Crossing& crossing : matched.crossings) {
        arcs.push_back(crossingArcs(document, id, crossing.neighbour, crossing.tolerance));
        EdgeIds ids(crossing.firstOwnEdge);
        face = cutFace(face, cutsOf(arcs.back()), crossing.keepLeft, ids);
        if (ids.peek() > crossing.firstOwnEdge + Crossing::edgeBlock ||
            count(arcs.back()) > Crossing::edgeBlock) {
            fail("the intersection has more than {} pieces", Crossing::edgeBlock);
        }
    }
    std::vector<EdgeMatch> matches;
    std::vector<int> firstOfSide;
    for (const MatchedSide& side : matched.sides) {
        firstOfSide.push_back(count(matches));
        matches.push_back({side.ownEdge, neighbourOf(side, document)});
    }
    for (int i = 0; i < count(arcs); ++i) {
        firstOfSide.push_back(count(matches));
        const Crossing& crossing = matched.crossings[i];
        const bool together = crossedTogether(matched, document.at(crossing.neighbour).object);
        for (int k = 0; k < count(arcs[i]); ++k) {
            addArcMatches(arcs[i][k], {crossing.neighbour, crossing.edge + k, true, crossing.style},
                          together, face, document, matches);
        }
    }
    Matching matching = matchEdges(face, matches);
    for (const int first : firstOfSide) {
        entry.widths.push_back(matching.widths[std::min(first, count(matches) - 1)]);
    }
    entry.face = std::make_shared<const Face>(std::move(matching.face));
    entry.corners = std::move(matching.corners);
    entry.moved = matching.moved;
}

} // namespace

Entry derive(ObjectId id, const Document& document) {
    Entry entry{.object = document.at(id).object};
    if (const auto* fill = std::get_if<Fill>(&entry.object.definition)) {
        deriveFill(*fill, document, entry);
    } else {
        deriveMatched(id, std::get<Matched>(entry.object.definition), document, entry);
    }
    return entry;
}

std::vector<IntersectionArc> crossingArcs(const Document& document, ObjectId own, ObjectId other,
                                          double tolerance) {
    const Object& older = entryOf(std::min(own, other), document).object;
    const Object& newer = entryOf(std::max(own, other), document).object;
    for (const Object* object : {&older, &newer}) {
        if (!object->source()) {
            fail("'{}' is a {}, and only surfaces with control points of their own can be joined "
                 "at an intersection",
                 object->name, object->type());
        }
    }
    std::vector<IntersectionArc> arcs = intersect(*older.source(), *newer.source(), tolerance);
    if (arcs.empty()) {
        fail("'{}' and '{}' do not cross", older.name, newer.name);
    }
    for (int i = 0; i < count(arcs) && own > other; ++i) {
        std::swap(arcs[i].inDomain[0], arcs[i].inDomain[1]);
    }
    return arcs;
}

std::vector<Cut> cutsOf(std::span<const IntersectionArc> arcs) {
    std::vector<Cut> cuts;
    cuts.reserve(arcs.size());
    for (const IntersectionArc& arc : arcs) {
        cuts.push_back({arc.inDomain[0], arc.range});
    }
    return cuts;
}

} // namespace selvage
