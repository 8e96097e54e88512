#include "core/document/held_rows.h"

#include "core/document/recipe.h"

namespace selvage {
namespace {

/// Null unless a mirror image holds the object's seam.
const Construction* holdingMirror(const Finish& finish, const Document& document) {
    if (!finish.symmetry || !document.contains(finish.symmetry->mirror)) {
        return nullptr;
    }
    const Construction* mirror = document.at(finish.symmetry->mirror).object.construction();
    return mirror != nullptr && mirror->recipe == "mirror" &&
                   mirror->get<int>("seam") != static_cast<int>(Seam::Free)
               ? mirror
               : nullptr;
}

RowSpline heldByMirror(const RowSpline& inward, const Construction& mirror) {
    return heldOnPlane(inward, mirrorPlane(mirror),
                       mirror.get<int>("seam") == static_cast<int>(Seam::Smooth));
}

void showAsHandles(const std::vector<Vec3>& points, Entry& entry) {
    if (points.size() == entry.object.controlPoints().size()) {
        entry.handles = points;
    }
}

} // namespace

void holdRows(const Document& document, Entry& entry) {
    const Finish& finish = entry.object.finish;
    const Construction* mirror = holdingMirror(finish, document);
    if (mirror != nullptr && entry.curves.size() == 1) {
        RowSpline rows = rowsOf(*entry.curves[0]).clamped();
        for (const int border : finish.symmetry->borders) {
            rows = PatchBorder{border}.atEnd() ? heldByMirror(rows.reversed(), *mirror).reversed()
                                               : heldByMirror(rows, *mirror);
        }
        entry.curves[0] = std::make_shared<const NurbsCurve3>(asCurve(rows));
        showAsHandles(entry.curves[0]->control().points, entry);
    }
    if (entry.sourceNurbs() == nullptr || entry.triangle ||
        (mirror == nullptr && finish.rows.empty())) {
        return;
    }
    NurbsSurface surface = *entry.sourceNurbs();
    for (const RowMatch& match : finish.rows) {
        const Entry& other = inputEntry(document, match.neighbour);
        if (other.sourceNurbs() == nullptr) {
            fail("its neighbour '{}' has no control rows to follow", other.object.name);
        }
        surface = withRowsMatched(surface, *other.sourceNurbs(), match.join);
    }
    for (const int index : mirror != nullptr ? finish.symmetry->borders : std::vector<int>()) {
        const PatchBorder border{index};
        surface = border.surfaceFrom(heldByMirror(border.rowsFrom(surface), *mirror),
                                     surface.basis(border.along()));
    }
    showAsHandles(surface.control().points, entry);
    Face face = *entry.source;
    face.surface = std::make_shared<NurbsSurface>(std::move(surface));
    entry.source = std::make_shared<const Face>(std::move(face));
}

BezierTriangle withRowsJoined(BezierTriangle triangle, std::span<const RowMatch> matches,
                              const Document& document) {
    for (const auto& [neighbour, join] : matches) {
        const Entry& other = inputEntry(document, neighbour);
        if (!other.triangle) {
            fail("its neighbour '{}' is no longer a triangle", other.object.name);
        }
        triangle = triangle.joined(join.ownBorder % 3, *other.triangle, join.theirBorder % 3,
                                   join.opposed, join.continuity != RowContinuity::C0);
    }
    return triangle;
}

} // namespace selvage
