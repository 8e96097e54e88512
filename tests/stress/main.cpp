#include "core/base/text.h"
#include "tests/support/random_commands.h"

/// Usage: selvage-stress [FIRST_SEED [LAST_SEED]]. Each seed is 100 commands; a single one is
/// printed as it runs.
int main(int argc, char** argv) try {
    using namespace selvage;
    std::setvbuf(stdout, nullptr, _IOLBF, 0);
    const std::vector<std::string_view> words(argv + 1, argv + argc);
    const int first = words.empty() ? 1 : parseInteger(words.front());
    const int last = words.empty() ? 100 : parseInteger(words.back());
    std::set<std::string> kinds;
    int accepted = 0;
    int faults = 0;
    for (int seed = first; seed <= last; ++seed) {
        fmt::print("Seed {}\n", seed);
        test::Monkeying result = test::monkeyWith(seed, 100, [&](const std::string& line) {
            fmt::print("{}", first == last ? line + "\n" : "");
        });
        accepted += result.accepted;
        kinds.merge(result.kinds);
        faults += result.fault.empty() ? 0 : 1;
        fmt::print("{}", result.fault.empty() ? "" : result.fault + "\n");
    }
    fmt::print("{} commands, of which {} were accepted, of {} kinds; {} faults\n",
               100 * (last - first + 1), accepted, kinds.size(), faults);
    return faults == 0 ? 0 : 1;
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr);
    return 2;
}
