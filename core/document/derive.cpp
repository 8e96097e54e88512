#include "core/document/derive.h"

#include "core/document/cutters.h"
#include "core/document/derive_fill.h"
#include "core/document/draft_match.h"
#include "core/document/edge_edits.h"
#include "core/document/held_rows.h"
#include "core/document/recipe.h"

namespace selvage {
namespace {

/// Whether a third surface crosses both, and so shortens the arcs between them on both.
bool crossedTogether(const Finish& own, const Finish& other) {
    return std::ranges::find_first_of(own.crossings, other.crossings, {}, &Side::neighbour,
                                      &Side::neighbour) != own.crossings.end();
}

/// Brings what is left of one arc in `face` to the curve that both surfaces share.
void addArcMatches(const IntersectionArc& arc, const Side& side, bool sharedIfShortened,
                   const Face& face, const Document& document, std::vector<EdgeMatch>& matches) {
    std::vector<const Trim*> remains;
    for (const Trim& trim : face.trims()) {
        if (trim.curve == arc.inDomain[0] &&
            arc.range.clamp(trim.range.at(0.5)) == trim.range.at(0.5)) {
            remains.push_back(&trim);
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

Face matchedFace(ObjectId id, Face face, const Document& document, Entry& entry) {
    const Finish& matched = entry.object.finish;
    requireMatchable(entry);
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
        const bool together =
            crossedTogether(matched, document.at(crossing.neighbour).object.finish);
        for (int k = 0; k < count(arcs[i]); ++k) {
            addArcMatches(arcs[i][k], {crossing.neighbour, crossing.edge + k, true, crossing.style},
                          together, face, document, matches);
        }
    }
    Matching matching = matchWithEffort(face, matches, entry.object.edition());
    entry.widths.clear();
    for (const int first : firstOfSide) {
        entry.widths.push_back(matching.widths[std::min(first, count(matches) - 1)]);
    }
    entry.corners = std::move(matching.corners);
    entry.moved = matching.moved;
    return std::move(matching.face);
}

void deriveSource(const Document& document, Entry& entry) {
    entry = {.object = std::move(entry.object)};
    const Object& object = entry.object;
    if (const auto* fill = std::get_if<Fill>(&object.definition)) {
        deriveFill(*fill, document, entry);
    } else if (object.construction() != nullptr) {
        buildConstruction(document, entry);
    } else if (object.givenCurve()) {
        entry.curves = {object.givenCurve()};
    } else {
        entry.source = object.givenFace();
    }
    holdRows(document, entry);
    if (entry.source && object.finish.flipped) {
        entry.source = std::make_shared<const Face>(
            Face{entry.source->surface, entry.source->loops, !entry.source->flipped});
    }
}

FacePtr trimmedFace(ObjectId id, const Document& document, const Entry& entry) {
    const std::optional<Trimming>& trimming = entry.object.finish.trimming;
    if (!trimming) {
        return entry.source;
    }
    const Regions regions = regionsOf(document, id, *entry.source, trimming->curves);
    std::set<int> kept;
    for (const RegionMark& mark : trimming->kept) {
        kept.insert(regions.find(mark));
    }
    return std::make_shared<const Face>(regions.kept(kept, trimming->firstEdge));
}

FacePtr finishedFace(ObjectId id, const Document& document, Entry& entry) {
    const Finish& finish = entry.object.finish;
    const bool matched = !finish.sides.empty() || !finish.crossings.empty();
    if (!matched && finish.edges.empty()) {
        return entry.trimmed;
    }
    Face face = *entry.trimmed;
    const std::vector<EdgeEdit> later = applyEdits(face, finish.edges);
    if (matched) {
        face = matchedFace(id, std::move(face), document, entry);
        applyEdits(face, later);
    }
    return std::make_shared<const Face>(std::move(face));
}

} // namespace

void derive(ObjectId id, Stage stage, const Document& document, Entry& entry) {
    if (stage == Stage::Source) {
        try {
            return deriveSource(document, entry);
        } catch (const Error&) {
            entry = {.object = std::move(entry.object), .handles = std::move(entry.handles)};
            throw;
        }
    }
    if (!(stage == Stage::Trimmed ? entry.source : entry.trimmed)) {
        return;
    }
    entry.error.clear();
    entry.errorPlace.reset();
    entry.face = nullptr;
    if (stage == Stage::Trimmed) {
        entry.trimmed = nullptr;
        entry.trimmed = trimmedFace(id, document, entry);
    } else {
        entry.face = finishedFace(id, document, entry);
    }
}

void requireMatchable(const Entry& entry) {
    if (entry.sourceNurbs() == nullptr || entry.object.isFill()) {
        fail("'{}' is a {}, and only an ordinary surface can be changed so", entry.object.name,
             entry.object.type());
    }
}

} // namespace selvage
