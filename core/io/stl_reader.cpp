#include "core/io/stl_reader.h"

#include "core/base/text.h"
#include "core/io/text_input.h"

#include <cstring>
#include <numeric>

namespace selvage {
namespace {

constexpr std::size_t headerSize = 84;
constexpr std::size_t recordSize = 50;

std::size_t claimedTriangles(std::string_view bytes) {
    std::uint32_t claimed = 0;
    if (bytes.size() >= headerSize) {
        std::memcpy(&claimed, &bytes[headerSize - sizeof claimed], sizeof claimed);
    }
    return claimed;
}

/// Binary files may begin with "solid" too, so the size and the words decide.
bool isTextStl(std::string_view bytes) {
    if (bytes.size() == headerSize + recordSize * claimedTriangles(bytes)) {
        return false;
    }
    std::string start = lowercase(bytes.substr(0, 2048));
    std::erase(start, '\0');
    return start.find("solid") != std::string::npos &&
           (start.find("facet") != std::string::npos || bytes.size() < headerSize);
}

std::vector<Vec3> binaryCorners(std::string_view bytes) {
    if (bytes.size() < headerSize) {
        fail("the file is too short to be STL");
    }
    const std::size_t claimed = claimedTriangles(bytes);
    const std::size_t present = (bytes.size() - headerSize) / recordSize;
    if (claimed > present) {
        fail("the file is cut short or is not STL: it claims {} triangles and has room for {}",
             claimed, present);
    }
    std::vector<Vec3> corners;
    corners.reserve(3 * claimed);
    for (std::size_t i = 0; i < 3 * claimed; ++i) {
        Eigen::Vector3f corner;
        std::memcpy(corner.data(),
                    &bytes[headerSize + i / 3 * recordSize + (i % 3 + 1) * sizeof corner],
                    sizeof corner);
        if (!(corner.array().abs() <= static_cast<float>(maxCoordinate)).all()) {
            fail("triangle {} has a coordinate that is no number or too large", i / 3 + 1);
        }
        corners.emplace_back(corner.cast<double>());
    }
    return corners;
}

std::vector<Vec3> textCorners(const std::string& text) {
    Lines lines(text, false);
    std::vector<Vec3> corners;
    lines.withLineNumber([&] {
        std::string keyword;
        while (!lines.atEnd() || !(keyword == "endsolid" || keyword == "end")) {
            const std::string_view line = lines.take("'endsolid'");
            keyword = lowercase(line.substr(0, line.find_first_of(" \t")));
            if (keyword == "vertex") {
                corners.push_back(pointOn(line.substr(keyword.size())));
            }
            if (keyword.starts_with("end") && corners.size() % 3 != 0) {
                fail("a facet does not have three vertices");
            }
        }
    });
    return corners;
}

ReferenceMesh merged(const std::vector<Vec3>& corners) {
    std::vector<int> order(corners.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, [&](int a, int b) {
        return std::ranges::lexicographical_compare(corners[a], corners[b]);
    });
    ReferenceMesh mesh;
    mesh.triangles.resize(corners.size() / 3);
    for (const int corner : order) {
        if (mesh.positions.empty() || mesh.positions.back() != corners[corner]) {
            mesh.positions.push_back(corners[corner]);
        }
        mesh.triangles[corner / 3][corner % 3] = count(mesh.positions) - 1;
    }
    return mesh;
}

} // namespace

ReferenceMesh parseStl(std::string bytes) {
    return merged(isTextStl(bytes) ? textCorners(decodeText(std::move(bytes)))
                                   : binaryCorners(bytes));
}

} // namespace selvage
