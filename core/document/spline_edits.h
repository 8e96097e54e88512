#pragma once

#include "core/document/spot.h"

namespace selvage {

// Edits of a curve or surface with control points of its own. Each throws an Error for any other
// object. On a curve the direction is ignored; on a surface none stands for both.

using RowEdit = std::function<RowSpline(const RowSpline&, Direction)>;

/// Applies an edit that keeps the domain to the clamped form. A smoothly closed spline stays so.
/// Returns how far the shape has moved, in mm.
double editRows(Document& document, ObjectId id, std::optional<Direction> direction,
                const RowEdit& edit);

/// Knots for a surface are scaled to its domain, so that its trims stay.
void setKnots(Document& document, ObjectId id, Direction direction, std::vector<double> knots);
void setWeight(Document& document, ObjectId id, int point, double weight);
/// A surface keeps its normal.
void reverseParameter(Document& document, ObjectId id, Direction direction);

/// Cuts along a parameter line, and returns the new second part.
ObjectId splitAtParameter(Document& document, ObjectId id, Direction direction, double t);
/// Makes one patch of two whole ones that share a natural edge, and removes the second.
void mergePatches(Document& document, ObjectId first, ObjectId second);

/// Replaces a triangle by its parts over these corners, in barycentric coordinates.
std::vector<ObjectId> splitTriangle(Document& document, ObjectId id,
                                    std::span<const std::array<Vec3, 3>> parts);

/// The parameters of the point of the object's source or curve that is nearest to the spot; a
/// curve's in both.
Vec2 parametersAt(const Document& document, const Spot& spot);

} // namespace selvage
