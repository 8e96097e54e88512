#include "ui/selection_actions.h"

#include "core/document/excerpt.h"
#include "core/document/needs.h"
#include "core/document/point_selection.h"
#include "ui/picking.h"

namespace selvage {
namespace {

Marks selectingThose(const Document& document, const std::function<bool(ObjectId)>& wanted) {
    Marks marks;
    for (const auto& [id, entry] : document.entries()) {
        if (wanted(id) && isSelectable(*entry)) {
            marks.objects.insert(id);
        }
    }
    return marks;
}

Marks allPoints(const Document& document, const Marks& old) {
    return {old.objects, shownPointsOf(document, old.objects)};
}

Marks everything(const Document& document, const Marks& old) {
    return old.points.empty() ? selectingThose(document, [](ObjectId) { return true; })
                              : allPoints(document, old);
}

Marks inverted(const Document& document, const Marks& old) {
    if (old.points.empty()) {
        return selectingThose(document, [&](ObjectId id) { return !old.objects.contains(id); });
    }
    Marks marks = allPoints(document, old);
    std::erase_if(marks.points, [&](PointRef point) { return old.points.contains(point); });
    return marks;
}

template <Direction Along>
Marks wholeRows(const Document& document, const Marks& old) {
    return {old.objects, rowsThrough(document, old.points, Along)};
}

Marks grownSelection(const Document& document, const Marks& old) {
    if (!old.points.empty()) {
        return {old.objects, grown(document, old.points)};
    }
    const std::set<ObjectId> around = facesAround(document.faces(), old.objects);
    return selectingThose(document, [&](ObjectId id) { return around.contains(id); });
}

Marks shrunkSelection(const Document& document, const Marks& old) {
    return old.points.empty() ? Marks{shrunk(document.faces(), old.objects)}
                              : Marks{old.objects, shrunk(document, old.points)};
}

Marks inputsOfSelection(const Document& document, const Marks& old) {
    Marks marks;
    for (const ObjectId id : old.objects) {
        marks.objects.merge(inputsOf(document.at(id).object));
    }
    std::erase_if(marks.objects, [&](ObjectId id) { return !document.contains(id); });
    return marks;
}

Marks dependentsOfSelection(const Document& document, const Marks& old) {
    Marks marks;
    for (const ObjectId id : old.objects) {
        const std::vector<ObjectId> users = document.dependentsOf(id);
        marks.objects.insert(users.begin(), users.end());
    }
    return marks;
}

} // namespace

std::span<const SelectionAction> selectionActions() {
    static constexpr std::array<SelectionAction, 9> all{{
        {"All", "select-all", "Ctrl+A", everything},
        {"Invert", "select-invert", "Ctrl+Shift+I", inverted},
        {"All control points", "select-points", "Ctrl+Shift+A", allPoints},
        {"Row along u", "select-row-u", "[", wholeRows<U>},
        {"Row along v", "select-row-v", "]", wholeRows<V>},
        {"Grow", "select-grow", ".", grownSelection},
        {"Shrink", "select-shrink", ",", shrunkSelection},
        {"What it is made from", "select-inputs", "", inputsOfSelection},
        {"What follows it", "select-dependents", "", dependentsOfSelection},
    }};
    return all;
}

} // namespace selvage
