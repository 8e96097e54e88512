#include "core/analysis/measures.h"
#include "core/document/needs.h"
#include "core/io/import.h"
#include "core/io/native_format.h"
#include "tests/support/editing.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"

#include <ostream>

namespace selvage::test {
namespace {

std::string replaced(std::string text, std::string_view from, std::string_view to) {
    return text.replace(text.find(from), from.size(), to);
}

TEST(NativeFormat, RestoresEveryDoubleExactly) {
    Random random(13);
    const Basis u = randomBasis(random, 3);
    const NurbsSurface sheet = wavySheet(random, u, randomBasis(random, 2), true);
    std::vector<Vec3> points = sheet.control().points;
    points[0] = {5e-324, 0.1 + 0.2, -1e12 / 3};
    const NurbsSurface surface = sheet.withPoints(points);
    const Document reopened = parseDocument(documentText(documentOf({surface})));
    const NurbsSurface& restored = *reopened.at(1).object.nurbs();
    EXPECT_EQ(restored.control(), surface.control());
    EXPECT_EQ(restored.basis(U), surface.basis(U));
    EXPECT_EQ(restored.basis(V), surface.basis(V));
}

TEST(NativeFormat, AReopenedFillIsTheSameSurface) {
    const ScratchFolder folder;
    Editor editor = editorOf(randomRing(2, 4).patches);
    editor.execute("fill 0,0,0");
    editor.execute("move-points 1,0,7 s1[4,1]");
    exportFile(editor.document(), folder / "ring.SELVAGE");
    Editor reopened;
    reopened.open(folder / "ring.SELVAGE");
    EXPECT_EQ(documentText(reopened.document()), documentText(editor.document()));
    for (const double u : subdivided({-40, 40}, 8)) {
        EXPECT_EQ(faceNamed(reopened, "fill").shapeAt({u, u / 3}).point,
                  faceNamed(editor, "fill").shapeAt({u, u / 3}).point);
    }
}

// The files in tests/data were saved by past releases, and must never be edited.
TEST(NativeFormat, OpensVersion1) {
    Editor editor;
    editor.open(inSource("tests/data/version-1.selvage"));
    const Document& document = editor.document();
    std::vector<std::string> listing;
    for (const auto& [id, entry] : document.entries()) {
        listing.push_back(fmt::format("{} {}", entry->object.type(), entry->object.name));
    }
    EXPECT_THAT(listing, testing::ElementsAre("surface tube", "fill flat end", "fill dome",
                                              "curve guide.1", "mesh extras"));
    EXPECT_EQ(document.at(document.named("tube")).object.colour, (Colour{0xc0, 0x80, 0x40}));
    EXPECT_EQ(document.faces().model.freeEdgeCount(), 0);
    EXPECT_NEAR(totalArea(Model({document.at(document.named("tube")).face,
                                 document.at(document.named("flat end")).face})),
                700 * pi, 0.01);
    EXPECT_LT(worstJoinOf(editor, "dome").curvature, 1e-8);
}

TEST(NativeFormat, OpensVersionTwo) {
    Editor editor;
    editor.open(inSource("tests/data/version-2.selvage"));
    for (const auto& [id, entry] : editor.document().entries()) {
        EXPECT_EQ(entry->error, "") << entry->object.name;
    }
    const auto areaOfFace = [&](const char* name) {
        return totalArea(Model({entryNamed(editor, name).face}));
    };
    EXPECT_EQ(editor.document().entries().size(), 13);
    EXPECT_TRUE(entryNamed(editor, "ring").object.hidden);
    EXPECT_NEAR(areaOfFace("plate"), 6400 - 400 * pi, 0.05);
    EXPECT_NEAR(areaOfFace("ball"), 2 * pi * 10 * 14, 0.05);
    EXPECT_LT(worstJoinOf(editor, "dome").angle, 1e-6);
    EXPECT_EQ(entryNamed(editor, "dome").widths, std::vector{5.0});
    EXPECT_GT(roughBounds(faceNamed(editor, "dome")).max().z(), 0.5);
    EXPECT_LT(worstJoinOf(editor, "wing").curvature, 1e-8);
    EXPECT_LT(worstJoinOf(editor, "tail").angle, 1e-6);
    EXPECT_NEAR(roughBounds(faceNamed(editor, "copy")).min().z(), 50, 1e-9);
}

TEST(NativeFormat, OpensEachRecipeOfVersionTwo) {
    Editor editor;
    EXPECT_THAT(editor.open(inSource("tests/data/version-2-recipes.selvage")).warnings,
                testing::IsEmpty());
    EXPECT_THAT(unmetConstraints(editor.document()), testing::IsEmpty());
    EXPECT_NEAR(figureOf(editor, "measure vault", "area"), 90 * 100 * std::asin(0.6), 0.1);
    EXPECT_NEAR(figureOf(editor, "measure ring", "area"), 4 * pi * pi * 100, 1e-3);
    EXPECT_NEAR(figureOf(editor, "measure tile2", "area"), 800, 1e-6);
    EXPECT_NEAR(faceNamed(editor, "sheet").shapeAt({0.5, 0.5}).point.z(), 8, 1e-7);
    expectExact(worstJoinOf(editor, "boss"), Continuity::G1);
    EXPECT_EQ(std::get<Fill>(entryNamed(editor, "lid").object.definition).centre, Vec3(0, 0, 2));
    EXPECT_TRUE(entryNamed(editor, "cup").object.locked);
}

TEST(NativeFormat, OpensVersionThree) {
    Editor editor;
    EXPECT_THAT(editor.open(inSource("tests/data/version-3.selvage")).warnings, testing::IsEmpty());
    EXPECT_EQ(entryNamed(editor, "own").object.edition(), Edition::First);
    EXPECT_EQ(entryNamed(editor, "floor").object.edition(), Edition::Second);
    EXPECT_EQ(inputsOf(entryNamed(editor, "foot").object).size(), 2);
    EXPECT_EQ(entryNamed(editor, "foot").handles.back(), Vec3(200, -8, -2));
    EXPECT_LT(figureOf(editor, "measure foot", "guide_distance"), 0.01);
}

TEST(NativeFormat, SaysWhatIsWrongWithAFile) {
    const std::string good = documentText(documentOf({cylinder(1, 2)}));
    const std::vector<std::pair<std::string, std::string>> cases{
        {good.substr(0, good.size() / 2), "cut short"},
        {"solid cube", "not a Selvage document"},
        {R"({"a": 1})", "not a Selvage document"},
        {replaced(good, fmt::format("\"version\": {}", formatVersion), "\"version\": 99"),
         "newer Selvage"},
        {replaced(good, "\"objects\"", "objects"), "line 4"},
        {replaced(good, "\"loops\"", "\"hoops\""), "\"loops\" is missing"},
        {replaced(good, "\"degree\": 2", "\"degree\": 2e9"), "\"degree\" is"},
        {replaced(good, "\"degree\": 2", "\"degree\": 3"), "control points"},
        {replaced(good, "\"flipped\": false", "\"flipped\": []"), "wrong type"},
        {replaced(good, "\"surface\",", "\"blob\","), "'blob' is unknown"}};
    for (const std::pair<std::string, std::string>& bad : cases) {
        EXPECT_THAT([&] { parseDocument(bad.first); }, failsWith(bad.second));
    }
}

TEST(Files, AFailedWriteLeavesTheOldFileAndNoOther) {
    const ScratchFolder folder;
    const Path path = folder.write("kept.selvage", "old");
    const auto failHalfway = [](std::ostream& out) {
        out << "new" << std::flush;
        fail("interrupted");
    };
    EXPECT_THAT([&] { writeAtomically(path, failHalfway); }, failsWith("interrupted"));
    EXPECT_THAT(
        [&] { writeAtomically(path, [](std::ostream& out) { out.setstate(std::ios::badbit); }); },
        failsWith("cannot write"));
    EXPECT_EQ(readBytes(path), "old");
    EXPECT_EQ(std::distance(std::filesystem::directory_iterator(path.parent_path()), {}), 1);
    EXPECT_THAT([&] { exportFile({}, folder / "absent/a.selvage"); },
                failsWith("a.selvage", "no such file or directory"));
}

} // namespace
} // namespace selvage::test
