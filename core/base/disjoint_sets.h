#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace selvage {

/// Union-find in which the smallest member stands for its set, so results do not depend on the
/// order of merging.
class DisjointSets {
public:
    explicit DisjointSets(int size) : parent_(size) {
        std::iota(parent_.begin(), parent_.end(), 0);
    }

    int find(int item) {
        while (parent_[item] != item) {
            item = parent_[item] = parent_[parent_[item]];
        }
        return item;
    }

    void merge(int a, int b) {
        a = find(a);
        b = find(b);
        parent_[std::max(a, b)] = std::min(a, b);
    }

private:
    std::vector<int> parent_;
};

} // namespace selvage
