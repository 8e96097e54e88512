#include "core/io/join_table.h"

#include "core/base/text.h"

#include <fmt/format.h>

namespace selvage {
namespace {

std::string csvText(std::string_view name) {
    const std::string_view start = trimmed(name);
    // Some spreadsheets also take the full-width forms of these signs.
    const bool formula = start.find_first_of("=+-@") == 0 || start.starts_with("\xEF\xBC");
    std::string cell = formula ? "\"'" : "\"";
    for (const char c : name) {
        cell.append(c == '"' ? 2 : 1, c);
    }
    return cell + '"';
}

} // namespace

std::string joinTableText(const Document& document, const JoinTolerance& tolerance) {
    const Faces faces = document.faces();
    // Without the mark, Excel reads names in the system's own encoding.
    std::string text = fmt::format("\uFEFF{}\r\n", fmt::join(joinColumns, ","));
    for (const Join& join : measureJoins(faces.model)) {
        text += fmt::format("{},{},{},{},{},{},{}\r\n",
                            csvText(document.at(faces.owners[join.faces[0]]).object.name),
                            csvText(document.at(faces.owners[join.faces[1]]).object.name),
                            joinClassNames[tolerance.classOf(join)], join.error.gap,
                            join.error.angle, join.error.curvature, join.relativeCurvature());
    }
    return text;
}

} // namespace selvage
