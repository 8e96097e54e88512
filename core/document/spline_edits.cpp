#include "core/document/spline_edits.h"

#include "core/construct/curves.h"
#include "core/document/constructing.h"
#include "core/document/point_edit.h"
#include "core/shape/integrals.h"
#include "core/shape/nearest_point.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

Object givenObject(const Document& document, ObjectId id) {
    const Object& object = document.at(id).object;
    if (object.controlPoints().empty()) {
        fail("'{}' is a {}, with no control points of its own{}", object.name, object.type(),
             isDetachable(document.at(id)) ? "; detach it first" : "");
    }
    return object;
}

RowSpline givenRows(const Object& object, Direction direction) {
    return object.givenCurve() ? rowsOf(*object.givenCurve()) : rowsOf(*object.nurbs(), direction);
}

Object withRows(const Object& object, Direction direction, const RowSpline& rows) {
    if (object.givenCurve()) {
        return object.withCurve(asCurve(rows));
    }
    Face face = *object.givenFace();
    face.surface = std::make_shared<NurbsSurface>(
        asSurface(rows, direction, object.nurbs()->basis(otherThan(direction))));
    return object.withFace(std::move(face));
}

double farthestApart(const RowSpline& a, const RowSpline& b) {
    double distance = 0;
    for (const double t : subdivided(a.basis.breaks(), 12)) {
        const Row first = a.at(t);
        const Row second = b.at(t);
        for (int k = 0; k < pointsIn(first); ++k) {
            distance = std::max(distance, (pointIn(first, k) - pointIn(second, k)).norm());
        }
    }
    return distance;
}

/// The edited spline made periodic again, with as few knots at its seam as keep its shape.
RowSpline closedAgain(const RowSpline& edited) {
    for (int repeats = 1; repeats < edited.basis.degree(); ++repeats) {
        if (RowSpline closed = edited.madePeriodic(repeats); closed.periodic()) {
            return closed;
        }
    }
    return edited;
}

void requireNoLiveTrims(const Document& document, ObjectId id) {
    const Object& object = document.at(id).object;
    const auto liesOnIt = [&](ObjectId user) { return !domainHandles(document.at(user)).empty(); };
    Finish shaping = object.finish;
    shaping.edges.clear();
    const auto followsRows = [&](ObjectId user) {
        return std::ranges::count(document.at(user).object.finish.rows, id, &RowMatch::neighbour) >
               0;
    };
    const std::vector<ObjectId> users = document.dependentsOf(id);
    if (shaping != Finish() || std::ranges::any_of(users, liesOnIt) ||
        std::ranges::any_of(users, followsRows)) {
        fail("trims, matches or curves depend on the parameters of '{}'; detach or release those "
             "first",
             object.name);
    }
}

} // namespace

double editRows(Document& document, ObjectId id, std::optional<Direction> direction,
                const RowEdit& edit) {
    Object object = givenObject(document, id);
    double moved = 0;
    for (const Direction d : {U, V}) {
        if (object.givenCurve() ? d == U : direction.value_or(d) == d) {
            const RowSpline rows = givenRows(object, d);
            const RowSpline edited = edit(rows.clamped(), d);
            moved += farthestApart(rows, edited);
            object = withRows(object, d, rows.periodic() ? closedAgain(edited) : edited);
        }
    }
    document.put(id, std::move(object));
    return moved;
}

void setKnots(Document& document, ObjectId id, Direction direction, std::vector<double> knots) {
    const Object object = givenObject(document, id);
    const RowSpline rows = givenRows(object, direction);
    if (knots.size() != rows.basis.knots().size()) {
        fail("'{}' has {} knots, not {}", object.name, rows.basis.knots().size(), knots.size());
    }
    const RowSpline changed{{rows.basis.degree(), std::move(knots)}, rows.rows};
    document.put(id, withRows(object, direction,
                              object.givenCurve() ? changed : changed.mappedTo(rows.domain())));
}

void setWeight(Document& document, ObjectId id, int point, double weight) {
    const Object object = givenObject(document, id);
    const CurvePtr curve = object.givenCurve();
    ControlPoints<3> control = curve ? curve->control() : object.nurbs()->control();
    control.weights.resize(control.points.size(), 1);
    control.weights[point] = weight;
    if (curve) {
        return document.put(id, object.withCurve({curve->basis(), std::move(control)}));
    }
    Face face = *object.givenFace();
    face.surface = std::make_shared<NurbsSurface>(object.nurbs()->basis(U),
                                                  object.nurbs()->basis(V), std::move(control));
    document.put(id, object.withFace(std::move(face)));
}

void reverseParameter(Document& document, ObjectId id, Direction direction) {
    Object object = givenObject(document, id);
    const RowSpline rows = givenRows(object, direction);
    object = withRows(object, direction, rows.reversed());
    if (object.givenFace()) {
        Face face = *object.givenFace();
        face.flipped = !face.flipped;
        mapTrims(face, [&](Vec2 uv) {
            uv[direction] = rows.domain().reversed().at(rows.domain().fraction(uv[direction]));
            return uv;
        });
        for (Loop& loop : face.loops) {
            std::ranges::reverse(loop);
            for (Trim& trim : loop) {
                trim = {trim.curve, trim.range.reversed(), trim.edge, !trim.reversed};
            }
        }
        if (!document.dependentsOf(id).empty() || object.isDerived()) {
            fail("trims, matches or other objects depend on the parameters of '{}'", object.name);
        }
        object = object.withFace(std::move(face));
    }
    document.put(id, std::move(object));
}

