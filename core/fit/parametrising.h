#pragma once

#include "core/fit/mips.h"

namespace selvage {

// Each gives points their places in the unit square.

/// Rows of `columns` points each, by their mean chord lengths.
std::vector<Vec2> gridPlaces(std::span<const Vec3> points, int columns);
/// The length of the rows if the points are listed as a grid, and else 0.
int gridColumnsOf(std::span<const Vec3> points);

/// By a projection, or where that would fold by a flattening. Throws an Error if there is none.
std::vector<Vec2> meshPlaces(const Patch3& patch);
/// The same, through a mesh that it lays over some of the points.
std::vector<Vec2> scatteredPlaces(std::span<const Vec3> points);

} // namespace selvage
