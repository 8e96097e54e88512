#include "core/analysis/joins.h"
#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/command/building.h"
#include "core/command/recipe_arguments.h"
#include "core/construct/joints.h"
#include "core/document/constructing.h"
#include "core/document/joining.h"
#include "core/document/matching.h"
#include "core/document/trimming.h"

namespace selvage {
namespace {

/// Matches the edge of the construction `id` at `point` to the edge of `other` there.
void matchAt(const Invocation& call, ObjectId id, const Vec3& point, ObjectId other) {
    const int continuity = call.document().at(id).object.construction()->get<int>("continuity");
    addMatch(call.document(), {id, point}, {other, point}, {static_cast<Continuity>(continuity)},
             true);
    requireBuilt(call, id);
}

void matchAlong(const Invocation& call, ObjectId id, const TrimPath& path, ObjectId other) {
    matchAt(call, id, path.point(path.range().at(0.47)), other);
}

/// Matches both edges of a blend that only approaches its neighbours.
void makeBlendExact(const Invocation& call, ObjectId id) {
    const Entry entry = call.document().at(id);
    const Construction& blend = *entry.object.construction();
    for (const auto& [name, v] : {std::pair("from", 0.0), std::pair("to", 1.0)}) {
        const Vec3 point =
            entry.face->surface->evaluate(entry.face->surface->atShares({0.37, v})).value;
        matchAt(call, id, point, blend.get<Reference>(name).object);
    }
}

/// A pasted detail is joined to a hole in its base.
void joinToBase(const Invocation& call, ObjectId id, ObjectId base) {
    const Entry entry = call.document().at(id);
    const Surface& surface = *call.document().at(base).source->surface;
    const Vec2 at = surface.atShares(entry.object.construction()->get<Vec3>("at").head<2>());
    trimRegions(call.document(), std::array{Spot{base, surface.evaluate(at).value}}, std::array{id},
                RegionChoice::Remove);
    requireBuilt(call, base);
    const Model own({entry.face});
    for (const Edge& edge : own.edges()) {
        if (edge.free()) {
            matchAlong(call, id, own.path(edge.uses[0]), base);
        }
    }
}

/// A rebuilt surface takes the place of the old one among its neighbours.
void joinToNeighbours(const Invocation& call, ObjectId id, ObjectId old) {
    const FacePtr face = call.document().at(old).face;
    const Faces faces = call.document().faces();
    for (const Trim& trim : face->trims()) {
        if (const int edge = faces.model.findEdge(trim.edge);
            edge >= 0 && faces.owners[faces.model.edges()[edge].uses[0].face] != id) {
            matchAlong(call, id, {*face, trim},
                       faces.owners[faces.model.edges()[edge].uses[0].face]);
        }
    }
}

void runRecipe(const Invocation& call) {
    const Construction construction = constructionGiven(call, call.command.name);
    if (construction.arguments.contains("active")) { // A constraint needs control points to move.
        const ObjectId shaped = construction.get<Reference>(call.command.parameters[1].name).object;
        requireShapeable(call, shaped);
    }
    const std::vector<ObjectId> ids =
        addConstructions(call.document(), newName(call), construction);
    call.document().regenerate();
    if (call.document().at(ids[0]).approximate) {
        makeBlendExact(call, ids[0]);
    }
    if (construction.get("joined", false)) {
        requireBuilt(call, ids[0]);
        (construction.recipe == "paste" ? joinToBase : joinToNeighbours)(
            call, ids[0], construction.get<Reference>(call.command.parameters[1].name).object);
    }
    finishNew(call, ids);
}

const Construction& constructionOf(const Document& document, ObjectId id) {
    const Object& object = document.at(id).object;
    if (object.construction() == nullptr) {
        fail("'{}' is a {}, and was made by no recipe", object.name, object.type());
    }
    return *object.construction();
}

void changeAndCheck(const Invocation& call, ObjectId id,
                    const std::function<void(Construction&)>& change) {
    reshaping(call, [&] {
        changeArguments(call.document(), id, change);
        requireBuilt(call, id);
    });
    if (call.document().at(id).object.type() == "mirror") { // Its seam may have closed.
        joinWhereTheyMeet(call.document(), std::array{id});
    }
}

void runSet(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("object");
    const Construction old = constructionOf(call.document(), id);
    const std::vector<Parameter>& parameters = recipeNamed(old.recipe).parameters;
    const std::string name = lowercase(call.arguments.get<std::string>("option"));
    const auto parameter = std::ranges::find(parameters, name, &Parameter::name);
    if (parameter == parameters.end() || parameter->namesObject() || parameter->repeats()) {
        fail("a {} has no option '{}' that can be set", old.recipe, excerpt(name));
    }
    const std::vector<Value> values = valuesOf(
        argumentFrom(*parameter, call.arguments.get<std::string>("value"), call.document()),
        *parameter, old, call.document());
    if (name == "joined" && values != old.arguments.at(name)) {
        fail("paste it again to have it joined, or no longer joined");
    }
    changeAndCheck(call, id, [&](Construction& construction) {
        construction.arguments[name] = values;
        if (name == "count" || name == "counts") { // It would have no effect beside a tolerance.
            construction.arguments.erase("within");
        }
    });
    call.report.figures = call.document().at(id).figures;
}

void runJoint(const Invocation& call) {
    for (const PointRef point : call.arguments.all<PointRef>("points")) {
        const Construction& spline = constructionOf(call.document(), point.object);
        std::vector<int> joints = spline.all<int>("joints");
        if (point.index >= count(joints)) {
            fail("only the points that a spline with handles passes through are joints");
        }
        joints[point.index] = call.arguments.get<int>("joint");
        changeAndCheck(call, point.object,
                       [&](Construction& construction) { construction.set("joints", joints); });
    }
}

void runDetach(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        const bool trims =
            call.arguments.isOn("trims") || call.document().at(id).object.type() == "part";
        detach(call.document(), id, trims ? Stage::Trimmed : Stage::Source);
        call.document().regenerate();
    }
}

void requireNoCrease(const Faces& faces, const std::set<ObjectId>& ids, double distance,
                     double tolerance) {
    for (const Edge& edge : faces.model.edges()) {
        if (edge.uses.size() == 2 && ids.contains(faces.owners[edge.uses[0].face]) &&
            ids.contains(faces.owners[edge.uses[1].face])) {
            const double angle = measureJoin(faces.model, edge.uses[0], edge.uses[1]).error.angle;
            if (std::abs(distance) * radians(angle) > tolerance) {
                const TrimPath path = faces.model.path(edge.uses[0]);
                failAt(path.point(path.range().at(0.5)),
                       "the offsets would not meet, since two surfaces join at a crease of {:.3g} "
                       "degrees",
                       angle);
            }
        }
    }
}

void runThicken(const Invocation& call) {
    Document& document = call.document();
    const std::string name = newName(call);
    const std::set<ObjectId> surfaces = objectSet(call, "surfaces");
    Construction construction = constructionGiven(call, "offset");
    const Faces faces = document.faces();
    requireNoCrease(faces, surfaces, construction.get<double>("distance"),
                    construction.get<double>("tolerance"));
    std::vector<ObjectId> ids = addConstructions(document, name, construction);
    std::vector<Reference> rim;
    for (const Edge& edge : faces.model.edges()) {
        const auto chosen = [&](TrimRef use) { return surfaces.contains(faces.owners[use.face]); };
        if (std::ranges::count_if(edge.uses, chosen) == 1) {
            rim.push_back(
                referenceTo(document, faces.owners[std::ranges::find_if(edge.uses, chosen)->face]));
            rim.back().edge = edge.id;
        }
    }
    if (!rim.empty()) {
        construction.recipe = "wall";
        construction.arguments.erase("surfaces");
        construction.set("edges", rim);
        std::ranges::copy(addConstructions(document, name + "-wall", construction),
                          std::back_inserter(ids));
    }
    makeFamily(document, ids);
    finishNew(call, ids);
}

void runCage(const Invocation& call) {
    Document& document = call.document();
    Construction deform = constructionGiven(call, "deform");
    const Vec3 normal =
        call.arguments.optional<Vec3>("normal").value_or(Vec3::UnitZ()).normalized();
    const Mat3 axes = frameAround(normal);
    Box3 box;
    for (const ObjectId id : objectSet(call, "curves")) {
        for (const Vec3& point : document.at(id).curves[0]->control().points) {
            box.extend(Vec3(axes.transpose() * point));
        }
    }
    if (box.sizes().z() > 1e-7 * diagonalOf(box)) {
        fail("the curves do not lie in one plane square to {}", pointWord(normal));
    }
    const Vec3 margin = 0.05 * diagonalOf(box) * Vec3(1, 1, 0);
    const Vec3 sizes = box.sizes() + 2 * margin;
    const Vec3 corner = axes * (box.min() - margin);
    Construction plane{"plane"};
    plane.set("corner", std::vector{corner});
    plane.set("opposite", std::vector{Vec3(corner + axes * sizes)});
    plane.set("normal", std::vector{normal});
    plane.set("degree", std::vector{call.arguments.optional<int>("degree").value_or(3)});
    const ObjectId cage =
        addConstructions(document, newName(call), withPresets(plane, document))[0];
    requireBuilt(call, cage);
    detach(document, cage, Stage::Source);
    Object hidden = document.at(cage).object;
    hidden.hidden = true;
    document.put(cage, hidden);
    deform.set("patch", std::vector{referenceTo(document, cage)});
    deform.set("corner", std::vector{corner});
    deform.set("side-u", std::vector{Vec3(sizes.x() * axes.col(0))});
    deform.set("side-v", std::vector{Vec3(sizes.y() * axes.col(1))});
    for (const ObjectId id : addConstructions(document, hidden.name + "-curve", deform)) {
        requireBuilt(call, id);
    }
    call.report.made = {cage};
}

std::vector<Parameter> named(std::vector<Parameter> parameters) {
    parameters.insert(parameters.begin(), nameParameter);
    return parameters;
}

} // namespace

