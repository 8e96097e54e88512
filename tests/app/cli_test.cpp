// The command line as other programs see it: flags, keys and exit statuses.

#include "core/io/child_process.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"

#include <QImage>
#include <nlohmann/json.hpp>

namespace selvage::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

class Cli : public testing::Test {
protected:
    void SetUp() override { exportFile(documentOf(ring.patches), input); }

    static json run(std::vector<std::string> words, int status = 0,
                    const std::string& environment = "A=1") {
        words.insert(words.begin(),
                     {"-u", "DISPLAY", environment, (programFolder() / "selvage-cli").string()});
        words.emplace_back("--json");
        const ChildResult result =
            runChild("/usr/bin/env", words, std::chrono::minutes(5), Progress::unwatched());
        EXPECT_EQ(result.status, status) << result.output;
        return json::parse(result.output);
    }

    std::string file(const std::string& name) const { return (folder / name).string(); }
    static Vec3 vectorOf(const json& list) {
        return Vec3(list.get<std::array<double, 3>>().data());
    }

    ScratchFolder folder;
    Ring ring = randomRing(1, 5);
    std::string input = file("ring.selvage");
};

TEST_F(Cli, Info) {
    exportFile(documentOf({cylinder(2, 5)}), input);
    const json info = run({"info", input});
    EXPECT_EQ(info.at("faces"), 1);
    EXPECT_EQ(info.at("free_edges"), 2);
    EXPECT_NEAR(info.at("area"), 20 * pi, 1e-5);
    EXPECT_TRUE(isNear(vectorOf(info.at("bounds").at(0)), Vec3(-2, -2, 0), 1e-8));
    EXPECT_TRUE(isNear(vectorOf(info.at("bounds").at(1)), Vec3(2, 2, 5), 1e-8));
    EXPECT_EQ(info.at("objects"), json::parse(R"([{"name": "s1", "type": "surface"}])"));
}

TEST_F(Cli, Convert) {
    const json coarse = run({"convert", input, file("a.STL"), "--tolerance", "0.5"});
    EXPECT_EQ(coarse.at("faces"), 5);
    EXPECT_GT(coarse.at("open_edges"), 10);
    EXPECT_EQ(std::filesystem::file_size(file("a.STL")),
              84 + 50 * coarse.at("triangles").get<int>());
    for (const char* stage : {"read", "mesh", "write"}) {
        EXPECT_TRUE(coarse.at("seconds").at(stage).is_number());
    }
    EXPECT_GT(run({"convert", input, file("a.obj"), "--tolerance", "0.5", "--angle", "2"})
                  .at("triangles"),
              coarse.at("triangles"));
    EXPECT_FALSE(run({"convert", input, file("a.selvage")}).contains("triangles"));
}

TEST_F(Cli, StepAndIges) {
    const json filled =
        run({"fill", input, file("a.STP"), "--near", "0,0,0", "--tolerance", "1e-5"});
    EXPECT_EQ(filled.at("faces"), 6);
    EXPECT_EQ(filled.at("free_edges"), 5);
    EXPECT_EQ(filled.at("tolerance_met"), true);
    EXPECT_GT(filled.at("deviation").at("distance"), 0);
    EXPECT_LE(filled.at("deviation").at("distance"), 1e-5);
    EXPECT_LE(filled.at("joins").at("angle"), 0.01);
    EXPECT_LE(filled.at("degree"), 7);
    EXPECT_EQ(run({"check", file("a.STP"), "--continuity", "g1"}).at("free_edges"), 5);
    EXPECT_EQ(run({"info", file("a.STP")}).at("objects").back().at("name"), "fill");

    const json exact = run({"fill", input, file("a.igs"), "--near", "0,0,0", "--exact"});
    EXPECT_GT(exact.at("pieces").at("exact"), exact.at("pieces").at("approximated"));
    EXPECT_LE(exact.at("pieces").at("deviation"), 1e-10);
    EXPECT_EQ(exact.at("free_edges"), 5);
}

