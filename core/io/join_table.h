#pragma once

#include "core/analysis/joins.h"
#include "core/document/document.h"

namespace selvage {

inline constexpr std::array<std::string_view, 7> joinColumns{
    "first",         "second",           "continuity",        "gap_mm",
    "angle_degrees", "curvature_per_mm", "relative_curvature"};

/// One row for each join, under `joinColumns`. A name that a spreadsheet would take for a formula
/// gets an apostrophe before it.
std::string joinTableText(const Document& document, const JoinTolerance& tolerance);

} // namespace selvage
