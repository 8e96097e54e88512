#pragma once

#include "core/document/point_edit.h"

namespace selvage {

enum class NetWay : int { Normal, U, V };
inline constexpr std::array<std::string_view, 3> netWayNames{"normal", "u", "v"};

/// A unit direction at a control point: the normal there, or the line of the net that leads on from
/// it, or with `backward` the one that leads to it. A curve's normal points out of its bend.
Vec3 wayAt(const Document& document, PointRef point, NetWay way, bool backward = false);

/// The offset of whatever lies at a place, given the chosen point that is nearest to it.
using OffsetRule = std::function<Vec3(PointRef nearest, const Vec3& place)>;

/// Offsets for the chosen points; for the others of their objects within `falloff` mm, ever less;
/// and unless `alone`, the same for the points that coincide with those.
PointOffsets offsetsAround(const Document& document, const std::set<PointRef>& chosen,
                           const OffsetRule& rule, double falloff, bool alone);

} // namespace selvage
