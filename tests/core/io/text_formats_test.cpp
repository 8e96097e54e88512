#include "core/analysis/measures.h"
#include "core/io/import.h"
#include "core/io/native_format.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"
#include "tests/support/peer.h"

#include <BRepPrimAPI_MakeCylinder.hxx>

namespace selvage::test {
namespace {

constexpr std::string_view patchList =
    "2\n1 1\n0 0 0\n0 1.5 0\n2 0 0\n2 1.5 0\n1 1\n2 0 0\n2 1.5 0\n4 0 0\n4 1.5 0\n";

constexpr std::string_view trimmedObj = R"(g lid
v 0 0 0
v 10 0 0
v 0 20 0
v 10 20 0
vp 0.25 0.25
vp 0.75 0.25
vp 0.25 0.75
cstype bspline
deg 1
curv2 -3 -2 -1 -3
parm u 0 0 1 2 3 3
end
cstype bezier
deg 1 1
surf 0.0 1.0 0.0 1.0 \
  1 2 3 4
parm u 0 1
parm v 0 1
hole 0 3 1
end
)";

constexpr std::string_view textStl =
    "solid t\nfacet normal 0 0 1\nouter loop\nvertex 0 0 0\nvertex 1.5 0 0\nvertex 0 1 "
    "0\nendloop\nendfacet\nendsolid t\n";
constexpr std::string_view textPly =
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float "
    "z\n"
    "element face 1\nproperty list uchar int vertex_indices\nend_header\n0 0 0\n1.5 0 0\n1 1 0\n0 "
    "1 0\n4 0 1 2 3\n";

std::string replacedAll(std::string text, std::string_view from, std::string_view to) {
    for (std::size_t at = text.find(from); at != std::string::npos;
         at = text.find(from, at + to.size())) {
        text.replace(at, from.size(), to);
    }
    return text;
}

std::string inUtf16(std::string_view ascii, bool bigEndian) {
    std::string wide;
    for (const char c : ascii) {
        wide += bigEndian ? std::string{'\0', c} : std::string{c, '\0'};
    }
    return wide;
}

class Reading : public testing::Test {
protected:
    Import read(const std::string& extension, std::string_view bytes) const {
        return importFile(folder.write("mod\u00E8le 1" + extension, bytes));
    }

    std::string cadText(const std::string& extension) const {
        peerWrite(BRepPrimAPI_MakeCylinder(1.5, 4).Shape(), folder / ("source" + extension));
        return readBytes(folder / ("source" + extension));
    }

    std::vector<std::pair<std::string, std::string>> samples() const {
        return {{".bpt", std::string(patchList)},
                {".obj", std::string(trimmedObj)},
                {".stl", std::string(textStl)},
                {".ply", std::string(textPly)},
                {".STEP", cadText(".step")},
                {".igs", cadText(".igs")},
                {".selvage", documentText(documentOf({cylinder(1.5, 4)}))}};
    }

