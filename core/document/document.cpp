#include "core/document/document.h"

#include "core/base/parallel.h"
#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/document/derive.h"
#include "core/document/needs.h"

namespace selvage {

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
    nextId_ = std::max(nextId_, id + 1);
    // An id that an object uses or waits for must never pass to something else.
    object.forEachId([&](ObjectId other) { nextId_ = std::max(nextId_, other + 1); },
                     [&](EdgeId edge, EdgeId block) {
                         edgeIds_ = EdgeIds(std::max(edgeIds_.peek(), edge + block));
                     });
    Entry entry;
    if (entries_.contains(id) && at(id).object.definition == object.definition &&
        at(id).object.finish == object.finish) {
        entry = at(id);
    } else {
        entry.source = entry.trimmed = entry.face = object.givenFace();
        if (const CurvePtr curve = object.givenCurve()) {
            entry.curves = {curve};
        }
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
        Object object = entry->object;
        object.forEachId([&](ObjectId& input) { input += idOffset; },
                         [&](EdgeId& edge, EdgeId) { edge += edgeOffset; });
        object.name = freeName(object.name);
        put(id + idOffset, std::move(object));
    }
}

Document Document::subset(const std::set<ObjectId>& ids) const {
    Document part;
    part.nextId_ = nextId_;
    part.edgeIds_ = edgeIds_;
    for (const ObjectId id : ids) {
        part.restore(id, entries_.at(id));
    }
    return part;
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
        if (entry->object.isDerived()) {
            derived_.insert(id);
        }
        entries_[id] = std::move(entry);
    }
}

std::vector<ObjectId> Document::dependentsOf(ObjectId id) const {
    std::vector<ObjectId> found;
    std::ranges::copy_if(derived_, std::back_inserter(found),
                         [&](ObjectId other) { return inputsOf(at(other).object).contains(id); });
    return found;
}

void Document::regenerate() {
    if (changed_.empty()) {
        return;
    }
    Waves waves;
    for (const ObjectId id : derived_) {
        waveOf(id, Stage::Finished, waves);
    }
    std::map<int, std::vector<std::pair<ObjectId, Stage>>> stagesOfWave;
    for (const auto& [stage, wave] : waves) {
        if (wave > 0) {
            stagesOfWave[*wave].push_back(stage);
        }
    }
    for (const auto& stages : std::views::values(stagesOfWave)) {
        std::vector<EntryPtr> made(stages.size());
        parallelFor(count(stages),
                    [&](int i) { made[i] = rederived(stages[i].first, stages[i].second); });
        for (int i = 0; i < count(stages); ++i) {
            entries_[stages[i].first] = std::move(made[i]);
        }
    }
    changed_.clear();
}

int Document::waveOf(ObjectId id, Stage stage, Waves& waves) const {
    // What was put is ready after the first wave, in which nothing is derived.
    const auto waveOfDefinition = [&](ObjectId object) {
        return changed_.contains(object) ? 1 : 0;
    };
    if (!derived_.contains(id)) {
        return waveOfDefinition(id);
    }
    const auto [visit, isNew] = waves.try_emplace({id, stage});
    if (!isNew) {
        if (!visit->second) {
            fail("'{}' would depend on itself", at(id).object.name);
        }
        return *visit->second;
    }
    int last = stage == Stage::Source
                   ? waveOfDefinition(id)
                   : waveOf(id, static_cast<Stage>(static_cast<int>(stage) - 1), waves);
    for (const auto& [input, needed] : needsOf(at(id).object, stage)) {
        last = std::max(last, needed ? waveOf(input, *needed, waves) : waveOfDefinition(input));
    }
    return visit->second.emplace(last == 0 ? 0 : last + 1);
}

EntryPtr Document::rederived(ObjectId id, Stage stage) const {
    Entry entry = at(id);
    try {
        derive(id, stage, *this, entry);
    } catch (const PlacedError& error) {
        entry.error = error.what();
        entry.errorPlace = error.place();
    } catch (const Error& error) {
        entry.error = error.what();
    }
    return std::make_shared<const Entry>(std::move(entry));
}

Faces Document::faces() const {
    std::vector<FacePtr> faces;
    std::vector<ObjectId> owners;
    for (const auto& [id, entry] : entries_) {
        if (!entry->face || entry->object.hidden) {
            continue;
        }
        faces.push_back(entry->face);
        owners.push_back(id);
    }
    const std::scoped_lock lock(last_->mutex);
    last_->model = last_->model.withFaces(std::move(faces));
    return {last_->model, std::move(owners)};
}

} // namespace selvage
