#include "tests/support/random_commands.h"

#include <gmock/gmock.h>

namespace selvage::test {
namespace {

TEST(RandomCommands, LeaveAValidModelThatUndoRestores) {
    std::set<std::string> kinds;
    for (unsigned seed = 1; seed <= 5; ++seed) {
        Monkeying result = monkeyWith(seed, 100);
        EXPECT_EQ(result.fault, "");
        EXPECT_GT(result.accepted, 25);
        kinds.merge(result.kinds);
    }
    EXPECT_GT(kinds.size(), commands().size() / 2);
}

} // namespace
} // namespace selvage::test
