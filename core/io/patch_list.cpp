#include "core/io/patch_list.h"

#include "core/base/text.h"
#include "core/io/text_input.h"

namespace selvage {
namespace {

constexpr int newellIndices = 16;
constexpr std::string_view listSeparators = " \t,;";

int takeCount(Lines& lines, std::string_view what) {
    const std::string_view line = lines.take(fmt::format("the number of {}", what));
    if (!tryNumber(line)) {
        fail("expected the number of {} of a patch list, but found '{}'", what, excerpt(line));
    }
    const int claimed = parseInteger(line);
    if (claimed < 1) {
        fail("the number of {} is {}, but must be at least 1", what, claimed);
    }
    if (static_cast<std::size_t>(claimed) > lines.mostRemaining()) {
        fail("the file claims {} {}, but is cut short: it is far too small to hold them", claimed,
             what);
    }
    return claimed;
}

std::vector<int> takeIntegers(Lines& lines, int expected, std::string_view what) {
    const std::string_view line = lines.take(what);
    const std::vector<std::string_view> words = splitAt(line, listSeparators);
    if (count(words) != expected) {
        fail("expected {}, but found '{}'", what, excerpt(line));
    }
    std::vector<int> integers(words.size());
    std::ranges::transform(words, integers.begin(), parseInteger);
    return integers;
}

std::vector<Vec3> takePoints(Lines& lines, int size, std::string_view owner) {
    std::vector<Vec3> points;
    while (count(points) < size) {
        points.push_back(
            pointOn(lines.take(fmt::format("point {} of {}", points.size() + 1, owner))));
    }
    return points;
}

std::vector<NurbsSurface> takeBptPatches(Lines& lines, int size) {
    std::vector<NurbsSurface> patches;
    while (count(patches) < size) {
        const std::string name = fmt::format("patch {}", patches.size() + 1);
        const std::vector<int> degree = takeIntegers(lines, 2, "the two degrees of " + name);
        const Basis u = Basis::bezier(degree[0]);
        const Basis v = Basis::bezier(degree[1]);
        patches.emplace_back(u, v,
                             ControlPoints<3>{takePoints(lines, u.size() * v.size(), name), {}});
    }
    return patches;
}

std::vector<NurbsSurface> takeNewellPatches(Lines& lines, int size) {
    std::vector<std::vector<int>> nets;
    while (count(nets) < size) {
        nets.push_back(takeIntegers(lines, newellIndices,
                                    fmt::format("the 16 indices of patch {}", nets.size() + 1)));
    }
    const std::vector<Vec3> points = takePoints(lines, takeCount(lines, "points"), "the list");
    std::vector<NurbsSurface> patches;
    for (const std::vector<int>& net : nets) {
        ControlPoints<3> control;
        for (const int index : net) {
            if (index < 1 || index > count(points)) {
                fail("patch {} uses point {}, but the points are numbered 1 to {}",
                     patches.size() + 1, index, points.size());
            }
            control.points.push_back(points[index - 1]);
        }
        patches.emplace_back(Basis::bezier(3), Basis::bezier(3), std::move(control));
    }
    return patches;
}

} // namespace

Document parsePatchList(std::string_view text, const std::string& group) {
    Lines lines(text);
    std::vector<NurbsSurface> patches = lines.withLineNumber([&] {
        const int size = takeCount(lines, "patches");
        const bool indexed = count(splitAt(lines.peek(), listSeparators)) == newellIndices;
        std::vector<NurbsSurface> all =
            indexed ? takeNewellPatches(lines, size) : takeBptPatches(lines, size);
        if (!lines.atEnd()) {
            fail("'{}' follows the last of the {} patches that the file announces",
                 excerpt(lines.take()), size);
        }
        return all;
    });
    Document document;
    for (NurbsSurface& patch : patches) {
        Face face =
            untrimmedFace(std::make_shared<NurbsSurface>(std::move(patch)), document.edgeIds());
        document.add({.name = fmt::format("patch{}", document.entries().size() + 1),
                      .group = group,
                      .definition = std::make_shared<const Face>(std::move(face))});
    }
    return document;
}

} // namespace selvage
