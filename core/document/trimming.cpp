#include "core/document/trimming.h"

#include "core/document/constructing.h"
#include "core/document/cutters.h"
#include "core/document/joining.h"
#include "core/shape/nearest_point.h"
#include "core/shape/trim_region.h"

namespace selvage {
namespace {

bool liesOn(const Document& document, ObjectId curve, ObjectId surface) {
    return std::ranges::any_of(document.at(curve).onSurfaces, [&](const SurfaceCurve& on) {
        return carrierOf(document, on.surface) == carrierOf(document, surface);
    });
}

/// A surface's regions under its old cutting curves and some more.
class Recut {
public:
    Recut(Document& document, ObjectId id, std::span<const ObjectId> named)
        : entry_(document.at(id)), trimming_(trimmingWith(document, id, named)),
          regions_(regionsOf(document, id, *entry_.source, trimming_.curves)) {
        const TrimRegion present(*entry_.trimmed);
        for (int region = 0; region < regions_.size(); ++region) {
            if (present.contains(entry_.source->surface->atShares(regions_.mark(region).inside))) {
                pieces_.insert(regions_.pieceOf(region));
            }
        }
        if (pieces_.size() < 2) {
            fail("no curve parts '{}'; a curve must be closed, or cross the surface or other "
                 "curves at both ends",
                 entry_.object.name);
        }
    }

    /// Those that are still there.
    const std::set<int>& pieces() const { return pieces_; }
    int pieceAt(const Vec3& point) const {
        return regions_.pieceOf(
            regions_.at(NearestPointFinder({entry_.trimmed}).nearest(point).uv));
    }

    Trimming keeping(const std::set<int>& pieces) const {
        Trimming trimming = trimming_;
        trimming.kept.clear();
        for (int region = 0; region < regions_.size(); ++region) {
            if (pieces.contains(regions_.pieceOf(region))) {
                trimming.kept.push_back(regions_.mark(region));
            }
        }
        return trimming;
    }

private:
    Trimming trimmingWith(Document& document, ObjectId id, std::span<const ObjectId> named) const {
        if (!entry_.trimmed) {
            entry_.refuse("is no surface");
        }
        Trimming trimming = entry_.object.finish.trimming.value_or(
            Trimming{.firstEdge = document.edgeIds().peek()});
        for (const ObjectId curve :
             named.empty() ? curvesOn(document, id) : std::vector(named.begin(), named.end())) {
            if (liesOn(document, curve, id) && std::ranges::count(trimming.curves, curve) == 0) {
                trimming.curves.push_back(curve);
            }
        }
        if (trimming.curves.empty()) {
            fail("no curve lies on '{}'; draw, project or intersect one first", entry_.object.name);
        }
        return trimming;
    }

    Entry entry_;
    Trimming trimming_;
    Regions regions_;
    std::set<int> pieces_;
};

void putTrimming(Document& document, ObjectId id, std::optional<Trimming> trimming) {
    Object object = document.at(id).object;
    object.finish.trimming = std::move(trimming);
    document.put(id, std::move(object));
    document.regenerate();
}

/// Sews the surfaces to each other, to those that they were joined to, and to those that share
/// their cutting curves.
void rejoinAfterCuts(Document& document, const Faces& before, std::set<ObjectId> ids) {
    std::set<ObjectId> all = ids;
    for (const Edge& edge : before.model.edges()) {
        if (std::ranges::any_of(
                edge.uses, [&](TrimRef use) { return ids.contains(before.owners[use.face]); })) {
            all.insert(
                {before.owners[edge.uses.front().face], before.owners[edge.uses.back().face]});
        }
    }
    double tolerance = 0;
    for (const ObjectId id : ids) {
        const Entry& entry = document.at(id);
        tolerance =
            std::max(tolerance, entry.source ? 1e-5 * diagonalOf(roughBounds(*entry.source)) : 0);
        for (const ObjectId curve : entry.object.finish.trimming.value_or(Trimming()).curves) {
            tolerance = std::max(
                tolerance, 3 * document.at(curve).object.construction()->get("tolerance", 0.0));
            for (const SurfaceCurve& other : document.at(curve).onSurfaces) {
                all.insert(other.surface);
            }
        }
    }
    joinSurfaces(document, tolerance, all);
}

} // namespace

std::vector<ObjectId> curvesOn(const Document& document, ObjectId surface) {
    std::vector<ObjectId> ids;
    for (const auto& [id, entry] : document.entries()) {
        if (!entry->object.hidden && liesOn(document, id, surface)) {
            ids.push_back(id);
        }
    }
    return ids;
}

void trimRegions(Document& document, std::span<const Spot> spots, std::span<const ObjectId> curves,
                 RegionChoice choice) {
    const Faces before = document.faces();
    std::map<ObjectId, std::vector<Vec3>> points;
    for (const Spot& spot : spots) {
        points[onSurface(document, spot).object].push_back(spot.point);
    }
    std::set<ObjectId> ids;
    for (const auto& [id, places] : points) {
        const Recut recut(document, id, curves);
        std::set<int> chosen;
        for (const Vec3& place : places) {
            chosen.insert(recut.pieceAt(place));
        }
        std::set<int> kept = recut.pieces();
        std::erase_if(kept, [&](int piece) {
            return chosen.contains(piece) == (choice == RegionChoice::Remove);
        });
        if (kept.empty()) {
            fail("nothing of '{}' would be left", document.at(id).object.name);
        }
        putTrimming(document, id, recut.keeping(kept));
        ids.insert(id);
    }
    rejoinAfterCuts(document, before, ids);
}

int splitByCurves(Document& document, ObjectId surface, std::span<const ObjectId> curves) {
    const Faces before = document.faces();
    const Recut recut(document, surface, curves);
    putTrimming(document, surface, recut.keeping({*recut.pieces().begin()}));
    std::set<ObjectId> ids{surface};
    for (auto piece = std::next(recut.pieces().begin()); piece != recut.pieces().end(); ++piece) {
        Construction part{"part"};
        part.set("surface", std::vector{referenceTo(document, surface)});
        const ObjectId id = addConstructions(document, document.at(surface).object.name, part)[0];
        Trimming trimming = recut.keeping({*piece});
        trimming.firstEdge = document.edgeIds().peek();
        putTrimming(document, id, std::move(trimming));
        ids.insert(id);
    }
    rejoinAfterCuts(document, before, ids);
    return count(ids);
}

void untrim(Document& document, ObjectId surface) {
    const Faces before = document.faces();
    const Object object = document.at(surface).object;
    if (object.finish.trimming) {
        putTrimming(document, surface, std::nullopt);
    } else if (const FacePtr given = object.givenFace()) {
        Face whole = untrimmedFace(given->surface, document.edgeIds());
        whole.flipped = given->flipped;
        document.put(surface, object.withFace(std::move(whole)));
    } else {
        fail("'{}' has no trims to take back", object.name);
    }
    document.regenerate();
    rejoinAfterCuts(document, before, {surface});
}

} // namespace selvage
