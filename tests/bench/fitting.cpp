#include "core/command/editor.h"
#include "tests/bench/bench.h"
#include "tests/support/editing.h"

namespace selvage::bench {
namespace {

Editor scanOf(int points, const test::ScratchFolder& folder) {
    test::Random random(7);
    std::string text;
    for (int i = 0; i < points; ++i) {
        const Vec2 at = random.within({Vec2(0, 0), Vec2(100, 80)});
        text += fmt::format("{} {} {}\n", at.x(), at.y(),
                            8 * std::sin(at.x() / 17) * std::cos(at.y() / 23) +
                                random.between(-0.05, 0.05));
    }
    Editor editor;
    editor.open(folder.write("scan.xyz", text));
    return editor;
}

void printFit(const std::string& file, const std::string& line) {
    Editor editor;
    editor.open(test::shared("files/" + file));
    const auto largest =
        *std::ranges::max_element(editor.document().entries(), {}, [](const auto& item) {
            return item.second->controlPoints().size();
        });
    Report report;
    const double seconds = secondsOf([&] {
        report =
            editor.execute(fmt::format(fmt::runtime(line), asWord(largest.second->object.name)));
    });
    fmt::print("{:30} {:6} {:5.1f} s ", file, largest.second->controlPoints().size(), seconds);
    for (const Figure& figure : report.figures) {
        fmt::print(" {} {:.3g}", figure.name, figure.value);
    }
    fmt::print("\n");
}

} // namespace

void fitting(std::string_view /*filter*/) {
    const test::ScratchFolder folder;
    Editor small = scanOf(10000, folder);
    Editor large = scanOf(100000, folder);
    const auto fit = [](Editor& editor) {
        return secondsOf([&] { editor.preview("fit-surface s scan counts=16"); });
    };
    const auto [many, few] =
        mediansInTurn(5, [&] { return fit(large); }, [&] { return fit(small); });
    fmt::print("A 16x16 net on 100,000 scattered points: {:.0f} ms, {:.1f} times the {:.0f} ms of "
               "10,000\n",
               1e3 * many, many / few, 1e3 * few);
    if (!test::haveSharedFiles()) {
        return;
    }
    fmt::print("Fits to real files, with the old count of control points\n");
    for (const char* file :
         {"airfoil_e387_selig.dat", "airfoil_s1223_selig.dat", "airfoil_clarky_lednicer.dat"}) {
        printFit(file, "fit-curve c {} count=9");
        printFit(file, "fit-curve c {} count=13");
    }
    printFit("surface_points_small.xyz", "fit-surface s {}");
    for (const char* file : {"fitted_surface_freecad.step", "wind_blade_rhino7.stp"}) {
        printFit(file, "rebuild r {} counts=12");
        printFit(file, "rebuild r {} counts=24");
    }
}

} // namespace selvage::bench