TEST_F(Cli, FillCheckAndProbe) {
    const json filled = run({"fill", input, file("g2.selvage"), "--near", "-1,-2,0"});
    EXPECT_EQ(filled.at("sides"), 5);
    for (const char* key : {"gap", "angle", "curvature"}) {
        EXPECT_LT(filled.at(key), 1e-8);
    }
    EXPECT_TRUE(filled.at("seconds").at("fill").is_number());
    const json check = run({"check", file("g2.selvage"), "--continuity", "g2"});
    EXPECT_EQ(check.at("passed"), true);
    EXPECT_EQ(check.at("free_edges"), 5);
    EXPECT_EQ(check.at("joins").size(), 10U);
    EXPECT_EQ(check.at("joins").at(0).at("faces"), json::array({"s1", "fill"}));

    run({"fill", input, file("g1.selvage"), "--near", "0,0,0", "--continuity", "g1"});
    run({"check", file("g1.selvage"), "--continuity", "g1"});
    EXPECT_EQ(run({"check", file("g1.selvage"), "--continuity", "g2"}, 1).at("passed"), false);

    const LocalShape known = ring.graph.at(ring.patches[0].evaluate({0.4, 0.5}).value.head<2>());
    const std::string points =
        folder.write("points.txt", pointWord(known.point + 3 * known.normal) + "\n").string();
    const json probe = run({"probe", file("g2.selvage"), "--points", points}).at("points").at(0);
    const LocalShape facing = vectorOf(probe.at("normal")).z() > 0 ? known : known.flipped();
    EXPECT_TRUE(isNear(vectorOf(probe.at("point")), known.point, 1e-8));
    EXPECT_TRUE(isNear(Vec2(probe.at("k1").get<double>(), probe.at("k2").get<double>()),
                       facing.principal(), 1e-10));
    EXPECT_NEAR(probe.at("distance"), 3, 1e-8);
    EXPECT_GT(run({"probe", file("g2.selvage"), "--points", points, "--object", "fill"})
                  .at("points")
                  .at(0)
                  .at("distance"),
              10);
}

TEST_F(Cli, RendersEachModeWithoutADisplay) {
    std::vector<QImage> images;
    for (const char* mode : {"shaded", "zebra", "highlight", "isophote", "gaussian", "mean"}) {
        run({"render", input, file("a.png"), "--mode", mode, "--size", "200x150", "--view", "top"});
        const QImage image(QString::fromStdString(file("a.png")));
        EXPECT_EQ(image.size(), QSize(200, 150));
        EXPECT_EQ(std::ranges::count(images, image), 0) << mode;
        images.push_back(image);
    }
}

TEST_F(Cli, SaysSoWithoutOpenGl41) {
    EXPECT_THAT(
        run({"render", input, file("a.png")}, 2, "MESA_GL_VERSION_OVERRIDE=3.3").at("error"),
        HasSubstr("OpenGL 4.1"));
}

TEST_F(Cli, Run) {
    const std::string script =
        folder.write("make.slv", "import ring.selvage\nfill 0,0,0 name=cap\n").string();
    EXPECT_EQ(run({"run", script, "--save", file("made.selvage")}).at("faces"), 6);
    EXPECT_EQ(run({"info", file("made.selvage")}).at("objects").back(),
              json::parse(R"({"name": "cap", "type": "fill"})"));
}

TEST_F(Cli, BadInputGivesStatus2AndLeavesTheOutput) {
    const std::string output = folder.write("kept.stl", "old").string();
    const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
        {{"convert", file("absent.step"), output}, "absent.step"},
        {{"convert", input, output, "--tolerance", "1e-12"}, "too fine"},
        {{"convert", input, file("a.dwg")}, "does not write"},
        {{"convert", input, output, "--exact"}, "only STEP and IGES"},
        {{"convert", input, file("a.step"), "--tolerance", "0"}, "at least"},
        {{"fill", input, output}, "--near"},
        {{"fill", input, output, "--near", "1,2"}, "not a point"},
        {{"check", input, "--continuity", "g7"}, "g7"},
        {{"render", input, file("a.png"), "--size", "0x9"}, "each side"},
        {{"frobnicate"}, "frobnicate"},
        {{"run", folder.write("bad.slv", "\nfly\n").string(), "--save", output}, "line 2"}};
    for (const auto& [words, cause] : cases) {
        EXPECT_THAT(run(words, 2).at("error"), HasSubstr(cause));
    }
    EXPECT_EQ(readBytes(output), "old");
}

TEST_F(Cli, RendersFromASavedView) {
    const std::string script =
        folder.write("ball.slv", "sphere ball 0,0,0 10\nview Near 0,0,0 80 parallel=yes").string();
    run({"render", script, file("a.png"), "--mode", "mean", "--size", "800x200", "--view", "Near"});
    const QImage image(QString::fromStdString(file("a.png")));
    int covered = 0;
    for (int y = 0; y < image.height(); ++y) {
        covered += image.pixelColor(400, y).value() > 120 ? 1 : 0;
    }
    EXPECT_NEAR(covered, 100, 4); // The view is 40 mm high.
    run({"render", script, file("a.png"), "--view", "TOP"});
    EXPECT_THAT(run({"render", script, file("a.png"), "--view", "far"}, 2).dump(),
                HasSubstr("no view 'far'"));
}

} // namespace
} // namespace selvage::test
