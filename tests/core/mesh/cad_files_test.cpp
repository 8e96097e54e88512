// Real files from many systems, against Open CASCADE's reading of them.

#include "core/analysis/joins.h"
#include "core/analysis/measures.h"
#include "core/io/import.h"
#include "tests/support/mesh_checks.h"
#include "tests/support/peer.h"
#include "tests/support/shared_files.h"

#include <gtest/gtest.h>

namespace selvage::test {

void PrintTo(const CadFile& file, std::ostream* out) {
    *out << file.name;
}

namespace {

class RealFile : public testing::TestWithParam<CadFile> {};

TEST_P(RealFile, MeshesWithinTolerance) {
    const CadFile& file = GetParam();
    const Import import = importFile(file.path());
    const Model model = import.document.faces().model;
    const double tolerance = 1e-4 * file.diagonal;
    const Mesh mesh = meshModel(model, {.distance = tolerance});
    const DistanceToMesh distance(mesh);
    double worst = 0, worstLess = 0;
    Vec3 at = Vec3::Zero();
    for (const PeerSample& sample : peerSamples(peerRead(file.path()), 20000)) {
        double d = distance(sample.point);
        worst = std::max(worst, d);
        if (d - 2 * sample.gap > worstLess) {
            worstLess = d - 2 * sample.gap;
            at = sample.point;
        }
    }
    double gap = 0;
    for (auto& j : measureJoins(model)) {
        gap = std::max(gap, j.error.gap);
    }
    int nonman = 0;
    for (auto& e : model.edges()) {
        nonman += e.uses.size() > 2;
    }
    std::cout << fmt::format(
        "ROW {:30} f {}/{} prob {} free {}/{} nm {} area {:.5f} mesh {:.4f} dev {:.2f} {:.2f} gap "
        "{:.2f} at {:.5g},{:.5g},{:.5g}",
        file.name, model.faces().size(), file.faces, import.problems.size(), model.freeEdgeCount(),
        file.freeEdges, nonman, totalArea(model) / file.area, areaOf(mesh) / file.area,
        worst / tolerance, worstLess / tolerance, gap / tolerance, at.x(), at.y(), at.z());
    for (double s : {1., 10., 100., 0.1}) {
        const Mesh m = meshModel(model, {.distance = s * tolerance});
        auto a = faultsByIndex(m), b = faultsInFloat(m);
        if (model.freeEdgeCount()) {
            a.openEdges = b.openEdges = 0;
        }
        if (a != MeshFaults() || b != MeshFaults()) {
            std::cout << fmt::format(" [x{} {},{},{},{}|{},{},{},{}]", s, a.openEdges,
                                     a.overusedEdges, a.zeroAreas, a.duplicates, b.openEdges,
                                     b.overusedEdges, b.zeroAreas, b.duplicates);
        }
    }
    std::cout << std::endl;
}

INSTANTIATE_TEST_SUITE_P(Shared, RealFile, testing::ValuesIn(cadFiles()), [](const auto& info) {
    std::string name = info.param.name;
    std::ranges::replace(name, '.', '_');
    return name;
});
GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(RealFile);

} // namespace
} // namespace selvage::test
