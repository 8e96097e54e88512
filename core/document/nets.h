#pragma once

#include "core/deform/net.h"
#include "core/document/document.h"

namespace selvage {

/// Throws an Error unless the entry is one curve or a surface.
Net netOf(const Entry& entry);

/// Whether moving its net's points is an edit that the object can record.
bool isShapeable(const Entry& entry);

/// Detaches a construction, and returns whether it had to. Throws an Error if the object cannot be
/// shaped even so.
bool makeShapeable(Document& document, ObjectId id);

/// Requires a shapeable entry. Points whose displacement is zero keep their bits.
Object withNetDisplaced(const Entry& entry, const Triples& displacement);

/// The object's place nearest to a point, in shares of its domain.
Vec2 sharesNear(const Entry& entry, const Vec3& point);

} // namespace selvage
