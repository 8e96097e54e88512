#pragma once

#include "core/base/linear.h"

#include <utility>

namespace selvage {

/// Where in `bracket` a function with one peak there is largest, by golden sections.
template <class Function>
double peakWithin(const Function& function, Interval bracket, int steps = 24) {
    constexpr double golden = std::numbers::phi - 1;
    double inner = bracket.at(golden);
    double best = function(inner);
    for (int step = 0; step < steps; ++step) {
        const double trial = bracket.at(1 - golden);
        if (const double there = function(trial); there > best) {
            bracket.to = std::exchange(inner, trial);
            best = there;
        } else {
            bracket = {bracket.to, trial};
        }
    }
    return inner;
}

/// The last place from `bracket.from`, where `holds`, toward `bracket.to`, where it does not.
template <class Predicate>
double lastThatHolds(const Predicate& holds, Interval bracket, int steps = 40) {
    for (int step = 0; step < steps; ++step) {
        const double middle = bracket.at(0.5);
        (holds(middle) ? bracket.from : bracket.to) = middle;
    }
    return bracket.from;
}

/// The indices of up to `most` local maxima, the highest first.
inline std::vector<int> highestPeaks(std::span<const double> values, int most) {
    std::vector<int> peaks;
    for (int i = 0; i < count(values); ++i) {
        if ((i == 0 || values[i] > values[i - 1]) &&
            (i + 1 == count(values) || values[i] >= values[i + 1])) {
            peaks.push_back(i);
        }
    }
    std::ranges::stable_sort(peaks, std::greater(), [&](int i) { return values[i]; });
    peaks.resize(std::min(count(peaks), most));
    return peaks;
}

/// The largest value of a function and its parameter: at `samples`, then round the highest.
template <class Function>
std::pair<double, double> largestAlong(const Function& function, std::span<const double> samples,
                                       int peaks = 3) {
    std::vector<double> values(samples.size());
    std::ranges::transform(samples, values.begin(), function);
    std::pair best(values[0], samples[0]);
    for (const int i : highestPeaks(values, peaks)) {
        const double t = peakWithin(
            function, {samples[std::max(i - 1, 0)], samples[std::min(i + 1, count(samples) - 1)]});
        best = std::max({best, std::pair(values[i], samples[i]), std::pair(function(t), t)});
    }
    return best;
}

/// The stretches over which something holds, from ascending samples and bisection between them.
template <class Predicate>
std::vector<Interval> stretchesWhere(const Predicate& holds, std::span<const double> samples) {
    std::vector<Interval> stretches;
    bool held = false;
    for (int i = 0; i < count(samples); ++i) {
        const double t = samples[i];
        const bool holdsHere = holds(t);
        if (holdsHere && !held) {
            stretches.push_back({i == 0 ? t : lastThatHolds(holds, {t, samples[i - 1]}), t});
        } else if (held) {
            stretches.back().to = holdsHere ? t : lastThatHolds(holds, {samples[i - 1], t});
        }
        held = holdsHere;
    }
    return stretches;
}

} // namespace selvage
