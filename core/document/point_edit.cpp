#include "core/document/point_edit.h"

#include "core/base/box_tree.h"
#include "core/document/constructing.h"
#include "core/document/excerpt.h"
#include "core/document/recipe.h"
#include "core/document/torn_joins.h"
#include "core/spline/descent.h"

#include <ranges>

namespace selvage {
namespace {

/// Of an object's size: closer points count as one.
constexpr double coincidence = 1e-6;

std::map<ObjectId, std::vector<int>> byObject(const std::set<PointRef>& points) {
    std::map<ObjectId, std::vector<int>> indices;
    for (const PointRef& point : points) {
        indices[point.object].push_back(point.index);
    }
    return indices;
}

/// Its points that are free in space, and so can move along with those of others.
std::span<const Vec3> freePoints(const Entry& entry) {
    const bool bound = entry.object.isFill() || !entry.onSurfaces.empty() || entry.annotation;
    return bound ? std::span<const Vec3>() : entry.controlPoints();
}

/// The object itself, those whose faces share a vertex with its face, and those from which the same
/// surface is made.
std::set<ObjectId> touching(const Document& document, const Faces& faces, ObjectId id) {
    std::set<ObjectId> ids = facesAround(faces, {id});
    for (const ObjectId user : document.dependentsOf(id)) {
        for (const Need& need : needsOf(document.at(user).object, Stage::Source)) {
            if (need.stage && !document.at(user).annotation && document.contains(need.object)) {
                ids.insert(need.object);
            }
        }
    }
    return ids;
}

/// A fill's points are derived, so it records how far they have been dragged.
Object withFillPointsMoved(const Entry& entry, const std::map<int, Vec3>& offsets) {
    Object object = entry.object;
    Fill& fill = std::get<Fill>(object.definition);
    const int basePoints = entry.netSize()[0] * entry.netSize()[1];
    for (const auto& [index, offset] : offsets) {
        if (fill.method == FillMethod::Subdivision) {
            fill.centre += offset;
        } else if (index >= entry.firstGuidePoint()) {
            fill.guidePoints[index - entry.firstGuidePoint()] += offset;
        } else if (index < basePoints) {
            fill.sculpt = fill.sculpt.value_or(entry.sculpt);
            fill.sculpt->offsets.resize(basePoints, Vec3::Zero());
            fill.sculpt->offsets[index] += offset;
        } else {
            const int side = entry.ribbons[(index - basePoints) / freeRibbonPoints].side;
            std::vector<Vec3>& ribbon = fill.sides[side].style.ribbon;
            ribbon.resize(freeRibbonPoints, Vec3::Zero());
            ribbon[(index - basePoints) % freeRibbonPoints] += offset;
        }
    }
    return object;
}

using HandleMove = std::function<Vec3(const Parameter&, const Vec3& stored, int index)>;

/// Moves the arguments behind some handles, in the construction and in those made along with it.
void moveHandles(Document& document, const Entry& entry, std::span<const int> indices,
                 const HandleMove& move) {
    const Construction& before = *entry.object.construction();
    const Recipe& recipe = recipeNamed(before.recipe);
    std::map<std::string_view, std::vector<Vec3>> changed;
    int index = 0;
    for (const Parameter& parameter : recipe.parameters) {
        std::vector<Vec3> points =
            parameter.isHandle() ? before.all<Vec3>(parameter.name) : std::vector<Vec3>();
        for (Vec3& point : points) {
            if (std::ranges::count(indices, index) > 0) {
                point = move(parameter, point, index);
                changed[parameter.name] = points;
            }
            ++index;
        }
    }
    changeArguments(document, document.named(entry.object.name), [&](Construction& construction) {
        for (const auto& [name, points] : changed) {
            construction.set(name, points);
        }
    });
}

Vec3 withinDomain(const Vec2& shares) {
    return {std::clamp(shares.x(), 0.0, 1.0), std::clamp(shares.y(), 0.0, 1.0), 0};
}

/// `start` is the document before any point of this move, when all its shapes were still built.
void moveInSpace(Document& document, const Document& start, const Entry& entry,
                 const std::map<int, Vec3>& offsets) {
    const Construction& construction = *entry.object.construction();
    if (const Recipe& recipe = recipeNamed(construction.recipe); recipe.drag != nullptr) {
        const Ingredients given(construction, start, recipe.needs);
        return changeArguments(document, document.named(entry.object.name), [&](Construction& own) {
            for (const auto& [index, offset] : offsets) {
                recipe.drag(own, given, index,
                            construction.motion().inverse() * (entry.handles[index] + offset));
            }
        });
    }
    const auto indices = std::views::keys(offsets);
    moveHandles(document, entry, std::vector(indices.begin(), indices.end()),
                [&](const Parameter& parameter, const Vec3& stored, int index) -> Vec3 {
                    const Vec3& offset = offsets.at(index);
                    if (parameter.type == Parameter::Type::Point) {
                        return stored + construction.motion().linear().inverse() * offset;
                    }
                    const Surface& surface =
                        *start.at(construction.get<Reference>("surface").object).source->surface;
                    return withinDomain(
                        surface.sharesOf(descendOnSurface(surface, entry.handles[index] + offset,
                                                          surface.atShares(stored.head<2>()))));
                });
}

} // namespace

std::set<ObjectId> objectsOf(const std::set<PointRef>& points) {
    const auto ids = points | std::views::transform(&PointRef::object);
    return {ids.begin(), ids.end()};
}

std::set<PointRef> withCoincidentPoints(const Document& document,
                                        const std::set<PointRef>& points) {
    const Faces faces = document.faces();
    std::set<PointRef> all = points;
    for (const auto& [id, indices] : byObject(points)) {
        const std::span<const Vec3> own = freePoints(document.at(id));
        if (own.empty()) {
            continue;
        }
        const double reach = coincidence * diagonalOf(boundsOf(own));
        std::vector<Box3> places;
        for (const int index : indices) {
            places.push_back(inflated(Box3(own[index]), reach));
        }
        const BoxTree tree(places);
        for (const ObjectId other : touching(document, faces, id)) {
            const std::span<const Vec3> candidates = freePoints(document.at(other));
            for (int i = 0; i < count(candidates); ++i) {
                if (tree.bounds().contains(candidates[i]) &&
                    !tree.overlapping(Box3(candidates[i])).empty()) {
                    all.insert({other, i});
                }
            }
        }
    }
    return all;
}

int moveControlPoints(Document& document, const PointOffsets& offsets) {
    std::map<ObjectId, std::map<int, Vec3>> moves;
    for (const auto& [point, offset] : offsets) {
        if (!offset.isZero(0)) {
            moves[point.object][point.index] = offset;
        }
    }
    const Document start = document;
    for (const auto& [id, own] : moves) {
        const Entry& entry = start.at(id);
        const Object& object = entry.object;
        if (object.isFill()) {
            document.put(id, withFillPointsMoved(entry, own));
            continue;
        }
        if (object.construction() != nullptr) {
            moveInSpace(document, start, entry, own);
            continue;
        }
        std::vector<Vec3> places(entry.controlPoints().begin(), entry.controlPoints().end());
        for (const auto& [index, offset] : own) {
            places[index] += offset;
        }
        document.put(id, object.withControlPoints(std::move(places)));
    }
    return partTornJoins(document, start.faces());
}

int slideControlPoints(Document& document, const std::set<PointRef>& points, const Vec2& shares) {
    const Document start = document;
    for (const auto& [id, indices] : byObject(points)) {
        const Entry& entry = start.at(id);
        if (domainHandles(entry).empty()) {
            fail("'{}' is no curve that was drawn on a surface", entry.object.name);
        }
        moveHandles(document, entry, indices, [&](const Parameter&, const Vec3& stored, int) {
            return withinDomain(stored.head<2>() + shares);
        });
    }
    return partTornJoins(document, start.faces());
}

std::vector<Vec2> domainHandles(const Entry& entry) {
    std::vector<Vec2> shares;
    if (const Construction* construction = entry.object.construction()) {
        for (const Parameter& parameter : recipeNamed(construction->recipe).parameters) {
            for (const Vec3& point : parameter.type == Parameter::Type::Uv
                                         ? construction->all<Vec3>(parameter.name)
                                         : std::vector<Vec3>()) {
                shares.emplace_back(point.head<2>());
            }
        }
    }
    return shares;
}

} // namespace selvage
