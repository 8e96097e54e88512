#pragma once

#include "core/base/stopwatch.h"

#include <algorithm>
#include <functional>
#include <string_view>
#include <vector>

namespace selvage::bench {

inline double secondsOf(const std::function<void()>& work) {
    Stopwatch stopwatch;
    work();
    return stopwatch.lap();
}

/// The median of what each trial returns. They take turns, so both meet the same machine.
inline std::pair<double, double> mediansInTurn(int rounds, const std::function<double()>& ours,
                                               const std::function<double()>& peer) {
    std::vector<double> first;
    std::vector<double> second;
    for (int round = 0; round < rounds; ++round) {
        first.push_back(ours());
        second.push_back(peer());
    }
    std::ranges::sort(first);
    std::ranges::sort(second);
    return {first[rounds / 2], second[rounds / 2]};
}

// Each prints one table. `filter` selects among its cases by name.
void evaluation(std::string_view filter);
void fill(std::string_view filter);
void frame(std::string_view filter);
void drag(std::string_view filter);
void scale(std::string_view filter);
void pull(std::string_view filter);
void fitting(std::string_view filter);
void refill(std::string_view filter);
void nearest(std::string_view filter);
void intersection(std::string_view filter);
void meshing(std::string_view filter);
void meshScaling(std::string_view filter);
void cadExport(std::string_view filter);

} // namespace selvage::bench
