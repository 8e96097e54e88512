#include "core/document/constructing.h"

#include "core/construct/curves.h"

namespace selvage {
namespace {

/// One value of the first parameter for each object that is to be made; empty if it is just one.
std::vector<Reference> sharesOfWork(const Document& document, const Recipe& recipe,
                                    const Construction& construction) {
    if (!recipe.oneForEach && !recipe.splitsAtCorners) {
        return {};
    }
    std::vector<Reference> parts;
    for (Reference reference : construction.all<Reference>(recipe.parameters[0].name)) {
        if (!recipe.splitsAtCorners || reference.edge != noEdge) {
            parts.push_back(reference);
            continue;
        }
        const CurvePtr curve = inputCurve(document, reference.object, reference.curve);
        const std::vector<double> corners = cornersOf(*curve);
        for (int i = 1; i < count(corners); ++i) {
            reference.shares = {curve->domain().fraction(corners[i - 1]),
                                curve->domain().fraction(corners[i])};
            parts.push_back(reference);
        }
    }
    return parts;
}

ObjectId addOne(Document& document, const Recipe& recipe, const std::string& name,
                Construction construction) {
    construction.firstEdge = document.edgeIds().peek();
    Object object{.name = name};
    if (const Parameter& first = recipe.parameters[0]; first.namesObject()) {
        const Entry& input = document.at(construction.get<Reference>(first.name).object);
        object.group = input.object.group;
        object.colour = input.object.colour;
        const bool copies =
            recipe.oneForEach && input.face && first.type == Parameter::Type::Object;
        for (const Loop& loop :
             copies ? (recipe.needs == Stage::Source ? input.source : input.face)->loops
                    : std::vector<Loop>()) {
            std::ranges::transform(loop, std::back_inserter(construction.copiedEdges), &Trim::edge);
        }
    }
    object.definition = std::move(construction);
    return document.add(std::move(object));
}

/// An annotation of several objects goes on with the others, and else goes too.
void dropInputOfAnnotation(Document& document, ObjectId id, ObjectId input) {
    Object object = document.at(id).object;
    auto* construction = std::get_if<Construction>(&object.definition);
    if (construction == nullptr || !recipeNamed(construction->recipe).annotates) {
        return;
    }
    for (auto& [name, values] : construction->arguments) {
        const auto isInput = [&](const Value& value) {
            return std::holds_alternative<Reference>(value) &&
                   std::get<Reference>(value).object == input;
        };
        if (std::erase_if(values, isInput) > 0 && values.empty()) {
            return document.remove(id);
        }
    }
    document.put(id, std::move(object));
}

/// A fill goes on without a guide.
void dropGuide(Document& document, ObjectId id, ObjectId guide) {
    Object object = document.at(id).object;
    if (auto* fill = std::get_if<Fill>(&object.definition);
        fill != nullptr && std::erase(fill->guides, guide) > 0) {
        document.put(id, std::move(object));
    }
}

/// A mirror image holds those borders of its original that lie in its plane, or close to it.
void holdSeam(Document& document, ObjectId mirror) {
    const Construction construction = *document.at(mirror).object.construction();
    const ObjectId id = construction.get<Reference>("objects").object;
    const Entry& entry = document.at(id);
    const Plane plane = mirrorPlane(construction);
    Symmetry symmetry{mirror, {}};
    const auto consider = [&](int border, const RowSpline& inward, std::span<const Vec3> all) {
        double depth = 0;
        for (const Vec3& point : all) {
            depth = std::max(depth, plane.absDistance(point));
        }
        const Row row = inward.rows.row(0);
        bool near = depth > 1e-9 * diagonalOf(boundsOf(all));
        for (int k = 0; k < pointsIn(row); ++k) {
            near = near && plane.absDistance(pointIn(row, k)) <= 0.05 * depth;
        }
        if (near) {
            symmetry.borders.push_back(border);
        }
    };
    if (entry.curves.size() == 1 && entry.onSurfaces.empty()) {
        const RowSpline rows = rowsOf(*entry.curves[0]).clamped();
        consider(0, rows, entry.curves[0]->control().points);
        consider(2, rows.reversed(), entry.curves[0]->control().points);
    } else if (const NurbsSurface* surface = entry.sourceNurbs();
               surface != nullptr && !entry.triangle) {
        for (int border = 0; border < 4; ++border) {
            consider(border, PatchBorder{border}.rowsFrom(*surface), surface->control().points);
        }
    }
    if (!symmetry.borders.empty()) {
        Object object = entry.object;
        object.finish.symmetry = std::move(symmetry);
        document.put(id, std::move(object));
    }
}

} // namespace

Reference referenceTo(const Document& document, ObjectId id) {
    const FacePtr& face = document.at(id).source;
    return {.object = id, .flipped = face && face->flipped};
}

Reference referenceTo(const Document& document, const PickedEdge& edge) {
    Reference reference = referenceTo(document, edge.object);
    const NeighbourPath& path = edge.side.path;
    const Vec3 point = path.point(edge.side.at);
    reference.edge = edge.neighbour().trim.edge;
    reference.curve = edge.curve;
    reference.atEnd = (path.point(path.breaks().back()) - point).norm() <=
                      (path.point(path.breaks().front()) - point).norm();
    return reference;
}

std::vector<ObjectId> addConstructions(Document& document, const std::string& name,
                                       const Construction& construction) {
    const Recipe& recipe = recipeNamed(construction.recipe);
    Construction settled = construction;
    if (recipe.settle != nullptr) {
        recipe.settle(construction, settled);
    }
    if (recipe.complete != nullptr) {
        recipe.complete(settled, Ingredients(settled, document, recipe.needs));
    }
    std::vector<ObjectId> ids;
    for (const Reference& part : sharesOfWork(document, recipe, settled)) {
        settled.set(recipe.parameters[0].name, std::vector{part});
        ids.push_back(addOne(document, recipe, name, settled));
    }
    if (ids.empty()) {
        ids.push_back(addOne(document, recipe, name, settled));
    }
    makeFamily(document, ids);
    for (const ObjectId id : ids) {
        if (recipe.name == "mirror") {
            holdSeam(document, id);
        }
        for (const Reference& input :
             recipe.hidesInputs
                 ? document.at(id).object.construction()->all<Reference>(recipe.parameters[0].name)
                 : std::vector<Reference>()) {
            Object object = document.at(input.object).object;
            object.hidden = true;
            document.put(input.object, std::move(object));
        }
    }
    return ids;
}

void makeFamily(Document& document, std::span<const ObjectId> ids) {
    for (const ObjectId id : ids.size() > 1 ? ids : ids.first(0)) {
        Object object = document.at(id).object;
        std::get<Construction>(object.definition).family = ids[0];
        document.put(id, std::move(object));
    }
}

void changeArguments(Document& document, ObjectId id,
                     const std::function<void(Construction&)>& change) {
    const ObjectId family = document.at(id).object.construction()->family;
    const Document before = document;
    for (const auto& [member, entry] : before.entries()) {
        const Construction* old = entry->object.construction();
        if (old == nullptr || (member != id && (family == 0 || old->family != family))) {
            continue;
        }
        Object object = entry->object;
        auto& construction = std::get<Construction>(object.definition);
        change(construction);
        if (const auto settle = recipeNamed(construction.recipe).settle) {
            settle(*old, construction);
        }
        // The matches that make a blend exact ask for as much as the blend does.
        if (construction.all<int>("continuity") != old->all<int>("continuity")) {
            for (MatchedSide& side : object.finish.sides) {
                side.style.continuity =
                    static_cast<Continuity>(construction.get<int>("continuity"));
            }
        }
        document.put(member, std::move(object));
    }
}

bool isDetachable(const Entry& entry) {
    return entry.sourceNurbs() != nullptr || !entry.curves.empty();
}

void detach(Document& document, ObjectId id, Stage stage) {
    const Entry entry = document.at(id);
    if (!isDetachable(entry) || (stage == Stage::Trimmed && entry.source && !entry.trimmed)) {
        fail("'{}' {}", entry.object.name,
             entry.error.empty() ? "has no control points of its own to be left with"
                                 : "has failed, and has no shape to keep");
    }
    Object object = entry.object;
    object.finish.rows.clear();
    object.finish.symmetry.reset();
    object.finish.flipped = false;
    if (entry.source) {
        object.definition = stage == Stage::Source ? entry.source : entry.trimmed;
        if (stage != Stage::Source) {
            object.finish.trimming.reset();
        }
        document.put(id, std::move(object));
        return;
    }
    // A curve in space no longer trims, so the surfaces keep what it has cut.
    for (const ObjectId user : document.dependentsOf(id)) {
        const std::optional<Trimming> trimming = document.at(user).object.finish.trimming;
        if (trimming && std::ranges::count(trimming->curves, id) > 0) {
            detach(document, user, Stage::Trimmed);
        }
    }
    document.put(id, object.withCurve(*entry.curves[0]));
    for (const CurvePtr& branch : std::span(entry.curves).subspan(1)) {
        document.add(object.withCurve(*branch));
    }
}

std::vector<ObjectId> removeAndDetach(Document& document, const std::set<ObjectId>& ids) {
    const Document before = document;
    std::vector<ObjectId> detached;
    for (const auto& [id, entry] : before.entries()) {
        const auto loses = [&, &object = entry->object](Stage stage) {
            return std::ranges::any_of(needsOf(object, stage),
                                       [&](const Need& need) { return ids.contains(need.object); });
        };
        if (ids.contains(id) || !isDetachable(*entry) || !entry->error.empty() ||
            entry->object.isFill() || (!loses(Stage::Source) && !loses(Stage::Trimmed))) {
            continue;
        }
        if (entry->object.finish.symmetry && ids.contains(entry->object.finish.symmetry->mirror) &&
            entry->object.construction() != nullptr) {
            continue; // It only ceases to be held.
        }
        if (document.entries().at(id) == entry) {
            const bool withTrims = loses(Stage::Trimmed) || entry->object.type() == "part";
            detach(document, id, withTrims ? Stage::Trimmed : Stage::Source);
        }
        detached.push_back(id);
    }
    for (const ObjectId id : ids) {
        for (const ObjectId user : document.dependentsOf(id)) {
            dropGuide(document, user, id);
            dropInputOfAnnotation(document, user, id);
        }
        document.remove(id);
    }
    return detached;
}

} // namespace selvage
