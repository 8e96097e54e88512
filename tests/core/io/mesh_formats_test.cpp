// Each format is read back by Assimp, which shares no code with our writers.

#include "core/io/import.h"
#include "core/io/mesh_bodies.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"

#include <assimp/Importer.hpp>
#include <assimp/postprocess.h>
#include <assimp/scene.h>
#include <zip.h>

namespace selvage::test {
namespace {

struct Format {
    std::string extension;
    bool text;
    bool normals;
    bool names;
    bool colours;
};

Vec3 toVec(const aiVector3D& v) {
    return {v.x, v.y, v.z};
}

class MeshFormat : public testing::TestWithParam<Format> {
protected:
    void SetUp() override {
        editor.execute("rename s1 " + asWord(name));
        editor.execute("colour ff0000 " + asWord(name));
        report = exportFile(editor.document(), path, {.tolerance = 0.005, .text = GetParam().text});
    }

    const std::string name = "b\u00E4ll<&\">";
    const Vec3 centre{10, 20, 30};
    ScratchFolder folder;
    Path path = folder / ("ball" + GetParam().extension);
    Editor editor = editorOf({sphere(5, centre)});
    ExportReport report;
};

TEST_P(MeshFormat, HoldsTheBall) {
    Assimp::Importer importer;
    const aiScene* scene = importer.ReadFile(path.string(), aiProcess_ValidateDataStructure);
    ASSERT_NE(scene, nullptr) << importer.GetErrorString();
    ASSERT_EQ(scene->mNumMeshes, 1U);
    const aiMesh& mesh = *scene->mMeshes[0];
    EXPECT_EQ(mesh.mNumFaces, report.triangles);
    const bool gltf = GetParam().extension == ".glb";
    const auto direction = [&](const aiVector3D& v) {
        return gltf ? Vec3(v.x, -v.z, v.y) : toVec(v);
    };
    const auto place = [&](unsigned i) -> Vec3 {
        return (gltf ? 1000 : 1) * direction(mesh.mVertices[i]) - centre;
    };
    double volume = 0;
    for (const aiFace& face : std::span(mesh.mFaces, mesh.mNumFaces)) {
        volume +=
            place(face.mIndices[0]).dot(place(face.mIndices[1]).cross(place(face.mIndices[2]))) / 6;
    }
    EXPECT_NEAR(volume, 4 * pi * 125 / 3, 4 * pi * 25 * 0.005);
    for (unsigned i = 0; i < mesh.mNumVertices; ++i) {
        ASSERT_NEAR(place(i).norm(), 5, 1e-5);
        ASSERT_TRUE(!GetParam().normals || isNear(direction(mesh.mNormals[i]), place(i) / 5, 1e-5));
    }
    aiColor3D colour;
    scene->mMaterials[mesh.mMaterialIndex]->Get(AI_MATKEY_COLOR_DIFFUSE, colour);
    EXPECT_EQ(colour == aiColor3D(1, 0, 0), GetParam().colours);
    EXPECT_EQ(scene->mRootNode->FindNode(name.c_str()) != nullptr, GetParam().names);
}

TEST_P(MeshFormat, IsTheSameEachTime) {
    const std::string first = readBytes(path);
    exportFile(editor.document(), path, {.tolerance = 0.005, .text = GetParam().text});
    EXPECT_TRUE(readBytes(path) == first);
}

INSTANTIATE_TEST_SUITE_P(All, MeshFormat,
                         testing::Values(Format{".stl", false, false, false, false},
                                         Format{".stl", true, false, true, false},
                                         Format{".obj", true, true, true, false},
                                         Format{".ply", false, true, false, false},
                                         Format{".ply", true, true, false, false},
                                         Format{".3mf", false, false, false, true},
                                         Format{".glb", false, true, true, true}));

// Assimp passes over the names in 3MF, so this looks into the package.
TEST(MeshFormats, ThreeMfStatesItsUnitAndEscapesNames) {
    const ScratchFolder folder;
    Editor editor = editorOf({sphere(1)});
    editor.execute("rename s1 " + asWord("a<b>&\"c"));
    exportFile(editor.document(), folder / "a.3mf");
    const std::unique_ptr<zip_t, decltype(&zip_discard)> package(
        zip_open((folder / "a.3mf").c_str(), ZIP_RDONLY, nullptr), zip_discard);
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> model(
        zip_fopen(package.get(), "3D/3dmodel.model", 0), zip_fclose);
    std::string start(1000, ' ');
    zip_fread(model.get(), start.data(), start.size());
    EXPECT_THAT(start, testing::HasSubstr("unit=\"millimeter\""));
    EXPECT_THAT(start, testing::HasSubstr("name=\"a&lt;b&gt;&amp;&quot;c\""));
}

TEST(MeshFormats, OurOwnReadersGetTheSameTriangles) {
    const ScratchFolder folder;
    for (const char* name : {"a.stl", "a.ply", "a.obj"}) {
        for (const bool text : {false, true}) {
            const ExportReport report = exportFile(documentOf({torus(3, 1)}), folder / name,
                                                   {.tolerance = 0.05, .text = text});
            const auto mesh = std::get<ReferenceMeshPtr>(
                importFile(folder / name).document.at(1).object.definition);
            EXPECT_EQ(mesh->triangles.size(), report.triangles);
            EXPECT_EQ(2 * mesh->positions.size(), mesh->triangles.size())
                << "Euler's formula for a torus";
        }
    }
}

TEST(MeshExport, LoosePointsMakeNoEmptyBody) {
    Document document;
    const std::vector<Vec3> corners{Vec3::Zero(), Vec3::UnitX(), Vec3::UnitY()};
    document.add({.name = "scan",
                  .definition = std::make_shared<const ReferenceMesh>(ReferenceMesh{corners})});
    document.add(
        {.name = "facet",
         .definition = std::make_shared<const ReferenceMesh>(ReferenceMesh{corners, {{0, 1, 2}}})});
    const LabelledMesh labelled = meshDocument(document, {}, Progress::unwatched());
    ASSERT_EQ(labelled.bodies.size(), 1);
    EXPECT_EQ(labelled.bodies[0].name, "facet");
}

} // namespace
} // namespace selvage::test
