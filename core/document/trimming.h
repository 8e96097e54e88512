#pragma once

#include "core/document/spot.h"

namespace selvage {

/// The visible curves that lie on a surface.
std::vector<ObjectId> curvesOn(const Document& document, ObjectId surface);

enum class RegionChoice : int { Remove, Keep };

/// Keeps or removes the regions at `spots`, which may lie on several surfaces, among the `curves`
/// that lie on each; among all on it if none is named. What was removed before stays away.
void trimRegions(Document& document, std::span<const Spot> spots, std::span<const ObjectId> curves,
                 RegionChoice choice);

/// Leaves the surface its first region, and makes a surface that follows it of each other.
/// Returns how many there are.
int splitByCurves(Document& document, ObjectId surface, std::span<const ObjectId> curves);

/// Takes back a surface's live trims; if it has none, a given surface gets its whole domain.
void untrim(Document& document, ObjectId surface);

} // namespace selvage
