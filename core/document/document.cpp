#include "core/document/document.h"

#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/document/derive.h"

namespace selvage {
namespace {

Object renumbered(Object object, ObjectId idOffset, EdgeId edgeOffset) {
    for (Side* side : object.sides()) {
        side->neighbour += idOffset;
        side->edge += edgeOffset;
    }
    if (auto* matched = std::get_if<Matched>(&object.definition)) {
        for (MatchedSide& side : matched->sides) {
            side.ownEdge += edgeOffset;
        }
        for (Crossing& crossing : matched->crossings) {
            crossing.firstOwnEdge += edgeOffset;
        }
    }
    if (!object.source()) {
        return object;
    }
    Face copy = *object.source();
    for (Loop& loop : copy.loops) {
        for (Trim& trim : loop) {
            trim.edge += trim.collapsed() ? 0 : edgeOffset;
        }
    }
    return object.withSource(std::move(copy));
}

/// The highest id that an object uses or waits for; those must never pass to something else.
EdgeId lastEdgeOf(const Object& object) {
    EdgeId last = noEdge;
    for (const Side* side : object.sides()) {
        last = std::max(last, side->edge);
    }
    if (const auto* matched = std::get_if<Matched>(&object.definition)) {
        for (const Crossing& crossing : matched->crossings) {
            last = std::max(last, std::max(crossing.edge, crossing.firstOwnEdge) +
                                      Crossing::edgeBlock - 1);
        }
    }
    if (const FacePtr face = object.source()) {
        for (const Loop& loop : face->loops) {
            last = std::max(last, std::ranges::max(loop, {}, &Trim::edge).edge);
        }
    }
    return last;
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
    edgeIds_ = EdgeIds(std::max(edgeIds_.peek(), lastEdgeOf(object) + 1));
    nextId_ = std::max(nextId_, id + 1);
    for (const Side* side : object.sides()) {
        nextId_ = std::max(nextId_, side->neighbour + 1);
    }
    Entry entry;
    if (entries_.contains(id) && at(id).object.definition == object.definition) {
        entry = at(id);
    } else {
        entry.face = object.sides().empty() ? object.source() : nullptr;
        changed_.insert(id);
    }
    entry.object = std::move(object);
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
        Object object = renumbered(entry->object, idOffset, edgeOffset);
        object.name = freeName(object.name);
        put(id + idOffset, std::move(object));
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
        if (!entry->object.sides().empty()) {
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
    for (const Side* side : at(id).object.sides()) {
        changed = changed || changed_.contains(side->neighbour);
    }
    if (changed) {
        Entry entry{.object = at(id).object};
        try {
            entry = derive(id, *this);
        } catch (const PlacedError& error) {
            entry.error = error.what();
            entry.errorPlace = error.place();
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
