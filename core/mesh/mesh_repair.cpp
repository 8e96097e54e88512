#include "core/mesh/mesh_repair.h"

#include "core/base/parallel.h"
#include "core/mesh/tessellation.h"

namespace selvage {
namespace {

/// A directed edge of a part's triangle.
struct EdgeUse {
    std::uint64_t positions; ///< The same for all uses that coincide in space.
    int part;
    int from;
    int to;

    auto operator<=>(const EdgeUse&) const = default;
};

/// The uses that could coincide with another: between shared positions, or at a seam or pole.
std::vector<EdgeUse> suspectUses(const MeshPart& part, int index, const FaceBorder& border,
                                 int sharedCount) {
    std::vector<int> shared(part.positions.begin(), part.positions.begin() + count(border));
    std::ranges::sort(shared);
    const bool hasSeam = std::ranges::adjacent_find(shared) != shared.end();
    std::vector<EdgeUse> uses;
    for (const Triangle& triangle : part.triangles) {
        for (int i = 0; i < 3; ++i) {
            const int from = triangle[i];
            const int to = triangle[(i + 1) % 3];
            const auto [low, high] = std::minmax(part.positions[from], part.positions[to]);
            if ((hasSeam ? low : high) < sharedCount) {
                uses.push_back(
                    {static_cast<std::uint64_t>(low) << 32U | static_cast<unsigned>(high), index,
                     from, to});
            }
        }
    }
    return uses;
}

void halveEdge(Mesh& mesh, const EdgeUse& use, const Face& face, const FaceMesh& source) {
    MeshPart& part = mesh.parts[use.part];
    const LocalShape middle = face.shapeAt((source.uvs[use.from] + source.uvs[use.to]) / 2);
    const int added = count(part.positions);
    part.positions.push_back(count(mesh.positions));
    part.normals.emplace_back(middle.normal.cast<float>());
    mesh.positions.push_back(middle.point);
    for (int i = count(part.triangles) - 1; i >= 0; --i) {
        Triangle half = part.triangles[i];
        if (std::ranges::count(half, use.from) + std::ranges::count(half, use.to) < 2) {
            continue;
        }
        std::ranges::replace(half, use.from, added);
        std::ranges::replace(part.triangles[i], use.to, added);
        part.triangles.push_back(half);
    }
}

} // namespace

void separateCoincidentEdges(Mesh& mesh, const Tessellation& tessellation, int sharedCount) {
    std::vector<std::vector<EdgeUse>> perPart(mesh.parts.size());
    parallelFor(count(perPart), [&](int i) {
        perPart[i] = suspectUses(mesh.parts[i], i, tessellation.face(i)->border, sharedCount);
    });
    std::vector<EdgeUse> uses;
    for (const std::vector<EdgeUse>& some : perPart) {
        uses.insert(uses.end(), some.begin(), some.end());
    }
    std::ranges::sort(uses, std::less());
    for (auto first = uses.begin(); first != uses.end();) {
        const auto last = std::find_if(first, uses.end(), [&](const EdgeUse& use) {
            return use.positions != first->positions;
        });
        for (auto use = first; use != last && last - first > 2; ++use) {
            const EdgeUse twin{use->positions, use->part, use->to, use->from};
            if (use->from < use->to && std::find(first, last, twin) != last) {
                halveEdge(mesh, *use, *tessellation.model().faces()[use->part],
                          *tessellation.face(use->part));
            }
        }
        first = last;
    }
}

} // namespace selvage
