#include "core/fit/texture_atlas.h"

#include "core/base/parallel.h"
#include "core/fit/mips.h"

namespace selvage {
namespace {

struct Chart {
    int part;
    std::vector<int> triangles; ///< Of the part.
    Patch3 patch;
    std::vector<Vec2> flat;
    Box2 box;
};

Patch3 patchOf(const Patch3& whole, std::span<const int> indices) {
    std::vector<Triangle> triangles;
    for (const int i : indices) {
        triangles.push_back(whole.triangles[i]);
    }
    return Patch3::of(whole.points, triangles);
}

/// Angles say nothing of area, which a nearly closed piece would spread very unevenly.
bool keepsAreas(const Patch3& patch, std::span<const Vec2> flat) {
    double lost = 0;
    double total = 0;
    for (const auto& [a, b, c] : patch.triangles) {
        const double area = patch.areaVector({a, b, c}).norm();
        lost += std::abs(area - cross(flat[b] - flat[a], flat[c] - flat[a]) / 2);
        total += area;
    }
    return lost < 0.5 * total;
}

std::vector<Chart> chartsOf(const Mesh& mesh, int index) {
    Patch3 whole{{}, mesh.parts[index].triangles};
    for (const int position : mesh.parts[index].positions) {
        whole.points.push_back(mesh.positions[position]);
    }
    std::vector<Chart> charts;
    for (const std::vector<int>& piece : piecesOf(whole.triangles)) {
        const Patch3 patch = patchOf(whole, piece);
        if (auto flat = flattened(patch);
            flat && distortionOf(patch, *flat) < 2.5 && keepsAreas(patch, *flat)) {
            charts.push_back({index, piece, patch, std::move(*flat)});
            continue;
        }
        // What faces one side of a cube projects onto that without turning over.
        std::vector<int> sides;
        for (const Triangle& triangle : patch.triangles) {
            Eigen::Index axis = 0;
            patch.areaVector(triangle).cwiseAbs().maxCoeff(&axis);
            sides.push_back(static_cast<int>(2 * axis) +
                            (patch.areaVector(triangle)[axis] < 0 ? 1 : 0));
        }
        for (const std::vector<int>& facet : piecesOf(patch.triangles, sides)) {
            Chart& chart = charts.emplace_back(Chart{index, {}, patchOf(patch, facet)});
            std::ranges::transform(facet, std::back_inserter(chart.triangles),
                                   [&](int i) { return piece[i]; });
            const int side = sides[facet[0]];
            for (const Vec3& point : chart.patch.points) {
                chart.flat.emplace_back((side % 2 == 0 ? 1 : -1) * point[(side / 2 + 1) % 3],
                                        point[(side / 2 + 2) % 3]);
            }
            chart.flat = leastDistorted(chart.patch, chart.flat);
        }
    }
    return charts;
}

} // namespace

std::vector<PartTexture> textureAtlas(const Mesh& mesh, Progress& progress) {
    std::vector<std::vector<Chart>> ofParts(mesh.parts.size());
    progress.begin(count(ofParts));
    parallelFor(count(ofParts), [&](int part) {
        ofParts[part] = chartsOf(mesh, part);
        progress.step();
    });
    std::vector<Chart> charts;
    std::vector<PartTexture> texture;
    double area = 0;
    for (int part = 0; part < count(ofParts); ++part) {
        texture.emplace_back(mesh.parts[part].triangles.size());
        for (Chart& chart : ofParts[part]) {
            std::ranges::for_each(chart.flat, [&](const Vec2& uv) { chart.box.extend(uv); });
            area += chart.box.volume();
            charts.push_back(std::move(chart));
        }
    }
    // On shelves, the tallest first.
    std::ranges::stable_sort(charts, std::greater(),
                             [](const Chart& chart) { return chart.box.sizes().y(); });
    const double margin = 0.004 * std::sqrt(area);
    Vec2 cursor = Vec2::Constant(margin);
    Vec2 extent = Vec2::Constant(1e-300);
    std::vector<Vec2> shifts;
    for (const Chart& chart : charts) {
        if (cursor.x() > margin && cursor.x() + chart.box.sizes().x() > 1.15 * std::sqrt(area)) {
            cursor = {margin, extent.y()};
        }
        shifts.emplace_back(cursor - chart.box.min());
        extent = extent.cwiseMax(cursor + chart.box.sizes() + Vec2::Constant(margin));
        cursor.x() += chart.box.sizes().x() + margin;
    }
    for (int i = 0; i < count(charts); ++i) {
        const Chart& chart = charts[i];
        for (int corner = 0; corner < 3 * count(chart.triangles); ++corner) {
            texture[chart.part][chart.triangles[corner / 3]][corner % 3] =
                ((chart.flat[chart.patch.triangles[corner / 3][corner % 3]] + shifts[i]) /
                 extent.maxCoeff())
                    .cast<float>();
        }
    }
    return texture;
}

} // namespace selvage
