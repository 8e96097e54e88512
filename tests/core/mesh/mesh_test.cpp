#include "core/io/import.h"
#include "core/mesh/tessellation.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"

#include <tbb/task_arena.h>

namespace selvage::test {
namespace {

Model modelOf(const std::vector<NurbsSurface>& surfaces) {
    return documentOf(surfaces).faces().model;
}

/// Calls `visit(part, a, b, c)` with each rotation of each triangle.
template <class Visit>
void forEachCorner(const Mesh& mesh, const Visit& visit) {
    for (const MeshPart& part : mesh.parts) {
        for (const Triangle& triangle : part.triangles) {
            for (int i = 0; i < 3; ++i) {
                visit(part, triangle[i], triangle[(i + 1) % 3], triangle[(i + 2) % 3]);
            }
        }
    }
}

TEST(Mesh, RandomSheetsAreWithinToleranceAndAreDiscs) {
    Random random(15);
    for (int trial = 0; trial < 40; ++trial) {
        SCOPED_TRACE(trial);
        const Basis u = randomBasis(random, random.integer(1, 6));
        const Basis v = randomBasis(random, random.integer(1, 6));
        const Model model = modelOf({wavySheet(random, u, v, trial % 2 == 0)});
        const double tolerance = std::pow(10, random.between(-2, 0));
        const Mesh mesh = meshModel(model, {.distance = tolerance});
        EXPECT_LE(deviationOf(model, mesh), tolerance);
        const auto open = static_cast<int>(mesh.openEdgeCount());
        EXPECT_EQ(faultsInFloat(mesh), (MeshFaults{.openEdges = open}));
        const auto triangles = static_cast<int>(mesh.triangleCount());
        EXPECT_EQ(count(mesh.positions) - (3 * triangles + open) / 2 + triangles, 1);
    }
}

TEST(Mesh, ClosedSurfacesStayClosedAtAnyTolerance) {
    for (const Model& model :
         {modelOf({sphere(10)}), modelOf({torus(30, 10)}), modelOf({torus(100, 0.3)})}) {
        for (const double tolerance : {1e3, 10.0, 1.0, 0.1, 0.004}) {
            const Mesh mesh = meshModel(model, {.distance = tolerance});
            EXPECT_EQ(faultsInFloat(mesh), MeshFaults()) << tolerance;
            EXPECT_TRUE(tolerance > 0.1 || volumeOf(mesh) > 0) << tolerance;
            EXPECT_LE(deviationOf(model, mesh), tolerance);
        }
    }
}

TEST(Mesh, UsesFewTriangles) {
    // Equilateral triangles that just meet the tolerance t cover a sphere with 4.84 r / t of them.
    EXPECT_LT(meshModel(modelOf({sphere(10)}), {.distance = 0.001}).triangleCount(),
              2 * 4.84 * 10 / 0.001);
    // A cylinder needs pi sqrt(r / 2 t) strips, however long it is.
    EXPECT_LT(meshModel(modelOf({cylinder(10, 500)}), {.distance = 0.01}).triangleCount(),
              1.25 * 2 * pi * std::sqrt(10 / 0.02));
}

TEST(Mesh, KeepsToTheAngleAndTheLongestEdge) {
    const Model model = modelOf({torus(30, 10)});
    forEachCorner(meshModel(model, {.distance = 5, .angle = 8}), [](const MeshPart& part, int a,
                                                                    int b, int) {
        ASSERT_LE(
            degrees(angleBetween(part.normals[a].cast<double>(), part.normals[b].cast<double>())),
            8.05);
    });
    const Mesh mesh = meshModel(modelOf({cylinder(10, 100)}), {.distance = 1, .longestEdge = 3});
    forEachCorner(mesh, [&](const MeshPart& part, int a, int b, int) {
        ASSERT_LE((mesh.positions[part.positions[a]] - mesh.positions[part.positions[b]]).norm(),
                  3);
    });
}

TEST(Mesh, WellShapedTrianglesHaveNoSmallAngles) {
    Editor editor = editorOf({cylinder(5, 100)});
    editor.execute("fill 0,0,-1 g0");
    editor.execute("fill 0,0,101 g1");
    for (const Model& model :
         {editor.document().faces().model, modelOf({torus(30, 3)}), modelOf({sphere(4)})}) {
        const Mesh mesh = meshModel(model, {.distance = 0.02, .wellShaped = true});
        EXPECT_EQ(faultsInFloat(mesh), MeshFaults());
        EXPECT_LE(deviationOf(model, mesh), 0.02);
        std::vector<double> angles;
        forEachCorner(mesh, [&](const MeshPart& part, int a, int b, int c) {
            const Vec3& corner = mesh.positions[part.positions[a]];
            angles.push_back(degrees(angleBetween(mesh.positions[part.positions[b]] - corner,
                                                  mesh.positions[part.positions[c]] - corner)));
        });
        std::ranges::sort(angles);
        EXPECT_GT(angles[0], 10);
        EXPECT_GT(angles[angles.size() / 300], 20);
    }
}

TEST(Mesh, IsTheSameOnAnyNumberOfThreads) {
    Editor editor = editorOf(randomRing(3, 8).patches);
    editor.execute("fill 0,0,0");
    const auto meshOn = [&](int threads) {
        return tbb::task_arena(threads).execute(
            [&] { return meshModel(editor.document().faces().model, {.distance = 0.005}); });
    };
    const Mesh one = meshOn(1);
    const Mesh many = meshOn(tbb::task_arena::automatic);
    EXPECT_TRUE(one.positions == many.positions);
    EXPECT_TRUE(trianglesOf(one) == trianglesOf(many));
}

TEST(Mesh, RefusesWhatCannotBeDone) {
    const Model model = modelOf({sphere(100)});
    EXPECT_THAT([&] { meshModel(model, {.distance = 1e-12}); }, failsWith("too fine"));
    EXPECT_THAT([&] { meshModel(model, {.distance = 1e-6}); }, failsWith("triangles", "limit"));
    EXPECT_THAT([&] { meshModel(model, {.distance = 1, .longestEdge = 1e-3}); },
                failsWith("triangles", "limit"));
    EXPECT_THAT([&] { meshModel(model, {.distance = 0}); }, failsWith("positive"));
    EXPECT_THAT([&] { meshModel(model, {.distance = 1, .angle = -3}); }, failsWith("angle"));
    Progress cancelled;
    cancelled.cancel();
    EXPECT_THROW(meshModel(model, {}, cancelled), Cancelled);
}

TEST(Tessellation, AnUpdateRemeshesOnlyWhatChanged) {
    Editor editor = editorOf(randomRing(4, 8).patches);
    const Tessellation before =
        Tessellation({.distance = 0.1})
            .updated(editor.document().faces().model, Progress::unwatched());
    editor.execute("move-points 0,0,20 s1[4,2]");
    const Tessellation after =
        before.updated(editor.document().faces().model, Progress::unwatched());
    EXPECT_GT(after.face(0)->triangles.size(), before.face(0)->triangles.size());
    EXPECT_EQ(after.face(4), before.face(4));
}

} // namespace
} // namespace selvage::test
