#pragma once

#include "core/document/point_edit.h"

namespace selvage {

/// The whole rows of the net, along u or v, in which the points lie. A curve has one row.
std::set<PointRef> rowsThrough(const Document& document, const std::set<PointRef>& points,
                               Direction along);

/// With the points that a line of the net ties to one of them.
std::set<PointRef> grown(const Document& document, const std::set<PointRef>& points);
/// Without those that such a line ties to a point outside.
std::set<PointRef> shrunk(const Document& document, const std::set<PointRef>& points);

/// The same for faces, by the vertices that they share.
std::set<ObjectId> shrunk(const Faces& faces, const std::set<ObjectId>& ids);

std::set<PointRef> shownPointsOf(const Document& document, const std::set<ObjectId>& ids);

} // namespace selvage