std::vector<Command> recipeCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    std::vector<Command> all;
    for (const Recipe& recipe : recipes()) {
        all.push_back({recipe.name, recipe.title, recipe.menu, "", recipe.help, Edit,
                       named(recipe.parameters), runRecipe});
    }
    all.insert(
        all.end(),
        {{"thicken", "Thicken", "Surface", "",
          "Makes a closed shell of smoothly joined surfaces, with their offsets and walls.", Edit,
          named(recipeNamed("offset").parameters), runThicken},
         {"cage", "Deform by a cage", "Curve", "",
          "Lays a hidden flat patch round planar curves. Select it and drag its points, and exact "
          "copies of the curves bend with it.",
          Edit,
          named({{"curves", Curve, Many, "Each curve."},
                 {"degree", Integer, Optional, "Of the patch, each way.", "3"},
                 planeOption}),
          runCage},
         {"set",
          "Set option",
          "",
          "",
          "Changes an option of a construction, and of those that were made along with it.",
          Edit,
          {{"object", Object, One, "The construction."},
           {"option", Text, One, "An argument of the command that made it."},
           {"value", Text, One, "Its new value."}},
          runSet},
         {"joint",
          "Set joint",
          "",
          "",
          "Changes how a spline with handles passes through its points.",
          Edit,
          {{"joint", Choice, One, "The kind of joint.", "", jointNames},
           {"points", ControlPoint, Many, "The points."}},
          runJoint},
         {"detach",
          "Detach",
          "Modify",
          "D",
          "Gives constructions control points of their own. They follow their inputs no longer.",
          Edit,
          {{"objects", Object, Many, "Each object."},
           {"trims", Switch, Optional, "Makes their trims fixed too.", "no"}},
          runDetach}});
    return all;
}

} // namespace selvage