    ScratchFolder folder;
};

TEST_F(Reading, EveryFormatReadsTheSameHoweverItWasSaved) {
    for (const auto& [extension, text] : samples()) {
        const std::string expected = documentText(read(extension, text).document);
        std::vector<std::string> variants{"\xEF\xBB\xBF" + text,
                                          "\xFF\xFE" + inUtf16(text, false),
                                          inUtf16(text, true),
                                          replacedAll(text, "\n", "\r\n"),
                                          replacedAll(text, "\n", "\r"),
                                          "\n" + replacedAll(text, "\n", " \n\n"),
                                          text.substr(0, text.size() - 1)};
        if (extension != ".igs" && extension != ".STEP" && extension != ".selvage") {
            variants.push_back(replacedAll(text, " ", "\t"));
        }
        if (extension != ".igs" && extension != ".selvage") {
            variants.push_back(replacedAll(text, "1.5", "0.15D+01"));
        }
        for (int i = 0; i < count(variants); ++i) {
            EXPECT_EQ(documentText(read(extension, variants[i]).document), expected)
                << extension << " variant " << i;
        }
    }
}

TEST_F(Reading, ABadFileIsNamedWithItsCauseAndTheDocumentStays) {
    Editor editor = editorOf({sphere(1)});
    const std::string before = documentText(editor.document());
    const auto expectRefused = [&](const Path& path, const std::string& cause) {
        EXPECT_THAT([&] { editor.open(path); }, failsWith(path.string(), cause));
        EXPECT_EQ(documentText(editor.document()), before);
    };
    for (const auto& [extension, text] : samples()) {
        SCOPED_TRACE(extension);
        expectRefused(folder / ("absent" + extension), "no such file");
        expectRefused(folder.write("empty" + extension, ""), "empty");
        expectRefused(folder.write("half" + extension,
                                   text.substr(0, text.rfind('\n', text.size() * 9 / 10) + 1)),
                      "cut short");
        expectRefused(folder.write("letter" + extension, "Dear reader,\nthis is a letter.\n"), "");
        expectRefused(
            folder.write("image" + extension, std::string("\x89PNG\r\n\x1a\n\0\0\0\rIHDR", 16)),
            "");
    }
    expectRefused(folder.write("model.dwg", "x"), "does not read .dwg");
    expectRefused(folder / "", "folder");
}

TEST_F(Reading, APatchListIsSewn) {
    const Model model = read(".bpt", patchList).document.faces().model;
    EXPECT_EQ(model.freeEdgeCount(), 6);
    EXPECT_NEAR(totalArea(model), 6, 1e-12);
    EXPECT_NEAR(
        totalArea(
            read(".bpt", replacedAll(std::string(patchList), ".", ",")).document.faces().model),
        6, 1e-12);
}

TEST_F(Reading, NewellsPatchListIndexesItsPoints) {
    std::string text = "1\n16,15,14,13,12,11,10,9,8,7,6,5,4,3,2,1\n16\n";
    for (int k = 0; k < 16; ++k) {
        text += fmt::format("{},{},0.0\n", k / 4, 2 * (k % 4));
    }
    const Document document = read("", text).document;
    EXPECT_EQ(document.at(1).object.controlPoints()[0], Vec3(3, 6, 0));
    EXPECT_NEAR(totalArea(document.faces().model), 18, 1e-12);
    EXPECT_THAT([&] { read(".bpt", replacedAll(text, "16,15", "17,15")); }, failsWith("point 17"));
}

TEST_F(Reading, AbsurdCountsAndUnclearLinesAreRefused) {
    EXPECT_THAT([&] { read(".bpt", "2000000000\n3 3\n"); },
                failsWith("line 1", "claims 2000000000"));
    EXPECT_THAT([&] { read(".bpt", "1\n99999 3\n"); }, failsWith("line 2", "degree"));
    EXPECT_THAT([&] { read(".bpt", "1\n1 1\n0,5,1,5,2\n"); },
                failsWith("line 3", "expected 3 numbers"));
    EXPECT_THAT([&] { read(".bpt", fmt::format("{}1 1\n", patchList)); },
                failsWith("line 12", "follows the last"));
    EXPECT_THAT([&] { read(".stl", fmt::format("{:80}\xff\xff\xff\x7f", "")); },
                failsWith("claims 2147483647"));
    EXPECT_THAT(
        [&] { read(".ply", replacedAll(std::string(textPly), "vertex 4", "vertex 2000000000")); },
        failsWith("cut short"));
    EXPECT_THAT([&] { read(".obj", "v 0 0 0\nf 1 2 3\n"); }, failsWith("line 2", "vertex 2"));
}

TEST_F(Reading, ObjSurfacesKeepTheirTrimsAndDirections) {
    const Document document = read(".obj", trimmedObj).document;
    EXPECT_NEAR(totalArea(document.faces().model), 200 - 25, 1e-10);
    EXPECT_TRUE(isNear(document.at(document.named("lid.1")).face->shapeAt({1, 0}).point,
                       Vec3(10, 0, 0), 1e-14));
    EXPECT_NEAR(totalArea(read(".obj", replacedAll(std::string(trimmedObj), "hole", "trim"))
                              .document.faces()
                              .model),
                25, 1e-10);
}

TEST_F(Reading, ObjCurvesAreRationalAndWhatCannotBeReadIsReported) {
    const Import import = read(".obj", "v 1 0 0 1\nv 1 1 0 1\nv 0 1 0 2\ncstype rat bspline\ndeg "
                                       "2\ncurv 0 0.5 1 2 3\nparm u 0 0 0 1 1 1\nend\n"
                                       "cstype taylor\ncurv 0 1 1 2 3\nparm u 0 1\nend\n");
    const NurbsCurve3& arc = *std::get<CurvePtr>(import.document.at(1).object.definition);
    EXPECT_TRUE(isNear(arc.evaluate(arc.domain().to).value, Vec3(0.6, 0.8, 0), 1e-15));
    EXPECT_THAT(import.problems, testing::ElementsAre(testing::AllOf(
                                     testing::HasSubstr("line 10"), testing::HasSubstr("taylor"))));
}

TEST_F(Reading, RealMeshesBecomeReferences) {
    REQUIRE_SHARED_FILES();
    const auto meshIn = [](const std::string& name) {
        return std::get<ReferenceMeshPtr>(
            importFile(shared("files/" + name)).document.at(1).object.definition);
    };
    EXPECT_EQ(count(meshIn("mesh_cow_ascii.ply")->triangles), 5804);
    EXPECT_EQ(count(meshIn("mesh_sphere_binary.stl")->triangles), 2400);
    EXPECT_EQ(count(meshIn("mesh_sphere_binary.stl")->positions), 2400 / 2 + 2);
    EXPECT_GT(count(meshIn("mesh_duck.obj")->triangles), 100);
}

} // namespace
} // namespace selvage::test
