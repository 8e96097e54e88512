#include "core/io/point_file.h"

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/text_input.h"
#include "core/spline/control_points.h"

#include <cctype>
#include <map>

namespace selvage {
namespace {

struct TableLine {
    int number;
    std::string_view text;
    std::vector<std::string> cells;
};

/// Blanks stand for any run of blanks and tabs. Empty cells at either end are left out.
std::vector<std::string> cellsOf(std::string_view line, char separator) {
    std::vector<std::string> cells(1);
    bool quoted = false;
    for (const char c : line) {
        if (c == '"') {
            quoted = !quoted;
        } else if (quoted || (c != separator && (separator != ' ' || c != '\t'))) {
            cells.back() += c;
        } else if (!cells.back().empty() || (separator != ' ' && cells.size() > 1)) {
            cells.emplace_back();
        }
    }
    for (std::string& cell : cells) {
        cell = std::string(trimmed(cell));
        if (cell.size() > 1 && cell.front() == '\'' && cell.back() == '\'') {
            cell = cell.substr(1, cell.size() - 2);
        }
        for (std::size_t at = 0; (at = cell.find("\u2212")) != std::string::npos;) {
            cell.replace(at, 3, "-");
        }
    }
    while (!cells.empty() && cells.back().empty()) {
        cells.pop_back();
    }
    return cells;
}

/// A number with this decimal mark, and perhaps the other mark or an apostrophe between thousands.
std::optional<double> numberWith(char decimal, std::string cell) {
    const std::size_t whole =
        std::min(cell.find_first_of(std::string{decimal, 'e', 'E'}), cell.size());
    const std::string_view marks = decimal == '.' ? ",' " : ".' ";
    for (std::size_t at = whole; at >= 5 && marks.find(cell[at - 4]) != std::string_view::npos;
         at -= 4) {
        if (!isDigit(cell[at - 5]) || tryNumber(cell.substr(0, at - 4)) == 0) {
            break;
        }
        cell.erase(at - 4, 1);
    }
    if (cell.find_first_of(marks) != std::string::npos) {
        return std::nullopt;
    }
    std::ranges::replace(cell, decimal, '.');
    return tryNumber(cell);
}

bool isNumberSomehow(const std::string& cell) {
    return numberWith('.', cell) || numberWith(',', cell);
}

/// The one under which most lines have several numbers.
char separatorOf(std::span<const TableLine> lines) {
    const std::size_t stride = 1 + lines.size() / 200;
    std::pair<long, char> best(0, ' ');
    for (const char separator : {';', '\t', '|', ' ', ','}) {
        long fitting = 0;
        for (std::size_t i = lines.size() - 1; i < lines.size(); i -= stride) {
            fitting += std::ranges::count_if(cellsOf(lines[i].text, separator), isNumberSomehow) > 1
                           ? 1
                           : 0;
        }
        best = fitting > best.first ? std::pair(fitting, separator) : best;
    }
    return best.second;
}

struct Column {
    int index;
    double unit = 1; ///< In mm.
};

/// Those that the header calls x, y and z, with any units that it gives.
std::vector<Column> namedColumns(const TableLine& header) {
    static const std::map<std::string, double, std::less<>> units{
        {"mm", 1}, {"cm", 10}, {"m", 1000}, {"in", 25.4}, {"inch", 25.4}};
    std::vector<Column> columns;
    for (const std::string_view axis : {"x", "y", "z"}) {
        for (int i = 0; i < count(header.cells); ++i) {
            const std::string cell = lowercase(header.cells[i]);
            const std::vector<std::string_view> words = splitAt(cell, " _/()[]");
            if (!words.empty() && words[0] == axis) {
                columns.push_back(
                    {i, units.contains(words.back()) ? units.find(words.back())->second : 1});
                break;
            }
        }
    }
    return columns;
}

/// A title or a header, as opposed to a row with a fault in it.
bool isHeading(const TableLine& line, const TableLine& last, const TableLine* before) {
    const bool underColumnNames = before != nullptr && namedColumns(*before).size() > 1;
    const auto numbers = std::ranges::count_if(line.cells, isNumberSomehow);
    const bool hasWord = std::ranges::any_of(line.cells, [](const std::string& cell) {
        const std::string word = lowercase(cell);
        return !isNumberSomehow(cell) && !word.ends_with("nan") && !word.ends_with("inf") &&
               !word.starts_with('#') && std::ranges::any_of(word, [](unsigned char c) {
                   return std::isalpha(c) != 0 || c > 127;
               });
    });
    const bool shapedAsRow = line.cells.size() == last.cells.size() &&
                             (isNumberSomehow(line.cells[0]) == isNumberSomehow(last.cells[0]) ||
                              numbers > 1 || underColumnNames);
    return numbers == 0 || line.cells.size() == 1 ||
           (hasWord && (!shapedAsRow || (before == nullptr && numbers == 1 &&
                                         line.cells[0].find_first_of(".,") == std::string::npos)));
}

char decimalMarkOf(std::span<const TableLine> rows) {
    std::array<int, 2> votes{}; // For the point and for the comma, from cells that only one suits.
    const TableLine* doubtful = nullptr;
    for (const TableLine& row : rows) {
        for (const std::string& cell : row.cells) {
            if (cell.find_first_of(".,") == std::string::npos) {
                continue;
            }
            const bool point = numberWith('.', cell).has_value();
            if (point != numberWith(',', cell).has_value()) {
                ++votes[point ? 0 : 1];
            } else if (point && doubtful == nullptr && cell.find(',') != std::string::npos) {
                doubtful = &row;
            }
        }
    }
    // Coordinates have decimals far more often than they have thousands.
    return votes[1] > votes[0] || (votes[0] == 0 && doubtful != nullptr) ? ',' : '.';
}

std::vector<Column> columnsOf(const TableLine* header, std::span<const TableLine> rows,
                              char separator) {
    const int width = count(rows[0].cells);
    if (header != nullptr && count(header->cells) == width) {
        std::vector<Column> named = namedColumns(*header);
        if (count(named) >= std::min(width, 3) || (count(named) == 2 && named[0].index > 0)) {
            return named;
        }
    }
    const auto firstOf = [&](int row) { return tryNumber(rows[row].cells[0]); };
    bool labelled = !isNumberSomehow(rows[0].cells[0]);
    bool counted = width == 4 && rows.size() > 2;
    bool whole = true;
    for (int row = 0; row < count(rows); ++row) {
        labelled = labelled && !isNumberSomehow(rows[row].cells[0]);
        counted = counted && firstOf(0) && firstOf(row) == *firstOf(0) + row;
        whole = whole && rows[row].text.find_first_of(".\"") == std::string_view::npos;
    }
    if (whole && separator == ',' && !counted && (width == 4 || width == 6) &&
        (header == nullptr || count(header->cells) != width)) {
        fail("line {}: '{}' could be whole numbers or decimal commas; part the columns by "
             "semicolons",
             rows[0].number, excerpt(rows[0].text));
    }
    std::vector<Column> columns;
    for (int i = labelled || counted ? 1 : 0; i < width && count(columns) < 3; ++i) {
        columns.push_back({i});
    }
    return columns;
}

/// Lednicer's form begins with the counts of two runs that both start at the leading edge. This
/// gives Selig's, which runs round from the trailing edge.
void reorderIfLednicer(std::vector<Vec3>& points, int line) {
    const Vec3 counts = points[0];
    const std::span<const Vec3> rest = std::span(points).subspan(1);
    if (count(rest) < 3 || counts != counts.array().round().matrix() ||
        counts.head<2>().minCoeff() < 2 || counts.z() != 0) {
        return;
    }
    const bool addsUp = counts.sum() == count(rest);
    if (!addsUp && boundsOf(rest).max().cwiseAbs().maxCoeff() < 1.5) {
        fail("line {}: it announces {} and {} points, but {} follow", line, counts.x(), counts.y(),
             rest.size());
    }
    const auto upper = static_cast<std::size_t>(addsUp ? counts.x() : 0);
    if (addsUp && (rest[upper] - rest[0]).norm() < 0.05 * diagonalOf(boundsOf(rest))) {
        std::vector<Vec3> round(rest.rend() - upper, rest.rend());
        round.insert(round.end(), rest.begin() + upper + (rest[upper] == rest[0] ? 1 : 0),
                     rest.end());
        points = std::move(round);
    }
}

} // namespace

std::vector<Vec3> parsePoints(std::string_view text, int fewestCoordinates) {
    std::vector<TableLine> lines;
    for (Lines all(text, false); !all.atEnd();) {
        std::string_view line = all.take();
        line = line.substr(0, line.find(" #"));
        // A spreadsheet's #N/A or #DIV/0! is a fault in a row, not a comment.
        const bool isComment = line.starts_with('#') && !line.starts_with("#N/A") &&
                               !line.substr(0, line.find_first_of(",;\t ")).ends_with('!');
        if (!isComment && !line.starts_with("//") && !line.starts_with('%') &&
            line.find_first_not_of(",;|\t \"") != std::string_view::npos) {
            lines.push_back({all.number(), line, {}});
        }
    }
    if (lines.empty()) {
        fail("the file holds no points");
    }
    const char separator = separatorOf(lines);
    for (TableLine& line : lines) {
        line.cells = cellsOf(line.text, separator);
    }
    std::erase_if(lines, [](const TableLine& line) { return line.cells.empty(); });
    std::span<const TableLine> rows = lines;
    const TableLine* header = nullptr;
    for (; !rows.empty() && isHeading(rows[0], lines[lines.size() / 2], header);
         rows = rows.subspan(1)) {
        header = rows.data();
    }
    if (rows.empty()) {
        fail("line {}: expected the coordinates of a point, but found '{}'",
             lines.empty() ? 1 : lines.back().number,
             excerpt(lines.empty() ? "" : lines.back().text));
    }
    const char decimal = decimalMarkOf(rows);
    const std::vector<Column> columns = columnsOf(header, rows, separator);
    std::vector<Vec3> points;
    for (const TableLine& row : rows) {
        if (row.cells.size() != rows[0].cells.size() || count(columns) < fewestCoordinates) {
            fail("line {}: expected {} numbers, but found '{}'", row.number,
                 std::max(count(rows[0].cells), fewestCoordinates), excerpt(row.text));
        }
        Vec3& point = points.emplace_back(Vec3::Zero());
        for (int axis = 0; axis < count(columns); ++axis) {
            const std::string& cell = row.cells[columns[axis].index];
            const std::optional<double> value = numberWith(decimal, cell);
            if (!value || std::abs(*value) * columns[axis].unit > maxCoordinate) {
                fail("line {}: '{}' {}", row.number, excerpt(cell),
                     value                   ? "is too large"
                     : isNumberSomehow(cell) ? "has another decimal mark than the rest"
                                             : "is not a number");
            }
            point[axis] = *value * columns[axis].unit;
        }
    }
    if (count(columns) == 2) {
        reorderIfLednicer(points, rows[0].number);
    }
    return points;
}

} // namespace selvage
