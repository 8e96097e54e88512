#include "core/document/transforming.h"

#include "core/document/constructing.h"

namespace selvage {
namespace {

/// Whether the object is made from others, and all of those move.
bool isCarried(const Document& document, ObjectId id, const std::set<ObjectId>& moving) {
    Object unheld = document.at(id).object;
    unheld.finish = {};
    const std::vector<Need> needs = needsOf(unheld, Stage::Source);
    return !needs.empty() && std::ranges::all_of(needs, [&](const Need& need) {
        return moving.contains(need.object) ||
               (document.contains(need.object) && isCarried(document, need.object, moving));
    });
}

void moveArguments(Construction& construction, const Motion& motion) {
    const double scale = std::cbrt(motion.linear().determinant());
    for (const Parameter& parameter : recipeNamed(construction.recipe).parameters) {
        const auto found = construction.arguments.find(parameter.name);
        for (Value& value :
             found == construction.arguments.end() ? std::span<Value>() : found->second) {
            if (parameter.type == Parameter::Type::Point ||
                parameter.type == Parameter::Type::Position) {
                value = Vec3(motion * std::get<Vec3>(value));
            } else if (parameter.type == Parameter::Type::Direction) {
                value = Vec3(motion.linear() * std::get<Vec3>(value));
            } else if (parameter.type == Parameter::Type::Length) {
                value = scale * std::get<double>(value);
            }
        }
    }
    if (!construction.motion().matrix().isIdentity(0)) {
        construction.placement = (motion * construction.motion() * motion.inverse()).affine();
    }
}

void moveShaping(Fill& fill, const Motion& motion) {
    const Mat3 linear = motion.linear();
    const auto turn = [&](std::vector<Vec3>& offsets) {
        for (Vec3& offset : offsets) {
            offset = linear * offset;
        }
    };
    fill.centre = linear * fill.centre;
    if (fill.sculpt) {
        turn(fill.sculpt->offsets);
    }
    for (FillSide& side : fill.sides) {
        turn(side.style.ribbon);
    }
    for (Vec3& point : fill.guidePoints) {
        point = motion * point;
    }
}

Object givenMoved(Object object, const Motion& motion) {
    if (const auto* mesh = std::get_if<ReferenceMeshPtr>(&object.definition)) {
        ReferenceMesh moved = **mesh;
        for (Vec3& position : moved.positions) {
            position = motion * position;
        }
        object.definition = std::make_shared<const ReferenceMesh>(std::move(moved));
        return object;
    }
    return object.givenFace() ? object.withFace(placed(*object.givenFace(), motion))
                              : object.withCurve(placed(*object.givenCurve(), motion));
}

Object movedObject(const Entry& entry, bool carried, const Motion& motion) {
    Object object = entry.object;
    auto* fill = std::get_if<Fill>(&object.definition);
    if (!carried && (fill != nullptr || !entry.onSurfaces.empty())) {
        fail("'{}' follows what it {}; move that too", object.name,
             fill != nullptr ? "joins" : "lies on");
    }
    for (Side* side : object.sides()) {
        if (side->style.width) {
            *side->style.width *= std::cbrt(motion.linear().determinant());
        }
    }
    if (fill != nullptr) {
        moveShaping(*fill, motion);
    } else if (auto* construction = std::get_if<Construction>(&object.definition)) {
        // Where it changes nothing else, the arguments move, so that they go on telling the truth.
        const bool upright = motion.linear().isApprox(motion.linear()(0, 0) * Mat3::Identity());
        if (carried || recipeNamed(construction->recipe).annotates ||
            (upright && inputsOf({.definition = *construction}).empty())) {
            moveArguments(*construction, motion);
        } else {
            construction->placement = (motion * construction->motion()).affine();
        }
    } else {
        return givenMoved(std::move(object), motion);
    }
    return object;
}

} // namespace

void transformObjects(Document& document, const std::set<ObjectId>& ids, const Motion& motion) {
    const Document before = document;
    // Hidden inputs cannot be picked in the view, so they come along.
    std::set<ObjectId> moving = ids;
    for (std::vector open(ids.begin(), ids.end()); !open.empty();) {
        const ObjectId id = open.back();
        open.pop_back();
        for (const ObjectId input : inputsOf(before.at(id).object)) {
            if (before.contains(input) && before.at(input).object.hidden &&
                std::ranges::all_of(before.dependentsOf(input),
                                    [&](ObjectId user) {
                                        return moving.contains(user) ||
                                               before.at(user).object.hidden;
                                    }) &&
                moving.insert(input).second) {
                open.push_back(input);
            }
        }
    }
    for (const ObjectId id : before.derived()) {
        if (before.at(id).annotation && !before.at(id).source && isCarried(before, id, moving)) {
            moving.insert(id);
        }
    }
    for (const ObjectId id : moving) {
        document.put(id, movedObject(before.at(id), isCarried(before, id, moving), motion));
    }
}

std::vector<ObjectId> copyObjects(Document& document, const std::set<ObjectId>& ids,
                                  const Vec3& offset) {
    const Motion motion(Eigen::Translation3d{offset});
    std::vector<ObjectId> copies;
    std::map<EdgeId, EdgeId> edges;
    for (const ObjectId id : ids) {
        Object object = document.at(id).object;
        if (object.isDerived()) {
            Construction copy{.recipe = "instance", .placement = motion.affine()};
            copy.set("objects", std::vector{referenceTo(document, id)});
            copies.push_back(addConstructions(document, object.name, copy)[0]);
            continue;
        }
        object.forEachId([](ObjectId) {},
                         [&](EdgeId& edge, EdgeId) {
                             edge =
                                 edges.try_emplace(edge, document.edgeIds().take()).first->second;
                         });
        copies.push_back(document.add(givenMoved(std::move(object), motion)));
    }
    return copies;
}

} // namespace selvage
