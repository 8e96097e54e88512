#include "core/document/matching.h"

#include "core/document/cutters.h"
#include "core/document/derive.h"
#include "core/document/edge_picking.h"
#include "core/shape/nearest_point.h"

namespace selvage {
namespace {

/// Of an edge's length: one that overshoots the other by less is stretched to fit.
constexpr double tolerableOvershoot = 0.15;

void putFinish(Document& document, ObjectId id, Finish finish) {
    Object object = document.at(id).object;
    object.finish = std::move(finish);
    document.put(id, std::move(object));
}

bool closesOnItself(const NeighbourPath& path) {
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
    if (closesOnItself(other)) {
        const double cut = snapped(first, 1e-3 * path.roughLength());
        if (!closesOnItself(path) || cut == whole.from || cut == whole.to) {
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

/// Which border of a patch or side of a triangle an edge is, and its range in that one's direction.
std::pair<int, Interval> rowBorderOf(const Entry& entry, const PickedEdge& edge) {
    requireMatchable(entry);
    const Trim& trim = edge.neighbour().trim;
    if (entry.triangle) {
        Eigen::Index opposite = 0;
        entry.triangle->barycentricAt(trim.curve->evaluate(trim.range.at(0.5)).value)
            .minCoeff(&opposite);
        return {static_cast<int>(opposite + 1) % 3, trim.range};
    }
    const std::optional<PatchBorder> border = naturalBorder(*entry.face, trim);
    if (!border) {
        fail("that is not a whole natural edge of '{}'; Match takes any edge", entry.object.name);
    }
    return {border->index, border->index < 2 ? trim.range : trim.range.reversed()};
}

EdgeId isolateAt(Document& document, const PickedEdge& edge, Interval range) {
    const Vec3 middle = edge.side.path.point(range.at(0.5));
    const EdgeId now = EdgePicker(document)
                           .nearest({edge.object, middle}, EdgePicker::Curves::Excluded)
                           .neighbour()
                           .trim.edge;
    return isolateStretch(document, edge.object, now, range);
}

} // namespace

ObjectId addMatch(Document& document, const Spot& own, const Spot& target, const SideStyle& style,
                  bool wholeEdges) {
    const EdgePicker picker(document);
    const PickedEdge from = picker.nearest(own, EdgePicker::Curves::Excluded);
    const PickedEdge to = picker.nearest(target, EdgePicker::Curves::Excluded, from.object);
    requireMatchable(document.at(from.object));
    const NeighbourPath& ownPath = from.side.path;
    const NeighbourPath& targetPath = to.side.path;
    std::vector<Interval> ownParts = facingStretches(ownPath, targetPath);
    std::vector<Interval> targetParts = facingStretches(targetPath, ownPath);
    if (closesOnItself(ownPath) != closesOnItself(targetPath) && wholeEdges) {
        fail("one edge is closed and the other is not");
    }
    if ((wholeEdges && !closesOnItself(ownPath)) || ownParts.size() != targetParts.size()) {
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
    Finish matched = document.at(from.object).object.finish;
    matched.sides.insert(matched.sides.end(), added.begin(), added.end());
    putFinish(document, from.object, std::move(matched));
    return from.object;
}

ObjectId addRowMatch(Document& document, const Spot& own, const Spot& target,
                     RowContinuity continuity) {
    const EdgePicker picker(document);
    const PickedEdge from = picker.nearest(own, EdgePicker::Curves::Excluded);
    const PickedEdge to = picker.nearest(target, EdgePicker::Curves::Excluded, from.object);
    const Entry entry = document.at(from.object);
    const Entry& other = document.at(to.object);
    if (entry.triangle.has_value() != other.triangle.has_value()) {
        fail("rows join two triangles or two patches; Match joins any two surfaces");
    }
    if (entry.triangle && continuity != RowContinuity::C0 && continuity != RowContinuity::C1) {
        fail("triangles join with c0 or c1");
    }
    const auto [ownBorder, ownRange] = rowBorderOf(entry, from);
    const auto [theirBorder, theirRange] = rowBorderOf(other, to);
    const RowJoin join{ownBorder, theirBorder,
                       opposed(from.side.path, ownRange, to.side.path, theirRange), continuity};
    Object object = entry.object;
    if (object.givenFace()) { // So that the net shows the points that the join adds.
        Face face = *object.givenFace();
        face.surface = std::make_shared<NurbsSurface>(
            preparedForRows(*object.nurbs(), *other.sourceNurbs(), join));
        object = object.withFace(std::move(face));
    } else if (entry.triangle && entry.triangle->degree() < other.triangle->degree()) {
        fail("'{}' has a lower degree than '{}'; raise it first", object.name, other.object.name);
    }
    std::erase_if(object.finish.rows,
                  [&](const RowMatch& old) { return old.join.ownBorder == join.ownBorder; });
    object.finish.rows.push_back({to.object, join});
    document.put(from.object, std::move(object));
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
    const Document before = document;
    for (const int i : {0, 1}) {
        const ObjectId other = parts[1 - i].object;
        Finish matched = document.at(parts[i].object).object.finish;
        if (std::ranges::count(matched.crossings, other, &Side::neighbour) > 0) {
            fail("those surfaces are joined at their intersection already");
        }
        const std::vector<Cut> cuts =
            cutsOf(crossingArcs(before, parts[i].object, other, tolerance));
        const FacePtr face = before.at(parts[i].object).trimmed;
        matched.crossings.push_back(
            {{other, shared, true, {Continuity::G0, width}},
             takeBlock(),
             liesLeftOf(*face, cuts, NearestPointFinder({face}).nearest(parts[i].point).uv),
             tolerance});
        putFinish(document, parts[i].object, std::move(matched));
    }
}

void yieldAtSmoothCrossings(Document& document, ObjectId id) {
    const std::vector<Crossing> crossings = document.at(id).object.finish.crossings;
    for (const Crossing& crossing : crossings) {
        if (crossing.style.continuity == Continuity::G0 || !document.contains(crossing.neighbour)) {
            continue;
        }
        Finish other = document.at(crossing.neighbour).object.finish;
        for (Crossing& theirs : other.crossings) {
            if (theirs.neighbour == id) {
                theirs.style.continuity = Continuity::G0;
            }
        }
        putFinish(document, crossing.neighbour, std::move(other));
    }
}

void releaseSides(Document& document, ObjectId id, std::optional<int> side) {
    Finish matched = document.at(id).object.finish;
    if (!side) {
        matched.rows.clear();
    }
    for (int i = count(matched.sides) + count(matched.crossings) - 1; i >= 0; --i) {
        if (side.value_or(i) != i) {
            continue;
        }
        if (i < count(matched.sides)) {
            matched.sides.erase(matched.sides.begin() + i);
            continue;
        }
        const auto crossing = matched.crossings.begin() + (i - count(matched.sides));
        if (document.contains(crossing->neighbour)) {
            Finish other = document.at(crossing->neighbour).object.finish;
            std::erase_if(other.crossings,
                          [&](const Crossing& own) { return own.neighbour == id; });
            putFinish(document, crossing->neighbour, std::move(other));
        }
        matched.crossings.erase(crossing);
    }
    putFinish(document, id, std::move(matched));
}

} // namespace selvage
