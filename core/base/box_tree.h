#pragma once

#include "core/base/linear.h"

#include <functional>
#include <vector>

namespace selvage {

/// A bounding-box hierarchy over items known by their index.
class BoxTree {
public:
    BoxTree() = default;
    explicit BoxTree(const std::vector<Box3>& boxes);

    Box3 bounds() const { return nodes_.empty() ? Box3() : nodes_.front().box; }

    /// The items whose boxes meet `box`, in ascending order.
    std::vector<int> overlapping(const Box3& box) const;

    /// The same for any test that a box passes if one within it does.
    std::vector<int> passing(const std::function<bool(const Box3&)>& test) const;

    /// Branch and bound. `lowerBound` gives the least cost possible within a box; `visit` examines
    /// an item and returns the least cost found so far.
    void minimise(const std::function<double(const Box3&)>& lowerBound,
                  const std::function<double(int)>& visit) const;

private:
    /// The first child of an inner node follows it directly.
    struct Node {
        Box3 box;
        int item = -1;
        int secondChild = -1;
    };
    using Items = std::vector<int>::iterator;

    int build(const std::vector<Box3>& boxes, Items first, Items last);

    std::vector<Node> nodes_;
};

} // namespace selvage
