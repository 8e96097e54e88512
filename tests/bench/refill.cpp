#include "core/base/parallel.h"
#include "core/io/import.h"
#include "tests/bench/bench.h"
#include "tests/support/fairness.h"
#include "tests/support/shared_files.h"

namespace selvage::bench {
namespace {

constexpr std::array<std::string_view, 5> usualParts{"hammer", "bearing", "linkrods", "headband",
                                                     "stub_axle"};

void printFairness(std::string_view title, std::span<const test::FilledVacancy> fills) {
    std::vector<double> peaks;
    std::vector<double> waves;
    JoinError worst;
    int fair = 0;
    for (const test::FilledVacancy& fill : fills) {
        peaks.push_back(fill.fairness.peak);
        waves.push_back(fill.fairness.waves);
        worst.include(fill.error);
        fair += fill.fairness.fair() ? 1 : 0;
    }
    std::ranges::sort(peaks);
    std::ranges::sort(waves);
    fmt::print("{:32} {:3} of {:3} fair; peak {:.2f}, at worst {:.2f}; waves {:.1f}; joins {:.0e} "
               "mm, {:.0e} deg, {:.0e} /mm\n",
               title, fair, fills.size(), peaks[peaks.size() / 2], peaks.back(),
               waves[waves.size() / 2], worst.gap, worst.angle, worst.curvature);
}

} // namespace

void refill(std::string_view filter) {
    if (!test::haveSharedFiles()) {
        return fmt::print("Skipped: ../shared is absent\n");
    }
    fmt::print("Every face whose joins are all tangent, deleted and refilled; peak and waves are "
               "medians. The case '.' takes all files\n");
    std::map<Continuity, std::vector<test::FilledVacancy>> all;
    for (const test::CadFile& file : test::cadFiles()) {
        const auto named = [&](std::string_view part) {
            return file.name.find(part) != std::string::npos;
        };
        if (filter.empty() ? std::ranges::none_of(usualParts, named) : !named(filter)) {
            continue;
        }
        const std::vector<test::Vacancy> vacancies =
            test::vacanciesIn(importFile(file.path()).document, std::numeric_limits<int>::max());
        for (const Continuity continuity : {Continuity::G2, Continuity::G1}) {
            std::vector<test::FilledVacancy> fills(vacancies.size());
            parallelFor(count(fills),
                        [&](int i) { fills[i] = test::fillVacancy(vacancies[i], continuity); });
            for (int i = 0; i < count(fills); ++i) {
                if (const auto& [refusal, fairness, error] = fills[i]; !fairness.fair()) {
                    fmt::print("  {}: {}\n", vacancies[i].name,
                               refusal.empty() ? fmt::format("peak {:.2f}, off {:.3f}",
                                                             fairness.peak, fairness.off)
                                               : refusal);
                }
            }
            if (!fills.empty()) {
                printFairness(fmt::format("{} {}", nameOf(continuity), file.name), fills);
                std::ranges::copy(fills, std::back_inserter(all[continuity]));
            }
        }
    }
    for (const auto& [continuity, fills] : all) {
        printFairness(fmt::format("{} in all", nameOf(continuity)), fills);
    }
}

} // namespace selvage::bench