ObjectId splitAtParameter(Document& document, ObjectId id, Direction direction, double t) {
    const Object object = givenObject(document, id);
    const RowSpline rows = givenRows(object, direction);
    if (!(std::abs(rows.domain().fraction(t) - 0.5) < 0.5 - 1e-6)) {
        fail("the parameter {:g} does not lie between the ends of '{}', {:g} and {:g}", t,
             object.name, rows.domain().from, rows.domain().to);
    }
    std::array parts{withRows(object, direction, rows.part({rows.domain().from, t})),
                     withRows(object, direction, rows.part({t, rows.domain().to}))};
    if (object.givenFace()) {
        requireNoLiveTrims(document, id);
        const Face& whole = *document.at(id).face;
        const Box2 reach = whole.surface->domain();
        Vec2 from = reach.min() - reach.sizes();
        Vec2 to = reach.max() + reach.sizes();
        from[direction] = to[direction] = t;
        const std::array cut{Cut{std::make_shared<NurbsCurve2>(NurbsCurve2::line(from, to)), {}}};
        for (const int i : {0, 1}) {
            Face face = cutFace(whole, cut, (i == 0) == (direction == U), document.edgeIds());
            face.surface = parts[i].givenFace()->surface;
            parts[i] = parts[i].withFace(std::move(face));
            parts[i].finish = {};
        }
    }
    document.put(id, parts[0]);
    return document.add(parts[1]);
}

void mergePatches(Document& document, ObjectId first, ObjectId second) {
    const std::array objects{givenObject(document, first), givenObject(document, second)};
    for (const ObjectId id : {first, second}) {
        requireNoLiveTrims(document, id);
        const Face& face = *document.at(id).source;
        if (std::abs(integrate(face).area /
                         integrate(untrimmedFace(face.surface, document.edgeIds())).area -
                     1) > 1e-6) {
            fail("'{}' is trimmed, and only whole patches can be merged",
                 document.at(id).object.name);
        }
    }
    const NurbsSurface& a = *objects[0].nurbs();
    const NurbsSurface& b = *objects[1].nurbs();
    const double size = diagonalOf(boundsOf(a.control().points));
    for (int choice = 0; choice < 32; ++choice) {
        const PatchBorder own{choice / 8};
        const PatchBorder theirs{choice / 2 % 4};
        std::array along{rowsOf(a, own.along()), rowsOf(b, theirs.along())};
        if (choice % 2 == 1) {
            along[1] = along[1].reversed();
        }
        const Basis common = makeCompatible(along);
        const RowSpline left =
            own.rowsFrom(asSurface(along[0], own.along(), a.basis(own.across())));
        const RowSpline right =
            theirs.rowsFrom(asSurface(along[1], theirs.along(), b.basis(theirs.across())));
        const Row seam = left.rows.row(0) / left.rows(0, 3);
        if ((seam - right.rows.row(0) / right.rows(0, 3)).cwiseAbs().maxCoeff() > 1e-9 * size ||
            sizeOf(asCurve(unflattened(seam, common))) < 1e-6 * size || first == second) {
            continue;
        }
        Face face = untrimmedFace(std::make_shared<NurbsSurface>(own.surfaceFrom(
                                      concatenated(right.reversed(), left), common)),
                                  document.edgeIds());
        face.flipped = objects[0].givenFace()->flipped;
        Object merged = objects[0].withFace(std::move(face));
        merged.finish = {};
        removeAndDetach(document, {second});
        return document.put(first, std::move(merged));
    }
    fail("'{}' and '{}' have no whole edge in common, with the same parameters along it",
         objects[0].name, objects[1].name);
}

std::vector<ObjectId> splitTriangle(Document& document, ObjectId id,
                                    std::span<const std::array<Vec3, 3>> parts) {
    const Entry entry = document.at(id);
    if (!entry.triangle) {
        fail("'{}' is a {}, not a triangle", entry.object.name, entry.object.type());
    }
    removeAndDetach(document, {id});
    std::vector<ObjectId> ids;
    for (const std::array<Vec3, 3>& corners : parts) {
        Construction part{.recipe = "triangle", .firstEdge = document.edgeIds().peek()};
        part.set("points", entry.triangle->part(corners).points());
        part.set("degree", std::vector{entry.triangle->degree()});
        ids.push_back(
            document.add({entry.object.name, entry.object.group, entry.object.colour, part}));
    }
    return ids;
}

Vec2 parametersAt(const Document& document, const Spot& spot) {
    const Entry& entry = document.at(spot.object);
    if (entry.source) {
        return NearestPointFinder({entry.source}).nearest(spot.point).uv;
    }
    return Vec2::Constant(nearestOnCurve(*inputCurve(document, spot.object, 0), spot.point));
}

} // namespace selvage
