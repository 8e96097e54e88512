#include "core/document/needs.h"

#include "core/document/recipe.h"

namespace selvage {
namespace {

void addSourceNeeds(const Object& object, std::vector<Need>& needs) {
    if (const auto* fill = std::get_if<Fill>(&object.definition)) {
        for (const FillSide& side : fill->sides) {
            needs.push_back({side.neighbour, Stage::Finished});
        }
        for (const ObjectId guide : fill->guides) {
            needs.push_back({guide, Stage::Source});
        }
    } else if (const Construction* construction = object.construction()) {
        const Recipe& recipe = recipeNamed(construction->recipe);
        for (const auto& [name, values] : construction->arguments) {
            for (const Value& value : values) {
                if (const auto* reference = std::get_if<Reference>(&value)) {
                    needs.push_back({reference->object, recipe.needs});
                }
            }
        }
    }
    for (const RowMatch& match : object.finish.rows) {
        needs.push_back({match.neighbour, Stage::Source});
    }
    if (object.finish.symmetry) {
        needs.push_back({object.finish.symmetry->mirror, std::nullopt});
    }
}

} // namespace

std::vector<Need> needsOf(const Object& object, Stage stage) {
    std::vector<Need> needs;
    if (stage == Stage::Source) {
        addSourceNeeds(object, needs);
    } else if (stage == Stage::Finished) {
        for (const MatchedSide& side : object.finish.sides) {
            needs.push_back({side.neighbour, Stage::Finished});
        }
        for (const Crossing& crossing : object.finish.crossings) {
            const bool smooth = crossing.style.continuity > Continuity::G0;
            needs.push_back({crossing.neighbour, smooth ? Stage::Finished : Stage::Trimmed});
        }
    } else if (object.finish.trimming) {
        for (const ObjectId curve : object.finish.trimming->curves) {
            needs.push_back({curve, Stage::Source});
        }
    }
    return needs;
}

std::set<ObjectId> inputsOf(const Object& object) {
    std::set<ObjectId> inputs;
    for (const Stage stage : {Stage::Source, Stage::Trimmed, Stage::Finished}) {
        for (const Need& need : needsOf(object, stage)) {
            if (need.stage) {
                inputs.insert(need.object);
            }
        }
    }
    return inputs;
}

const Entry& inputEntry(const Document& document, ObjectId id) {
    if (!document.contains(id)) {
        fail("one of its neighbours or inputs has been deleted");
    }
    return document.at(id);
}

CurvePtr inputCurve(const Document& document, ObjectId id, int index) {
    const Entry& entry = inputEntry(document, id);
    if (index >= count(entry.curves)) {
        entry.refuse(entry.curves.empty() ? "is no curve"
                                          : "no longer has the branch that was picked");
    }
    return entry.curves[index];
}

} // namespace selvage
