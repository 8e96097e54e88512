#pragma once

#include "core/document/entry.h"
#include "core/shape/model.h"

#include <map>
#include <mutex>
#include <set>

namespace selvage {

/// The steps in which an object is derived; see `Entry`. Curves are finished after the first.
enum class Stage : int { Source, Trimmed, Finished };

/// A document's visible faces as one model.
struct Faces {
    Model model;
    std::vector<ObjectId> owners; ///< For each face.

    /// The index of an object's face, or -1.
    int indexOf(ObjectId id) const;
};

/// Objects and the dependencies between them. Entries are immutable and shared, so a copy is cheap
/// and an unchanged entry can be told by its address.
class Document {
public:
    const std::map<ObjectId, EntryPtr>& entries() const { return entries_; }
    const Entry& at(ObjectId id) const { return *entries_.at(id); }
    bool contains(ObjectId id) const { return entries_.contains(id); }
    /// "(deleted)" for an object that is gone.
    std::string nameOf(ObjectId id) const {
        return contains(id) ? at(id).object.name : "(deleted)";
    }
    std::optional<ObjectId> find(std::string_view name) const;
    /// Throws an Error if there is no such object.
    ObjectId named(std::string_view name) const;

    /// `wanted` if it is free, or else that with the lowest number after it that is.
    std::string freeName(std::string_view wanted) const;

    /// A name that is taken gets a number.
    ObjectId add(Object object);
    /// Replaces or creates the object with this id. Throws an Error if its name is taken.
    void put(ObjectId id, Object object);
    void remove(ObjectId id);
    /// Adds the objects of `other` under new ids, with new edges.
    void merge(const Document& other);
    /// Only these objects, as they are. It holds good if their inputs are among them.
    Document subset(const std::set<ObjectId>& ids) const;
    /// Puts back an entry exactly as it was, derived parts included; null removes it.
    void restore(ObjectId id, EntryPtr entry);

    const std::set<ObjectId>& derived() const { return derived_; }
    /// The objects that are derived directly from this one.
    std::vector<ObjectId> dependentsOf(ObjectId id) const;

    /// Rebuilds what changed since the last call and whatever depends on it, and nothing else.
    /// What does not depend on each other is built side by side.
    void regenerate();

    EdgeIds& edgeIds() { return edgeIds_; }
    Faces faces() const;

private:
    /// For each stage that has been visited, the wave in which it is derived: the one after the
    /// last that it needs. It is 0 if the stage stays as it is, and nothing while its needs are
    /// visited.
    using Waves = std::map<std::pair<ObjectId, Stage>, std::optional<int>>;

    /// The model that `faces` gave last. Copies share it, on any thread: few edits change its
    /// joins.
    struct LastModel {
        std::mutex mutex;
        Model model;
    };

    int waveOf(ObjectId id, Stage stage, Waves& waves) const;
    /// A failure is kept in the entry.
    EntryPtr rederived(ObjectId id, Stage stage) const;

    std::map<ObjectId, EntryPtr> entries_;
    std::map<std::string, ObjectId, std::less<>> names_;
    std::set<ObjectId> derived_;
    std::set<ObjectId> changed_;
    ObjectId nextId_ = 1;
    EdgeIds edgeIds_;
    std::shared_ptr<LastModel> last_ = std::make_shared<LastModel>();
};

} // namespace selvage
