#include "tests/support/refill.h"

#include "core/io/import.h"
#include "tests/bench/bench.h"
#include "tests/support/shared_files.h"

namespace selvage::bench {

void refill(std::string_view filter) {
    if (!test::haveSharedFiles()) {
        return fmt::print("Skipped: ../shared is absent\n");
    }
    fmt::print("Each face with a smooth join, deleted and refilled. Without a case: the mouse "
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
        const Document document = importFile(file.path(), {}, Progress::unwatched()).document;
        const test::SmoothEdges smooth = test::smoothEdgesOf(document);
        const std::vector<ObjectId> faces = test::smoothlyJoinedFaces(document, smooth);
        int succeeded = 0;
        for (const ObjectId id : faces) {
            Document copy = document;
            const test::Refill result = test::refill(copy, id, smooth);
            const std::string& face = document.at(id).object.name;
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
