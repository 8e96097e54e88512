#include "core/base/box_tree.h"

#include <numeric>
#include <queue>

namespace selvage {

BoxTree::BoxTree(const std::vector<Box3>& boxes) {
    std::vector<int> items(boxes.size());
    std::iota(items.begin(), items.end(), 0);
    nodes_.reserve(2 * items.size());
    if (!items.empty()) {
        build(boxes, items.begin(), items.end());
    }
}

int BoxTree::build(const std::vector<Box3>& boxes, Items first, Items last) {
    const int index = count(nodes_);
    Box3 box;
    std::for_each(first, last, [&](int item) { box.extend(boxes[item]); });
    nodes_.push_back({.box = box});
    if (last - first == 1) {
        nodes_[index].item = *first;
        return index;
    }
    int axis = 0;
    box.sizes().maxCoeff(&axis);
    const auto middle = first + (last - first) / 2;
    std::nth_element(first, middle, last, [&](int a, int b) {
        return boxes[a].center()[axis] < boxes[b].center()[axis];
    });
    build(boxes, first, middle);
    const int second = build(boxes, middle, last);
    nodes_[index].secondChild = second;
    return index;
}

std::vector<int> BoxTree::overlapping(const Box3& box) const {
    return passing([&](const Box3& own) { return own.intersects(box); });
}

std::vector<int> BoxTree::passing(const std::function<bool(const Box3&)>& test) const {
    std::vector<int> found;
    std::vector<int> pending(nodes_.empty() ? 0 : 1, 0);
    while (!pending.empty()) {
        const int index = pending.back();
        pending.pop_back();
        const Node& node = nodes_[index];
        if (!test(node.box)) {
            continue;
        }
        if (node.item >= 0) {
            found.push_back(node.item);
        } else {
            pending.insert(pending.end(), {index + 1, node.secondChild});
        }
    }
    std::ranges::sort(found);
    return found;
}

void BoxTree::minimise(const std::function<double(const Box3&)>& lowerBound,
                       const std::function<double(int)>& visit) const {
    using Entry = std::pair<double, int>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> pending;
    const auto push = [&](int index) { pending.emplace(lowerBound(nodes_[index].box), index); };
    if (!nodes_.empty()) {
        push(0);
    }
    double best = infinity;
    while (!pending.empty() && pending.top().first < best) {
        const int index = pending.top().second;
        pending.pop();
        if (nodes_[index].item >= 0) {
            best = visit(nodes_[index].item);
        } else {
            push(index + 1);
            push(nodes_[index].secondChild);
        }
    }
}

} // namespace selvage
