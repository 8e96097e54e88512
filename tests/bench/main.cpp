#include "tests/bench/bench.h"

#include <fmt/core.h>

int main(int argc, char** argv) try {
    using namespace selvage::bench;
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    const std::vector<std::string_view> words(argv + 1, argv + argc);
    const std::vector<std::pair<std::string_view, void (*)(std::string_view)>> benchmarks{
        {"evaluation", evaluation}, {"fill", fill},
        {"frame", frame},           {"drag", drag},
        {"scale", scale},           {"refill", refill},
        {"fitting", fitting},       {"pull", pull},
        {"meshing", meshing},       {"mesh-scaling", meshScaling},
        {"nearest", nearest},       {"intersection", intersection},
        {"export", cadExport}};
    bool found = false;
    for (const auto& [name, run] : benchmarks) {
        if (!words.empty() && words[0] != name) {
            continue;
        }
        fmt::print("\n== {} ==\n", name);
        run(words.size() > 1 ? words[1] : "");
        found = true;
    }
    if (!found) {
        fmt::print(stderr, "Usage: selvage-bench [NAME [CASE]], where NAME is one of\n");
        for (const auto& benchmark : benchmarks) {
            fmt::print(stderr, "  {}\n", benchmark.first);
        }
    }
    return found ? 0 : 2;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 1;
}
