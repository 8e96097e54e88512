#include "tests/support/refill.h"

#include "tests/bench/bench.h"
#include "tests/support/shared_files.h"

namespace selvage::bench {

void refill(std::string_view filter) {
    if (!test::haveSharedFiles()) {
        return fmt::print("Skipped: ../shared is absent\n");
    }
    fmt::print("Each smoothly joined face deleted and refilled with G2. Without a case: the mouse "
               "cover, the headband and the hulls\n");
    int all = 0;
    int good = 0;
    for (const test::CadFile& file : test::cadFiles()) {
        const auto named = [&](std::string_view part) {
            return file.name.find(part) != std::string::npos;
        };
        if (filter.empty() ? !named("mouse") && !named("headband") && !named("hull")
                           : !named(filter)) {
            continue;
        }
        Editor editor;
        editor.open(file.path());
        const std::vector<std::string> faces = test::smoothlyJoinedFaces(editor.document());
        int succeeded = 0;
        for (const std::string& face : faces) {
            Editor copy = editor;
            const test::Refill result = test::refill(copy, face);
            if (result.succeeded()) {
                ++succeeded;
            } else if (!result.refusal.empty()) {
                fmt::print("  {}: refused: {}\n", face, result.refusal);
            } else {
                fmt::print("  {}: {}{:.1e} mm, {:.1e} deg, {:.1e} /mm\n", face,
                           result.folded ? "FOLDED, " : "", result.error.gap, result.error.angle,
                           result.error.curvature);
            }
        }
        fmt::print("{:32} {} of {}\n", file.name, succeeded, faces.size());
        all += count(faces);
        good += succeeded;
    }
    fmt::print("Unfolded and exact: {} of {}\n", good, all);
}

} // namespace selvage::bench
