#include "core/io/native_format.h"
#include "core/io/text_input.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

constexpr std::string_view unitSquare = "patch a 2 2 0,0,0 0,1,0 1,0,0 1,1,0";

TEST(Words, AnyTextSurvivesQuoting) {
    for (const std::string text :
         {"plain", "two words", "a=b", "#1", R"(say "hi")", R"(C:\dir \)", "\u00E9t\u00E9", ""}) {
        const std::vector<Word> words =
            splitWords("first " + asWord(text) + " key=" + asWord(text) + " # comment");
        ASSERT_EQ(count(words), 3) << text;
        EXPECT_EQ(words[1].text, text);
        EXPECT_EQ(words[1].key, "");
        EXPECT_EQ(words[2].text, text);
        EXPECT_EQ(words[2].key, "key");
    }
}

TEST(Commands, ABadLineNamesItsFaultAndChangesNothing) {
    Editor editor;
    editor.execute(unitSquare);
    const std::string before = documentText(editor.document());
    const std::vector<std::pair<std::string, std::string>> cases{
        {"implode a", "no command 'implode'"},
        {"delete a b", "no object named 'b'"},
        {"delete", "'objects' is missing"},
        {"rename a b c", "too many"},
        {"rename a \"b", "not closed"},
        {"rename a \"\"", "not empty"},
        {"fill 0,0", "not a point"},
        {"fill 0,0,0 g3", "no continuity"},
        {"fill 0,0,0 colour=red", "no argument named"},
        {"move-points 0,0,1 a[2,0]", "not from 0 to 1"},
        {"move-points 0,0,1 a[1]", "two indices"},
        {"move-points 0,0,nan a[1,1]", "not a number"},
        {"move-points 0,0,1e13 a[1,1]", "beyond"},
        {"continuity a g1", "not a fill"},
        {"colour red a", "no colour"},
        {"save", "no file yet"},
        {"save a.stl", "use 'export'"},
        {std::string(unitSquare), "is taken"},
        {"patch b 2 2 0,0,0", "2 by 2"},
        {"sew -1", "negative"},
        {"patch b 2 2 0,0,0 0,1,0 1,0,0 1,1,0 weights=1,1,0,1", "positive"},
        {"patch b 2 2 0,0,0 0,1,0 1,0,0 1,1,0 knots-u=0,1,0,1", "decrease"}};
    for (const std::pair<std::string, std::string>& bad : cases) {
        EXPECT_THAT([&] { editor.execute(bad.first); }, failsWith(bad.second)) << bad.first;
        EXPECT_EQ(documentText(editor.document()), before);
    }
    EXPECT_EQ(editor.history().undoTitle(), "Patch");
}

TEST(Commands, PatchTakesDegreesKnotsAndWeights) {
    Editor editor;
    editor.execute("patch arc 3 2 1,0,0 1,0,1 1,1,0 1,1,1 0,1,0 0,1,1 knots-u=2,2,2,4,4,4 "
                   "weights=1,1,1,1,2,2");
    EXPECT_TRUE(
        isNear(faceNamed(editor, "arc").shapeAt({3, 0.5}).point, Vec3(0.6, 0.8, 0.5), 1e-15));
    editor.execute("patch bent 3 2 0,0,0 0,1,0 1,0,1 1,1,1 2,0,0 2,1,0 degree-u=1");
    EXPECT_TRUE(isNear(faceNamed(editor, "bent").shapeAt({0.5, 0}).point, Vec3(1, 0, 1), 1e-15));
}

TEST(Scripts, AFailingLineIsNamedAndUndoesTheWholeScript) {
    const ScratchFolder folder;
    const Path script =
        folder.write("bad.slv", fmt::format("# start\n{}\n\ndelete b\n", unitSquare));
    Editor editor;
    EXPECT_THAT([&] { editor.runScriptFile(script, Editor::Writing::Allowed); },
                failsWith("bad.slv", "line 4", "'b'"));
    EXPECT_TRUE(editor.document().entries().empty());
}

TEST(Scripts, WriteBesideThemselvesWhenRunAndNeverWhenOpened) {
    const ScratchFolder folder;
    const Path script = folder.write("write.slv", fmt::format("{}\nexport out.stl\n", unitSquare));
    Editor editor;
    EXPECT_THAT([&] { editor.open(script); }, failsWith("may not write"));
    EXPECT_FALSE(std::filesystem::exists(folder / "out.stl"));
    editor.runScriptFile(script, Editor::Writing::Allowed);
    EXPECT_EQ(std::filesystem::file_size(folder / "out.stl"), 84 + 2 * 50);
}

TEST(Scripts, EveryExampleRunsAndItsFillsAreExact) {
    int fills = 0;
    for (const auto& file : std::filesystem::directory_iterator(inSource("resources/examples"))) {
        Editor editor;
        EXPECT_THAT(editor.open(file.path()).warnings, testing::IsEmpty()) << file.path();
        for (const auto& [id, entry] : editor.document().entries()) {
            if (entry->object.type() != "fill") {
                continue;
            }
            EXPECT_LT(worstJoinOf(editor, entry->object.name).gap, 1e-8) << file.path();
            ++fills;
        }
    }
    EXPECT_GT(fills, 0);
}

TEST(Commands, TheReferencePageIsCurrent) {
    EXPECT_EQ(readText(inSource("docs/commands.md")), commandReference())
        << "Run: build/bin/selvage-cli commands > docs/commands.md";
}

} // namespace
} // namespace selvage::test
