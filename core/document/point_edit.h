#pragma once

#include "core/document/document.h"

namespace selvage {

/// One control point: an index into `Entry::controlPoints`.
struct PointRef {
    ObjectId object = 0;
    int index = 0;

    auto operator<=>(const PointRef&) const = default;
};

using PointOffsets = std::map<PointRef, Vec3>;

std::set<ObjectId> objectsOf(const std::set<PointRef>& points);

/// `points`, and the points at the same places in the same objects and in faces joined to them.
std::set<PointRef> withCoincidentPoints(const Document& document, const std::set<PointRef>& points);

/// Moves exactly these points. A join between two surfaces that this pulls apart becomes two free
/// edges; returns how many did.
int moveControlPoints(Document& document, const PointOffsets& offsets);

/// The same for points of curves on surfaces, by shares of the domain.
int slideControlPoints(Document& document, const std::set<PointRef>& points, const Vec2& shares);

/// The points of a curve that was drawn on a surface, in shares of its domain; else none.
std::vector<Vec2> domainHandles(const Entry& entry);

} // namespace selvage
