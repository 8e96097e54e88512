// Real files from many systems, against Open CASCADE's reading of them.

#include "core/analysis/joins.h"
#include "core/analysis/measures.h"
#include "core/io/import.h"
#include "core/shape/nearest_point.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"
#include "tests/support/peer.h"
#include "tests/support/shared_files.h"

#include <gmock/gmock.h>

namespace selvage::test {

void PrintTo(const CadFile& file, std::ostream* out) {
    *out << file.name;
}

namespace {

class RealFile : public testing::TestWithParam<CadFile> {};

TEST_P(RealFile, IsReadWholeAndMeshedWithinTolerance) {
    const CadFile& file = GetParam();
    const Import import = importFile(file.path());
    const Model model = import.document.faces().model;
    EXPECT_THAT(import.problems, testing::IsEmpty());
    EXPECT_EQ(count(model.faces()), file.faces);
    EXPECT_LE(model.freeEdgeCount(), file.freeEdges);
    EXPECT_NEAR(totalArea(model) / file.area, 1, 0.005);

    const double tolerance = 1e-4 * file.diagonal;
    const Mesh mesh = meshModel(model, {.distance = tolerance});
    EXPECT_NEAR(areaOf(mesh) / file.area, 1, 0.005);
    const DistanceToMesh distance(mesh);
    double worst = 0;
    Vec3 worstAt = Vec3::Zero();
    const NearestPointFinder finder(model.faces());
    std::vector<double> gaps(model.faces().size());
    for (const Join& join : measureJoins(model)) {
        for (const int face : join.faces) {
            gaps[face] = std::max(gaps[face], join.error.gap);
        }
    }
    for (const PeerSample& sample : peerSamples(peerRead(file.path()), 20'000)) {
        const double away = distance(sample.point);
        if (away <= tolerance) {
            continue;
        }
        // A face may be farther by as much as the file lets it miss its neighbours.
        if (const double beyondGap = away - gaps[finder.nearest(sample.point).face];
            beyondGap > worst) {
            worst = beyondGap;
            worstAt = sample.point;
        }
    }
    EXPECT_LE(worst / tolerance, 1) << "at " << worstAt.transpose();

    for (const double factor : {0.1, 1.0, 10.0, 100.0}) {
        const Mesh other = meshModel(model, {.distance = factor * tolerance});
        const MeshFaults allowed{
            .openEdges = model.freeEdgeCount() == 0 ? 0 : static_cast<int>(other.openEdgeCount())};
        EXPECT_EQ(faultsByIndex(other), allowed) << factor;
        EXPECT_EQ(faultsInFloat(other), allowed) << factor;
    }
}

TEST(RealFiles, LooseFacesOfASolidAreSewnShut) {
    REQUIRE_SHARED_FILES();
    for (const std::string name : {"hammer_euclid.iges", "impeller_solidworks.igs",
                                   "cube_bounded_ideas.igs", "pipe_open_patches.step"}) {
        EXPECT_EQ(importFile(shared("files/" + name)).document.faces().model.freeEdgeCount(), 0)
            << name;
    }
}

TEST(RealFiles, IgesWithoutAGlobalSectionIsRefusedByName) {
    REQUIRE_SHARED_FILES();
    EXPECT_THAT([] { importFile(shared("files/teapot_nonconforming.igs")); },
                failsWith("Global section"));
}

INSTANTIATE_TEST_SUITE_P(Shared, RealFile, testing::ValuesIn(cadFiles()), [](const auto& info) {
    std::string name = info.param.name;
    std::ranges::replace(name, '.', '_');
    return name;
});
GTEST_ALLOW_UNINSTANTIATED_PARAMETERIZED_TEST(RealFile);

} // namespace
} // namespace selvage::test
