#pragma once

#include "core/base/quantity.h"
#include "core/document/parameter.h"

#include <QString>

namespace selvage {

/// The unit in which fields and figures show lengths. Commands and files are always in mm.
const LengthUnit& displayUnit();

/// Such as "Width (in)".
QString withUnit(const QString& title, std::string_view unit = "mm");

/// Whether the parameter is a length or a point.
bool measuresLength(const Parameter& parameter);

/// A field's text as a command's word, with its sums worked out and its lengths in mm. Commas part
/// a point's coordinates, unless semicolons do. Text that makes no sense is left for the command to
/// refuse.
std::string wordFromField(const Parameter& parameter, const QString& text);
QString fieldFromWord(const Parameter& parameter, std::string_view word);

} // namespace selvage
