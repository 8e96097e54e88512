#include "core/document/document.h"

#include "core/base/text.h"
#include "core/document/derive.h"

namespace selvage {
namespace {

Definition renumbered(Definition definition, ObjectId idOffset, EdgeId edgeOffset) {
    if (auto* fill = std::get_if<Fill>(&definition)) {
        for (FillSide& side : fill->sides) {
            side.neighbour += idOffset;
            side.edge += edgeOffset;
        }
    } else if (auto* face = std::get_if<FacePtr>(&definition)) {
        Face copy = **face;
        for (Loop& loop : copy.loops) {
            for (Trim& trim : loop) {
                trim.edge += trim.collapsed() ? 0 : edgeOffset;
            }
        }
        *face = std::make_shared<const Face>(std::move(copy));
    }
    return definition;
}

} // namespace

int Faces::indexOf(ObjectId id) const {
    const auto found = std::ranges::lower_bound(owners, id);
    return found != owners.end() && *found == id ? static_cast<int>(found - owners.begin()) : -1;
}

std::optional<ObjectId> Document::find(std::string_view name) const {
    const auto found = names_.find(name);
    return found == names_.end() ? std::nullopt : std::optional(found->second);
}

ObjectId Document::named(std::string_view name) const {
    const std::optional<ObjectId> id = find(name);
    if (!id) {
        fail("there is no object named '{}'", excerpt(name));
    }
    return *id;
}

std::string Document::freeName(std::string_view wanted) const {
    std::string name(wanted);
    const bool endsInDigit = !name.empty() && name.back() >= '0' && name.back() <= '9';
    for (int number = 2; names_.contains(name); ++number) {
        name = fmt::format("{}{}{}", wanted, endsInDigit ? "-" : "", number);
    }
    return name;
}

ObjectId Document::add(Object object) {
    object.name = freeName(object.name);
    const ObjectId id = nextId_;
    put(id, std::move(object));
    return id;
}

void Document::put(ObjectId id, Object object) {
    if (trimmed(object.name).empty() || onOneLine(object.name) != object.name) {
        fail("a name must be one line of text, and not empty");
    }
    if (find(object.name).value_or(id) != id) {
        fail("the name '{}' is taken", excerpt(object.name));
    }
    const auto* given = std::get_if<FacePtr>(&object.definition);
    FacePtr face = given != nullptr ? *given : nullptr;
    // An id that a fill still waits for must never pass to something else.
    const auto reserve = [&](EdgeId edge) {
        edgeIds_ = EdgeIds(std::max(edgeIds_.peek(), edge + 1));
    };
    if (face) {
        for (const Loop& loop : face->loops) {
            for (const Trim& trim : loop) {
                reserve(trim.edge);
            }
        }
    } else if (const auto* fill = std::get_if<Fill>(&object.definition)) {
        for (const FillSide& side : fill->sides) {
            reserve(side.edge);
            nextId_ = std::max(nextId_, side.neighbour + 1);
        }
    }
    nextId_ = std::max(nextId_, id + 1);
    Entry entry{std::move(object), std::move(face), {}};
    if (entries_.contains(id) && at(id).object.definition == entry.object.definition) {
        entry.face = at(id).face;
        entry.error = at(id).error;
    } else {
        changed_.insert(id);
    }
    restore(id, std::make_shared<const Entry>(std::move(entry)));
}

void Document::remove(ObjectId id) {
    restore(id, nullptr);
    changed_.insert(id);
}

void Document::merge(const Document& other) {
    const ObjectId idOffset = nextId_ - 1;
    const EdgeId edgeOffset = edgeIds_.peek() - 1;
    for (const auto& [id, entry] : other.entries_) {
        const Object& object = entry->object;
        put(id + idOffset, {freeName(object.name), object.group, object.colour,
                            renumbered(object.definition, idOffset, edgeOffset)});
    }
}

void Document::restore(ObjectId id, EntryPtr entry) {
    if (const auto old = entries_.find(id); old != entries_.end()) {
        // While several entries are put back, another may hold this name already.
        if (find(old->second->object.name) == id) {
            names_.erase(old->second->object.name);
        }
        derived_.erase(id);
        entries_.erase(old);
    }
    if (entry) {
        names_[entry->object.name] = id;
        if (!entry->object.inputs().empty()) {
            derived_.insert(id);
        }
        entries_[id] = std::move(entry);
    }
}

void Document::regenerate() {
    std::map<ObjectId, bool> settled;
    std::set<ObjectId> open;
    for (const ObjectId id : derived_) {
        bringUpToDate(id, settled, open);
    }
    changed_.clear();
}

bool Document::bringUpToDate(ObjectId id, std::map<ObjectId, bool>& settled,
                             std::set<ObjectId>& open) {
    bool changed = changed_.contains(id);
    if (!derived_.contains(id)) {
        return changed;
    }
    if (const auto known = settled.find(id); known != settled.end()) {
        return known->second;
    }
    if (!open.insert(id).second) {
        fail("'{}' depends on itself", at(id).object.name);
    }
    for (const ObjectId input : at(id).object.inputs()) {
        changed = bringUpToDate(input, settled, open) || changed;
    }
    open.erase(id);
    if (changed) {
        Entry entry{.object = at(id).object};
        try {
            entry.face = derive(entry.object, *this);
        } catch (const Error& error) {
            entry.error = error.what();
        }
        entries_[id] = std::make_shared<const Entry>(std::move(entry));
    }
    return settled[id] = changed;
}

Faces Document::faces() const {
    std::vector<FacePtr> faces;
    std::vector<ObjectId> owners;
    for (const auto& [id, entry] : entries_) {
        if (!entry->face) {
            continue;
        }
        faces.push_back(entry->face);
        owners.push_back(id);
    }
    return {Model(std::move(faces)), std::move(owners)};
}

} // namespace selvage
