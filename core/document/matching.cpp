#include "core/document/matching.h"

#include "core/document/derive.h"
#include "core/document/edge_picking.h"
#include "core/shape/nearest_point.h"
#include "core/spline/sweeps.h"

namespace selvage {
namespace {

/// Of an edge's length: one that overshoots the other by less is stretched to fit.
constexpr double tolerableOvershoot = 0.15;

Matched matchedOf(const Object& object) {
    if (!object.source()) {
        fail("'{}' is a {}, and only a surface with control points of its own can be changed so",
             object.name, object.type());
    }
    const auto* matched = std::get_if<Matched>(&object.definition);
    return matched != nullptr ? *matched : Matched{object.source()};
}

void putMatched(Document& document, ObjectId id, Matched matched) {
    Object object = document.at(id).object;
    if (matched.sides.empty() && matched.crossings.empty()) {
        object.definition = matched.face;
    } else {
        object.definition = std::move(matched);
    }
    document.put(id, std::move(object));
}

bool isClosed(const NeighbourPath& path) {
    return (path.point(path.breaks().front()) - path.point(path.breaks().back())).norm() <
           1e-5 * path.roughLength();
}

/// The stretches of an edge between the places that face the other's ends, ascending.
std::vector<Interval> facingStretches(const NeighbourPath& path, const NeighbourPath& other) {
    const Interval whole{path.breaks().front(), path.breaks().back()};
    const double first = path.nearest(other.point(other.breaks().front()));
    const double last = path.nearest(other.point(other.breaks().back()));
    const auto snapped = [&](double t, double reach) {
        const double end = whole.fraction(t) < 0.5 ? whole.from : whole.to;
        return (path.point(t) - path.point(end)).norm() < reach ? end : t;
    };
    if (isClosed(other)) {
        const double cut = snapped(first, 1e-3 * path.roughLength());
        if (!isClosed(path) || cut == whole.from || cut == whole.to) {
            return {whole};
        }
        return {{whole.from, cut}, {cut, whole.to}};
    }
    const double reach = tolerableOvershoot * std::min(path.roughLength(), other.roughLength());
    const Interval part{snapped(std::min(first, last), reach),
                        snapped(std::max(first, last), reach)};
    return {part.length() > 0.02 * whole.length() ? part : whole};
}

/// Whether two stretches lie closer together when one of them is turned round.
bool opposed(const NeighbourPath& a, Interval onA, const NeighbourPath& b, Interval onB) {
    double excess = 0;
    for (const double s : {0.0, 0.25, 0.75, 1.0}) {
        const Vec3 point = a.point(onA.at(s));
        excess += (point - b.point(onB.at(s))).norm() - (point - b.point(onB.at(1 - s))).norm();
    }
    return excess > 0;
}

EdgeId isolateAt(Document& document, const PickedEdge& edge, Interval range) {
    const Vec3 middle = edge.side.path.point(range.at(0.5));
    const EdgeId now = EdgePicker(document)
                           .nearest({edge.object, middle}, EdgePicker::Curves::Excluded)
                           .neighbour()
                           .trim.edge;
    return isolateStretch(document, edge.object, now, range);
}

Vec2 nearestOnSource(const Document& document, const Spot& part) {
    return NearestPointFinder({document.at(part.object).object.source()}).nearest(part.point).uv;
}

/// Parameters at which a curve has a corner, and its ends.
std::vector<double> cornersOf(const NurbsCurve3& curve) {
    std::vector<double> corners{curve.domain().from};
    for (const double t : std::span(curve.breaks()).subspan(1, curve.breaks().size() - 2)) {
        if (angleBetween(curve.evaluate(std::nextafter(t, -infinity)).d1, curve.evaluate(t).d1) >
            1e-6) {
            corners.push_back(t);
        }
    }
    corners.push_back(curve.domain().to);
    return corners;
}

} // namespace

ObjectId addMatch(Document& document, const Spot& own, const Spot& target, const SideStyle& style,
                  bool wholeEdges) {
    const EdgePicker picker(document);
    const PickedEdge from = picker.nearest(own, EdgePicker::Curves::Excluded);
    const PickedEdge to = picker.nearest(target, EdgePicker::Curves::Excluded, from.object);
    matchedOf(document.at(from.object).object);
    const NeighbourPath& ownPath = from.side.path;
    const NeighbourPath& targetPath = to.side.path;
    std::vector<Interval> ownParts = facingStretches(ownPath, targetPath);
    std::vector<Interval> targetParts = facingStretches(targetPath, ownPath);
    if (isClosed(ownPath) != isClosed(targetPath) && wholeEdges) {
        fail("one edge is closed and the other is not");
    }
    if ((wholeEdges && !isClosed(ownPath)) || ownParts.size() != targetParts.size()) {
        ownParts = {{ownPath.breaks().front(), ownPath.breaks().back()}};
        targetParts = {{targetPath.breaks().front(), targetPath.breaks().back()}};
    }
    const auto apart = [&](int i) {
        return (ownPath.point(ownParts[0].at(0.5)) - targetPath.point(targetParts[i].at(0.5)))
            .norm();
    };
    if (targetParts.size() == 2 && apart(1) < apart(0)) {
        std::swap(targetParts[0], targetParts[1]);
    }
    std::vector<MatchedSide> added;
    for (int i = 0; i < count(ownParts); ++i) {
        const bool sameSense =
            from.neighbour().trim.range.length() * to.neighbour().trim.range.length() > 0;
        const bool against = opposed(ownPath, ownParts[i], targetPath, targetParts[i]) == sameSense;
        added.push_back({{to.object, isolateAt(document, to, targetParts[i]), against, style},
                         isolateAt(document, from, ownParts[i])});
    }
    Matched matched = matchedOf(document.at(from.object).object);
    matched.sides.insert(matched.sides.end(), added.begin(), added.end());
    putMatched(document, from.object, std::move(matched));
    return from.object;
}

void addCrossing(Document& document, const std::array<Spot, 2>& parts, std::optional<double> width,
                 double tolerance) {
    if (parts[0].object == parts[1].object) {
        fail("a surface cannot be joined to itself");
    }
    const auto takeBlock = [&] {
        const EdgeId first = document.edgeIds().peek();
        document.edgeIds() = EdgeIds(first + Crossing::edgeBlock);
        return first;
    };
    const EdgeId shared = takeBlock();
    for (const int i : {0, 1}) {
        const ObjectId other = parts[1 - i].object;
        Matched matched = matchedOf(document.at(parts[i].object).object);
        if (std::ranges::count(matched.crossings, other, &Side::neighbour) > 0) {
            fail("those surfaces are joined at their intersection already");
        }
        const std::vector<Cut> cuts =
            cutsOf(crossingArcs(document, parts[i].object, other, tolerance));
        matched.crossings.push_back(
            {{other, shared, true, {Continuity::G0, width}},
             takeBlock(),
             liesLeftOf(*matched.face, cuts, nearestOnSource(document, parts[i])),
             tolerance});
        putMatched(document, parts[i].object, std::move(matched));
    }
}

void yieldAtSmoothCrossings(Document& document, ObjectId id) {
    const Object object = document.at(id).object;
    const auto* matched = std::get_if<Matched>(&object.definition);
    for (const Crossing& crossing :
         matched != nullptr ? matched->crossings : std::vector<Crossing>()) {
        if (crossing.style.continuity == Continuity::G0 ||
            !document.entries().contains(crossing.neighbour)) {
            continue;
        }
        Matched other = matchedOf(document.at(crossing.neighbour).object);
        for (Crossing& theirs : other.crossings) {
            if (theirs.neighbour == id) {
                theirs.style.continuity = Continuity::G0;
            }
        }
        putMatched(document, crossing.neighbour, std::move(other));
    }
}

void releaseSides(Document& document, ObjectId id, std::optional<int> side) {
    Matched matched = matchedOf(document.at(id).object);
    for (int i = count(matched.sides) + count(matched.crossings) - 1; i >= 0; --i) {
        if (side.value_or(i) != i) {
            continue;
        }
        if (i < count(matched.sides)) {
            matched.sides.erase(matched.sides.begin() + i);
            continue;
        }
        const auto crossing = matched.crossings.begin() + (i - count(matched.sides));
        if (document.entries().contains(crossing->neighbour)) {
            Matched other = matchedOf(document.at(crossing->neighbour).object);
            std::erase_if(other.crossings,
                          [&](const Crossing& own) { return own.neighbour == id; });
            putMatched(document, crossing->neighbour, std::move(other));
        }
        matched.crossings.erase(crossing);
    }
    putMatched(document, id, std::move(matched));
}

void trimByCurve(Document& document, const Spot& part, const NurbsCurve3& curve,
                 const Vec3& direction) {
    const Object& object = document.at(part.object).object;
    const Face face = *matchedOf(object).face;
    const Vec3 along = direction.normalized();
    Interval reach{infinity, -infinity};
    for (const Vec3& own : object.controlPoints()) {
        for (const Vec3& other : curve.control().points) {
            const double offset = along.dot(own - other);
            reach = {std::min(reach.from, offset), std::max(reach.to, offset)};
        }
    }
    reach = {reach.from - 0.1 * object.size(), reach.to + 0.1 * object.size()};
    const std::vector<double> corners = cornersOf(curve);
    std::vector<Cut> cuts;
    for (int i = 0; i + 1 < count(corners); ++i) {
        EdgeIds unused;
        const Face blade =
            untrimmedFace(std::make_shared<NurbsSurface>(
                              extrude(curve.part({corners[i], corners[i + 1]}), along, reach)),
                          unused);
        std::ranges::copy(cutsOf(intersect(face, blade, 1e-6 * object.size())),
                          std::back_inserter(cuts));
    }
    if (cuts.empty()) {
        fail("the curve misses '{}'", object.name);
    }
    const bool keepLeft = liesLeftOf(face, cuts, nearestOnSource(document, part));
    document.put(part.object, object.withSource(cutFace(face, cuts, keepLeft, document.edgeIds())));
}

} // namespace selvage
