#include "core/base/level_lines.h"

#include <map>

namespace selvage {

std::vector<GridLine>
zeroLines(std::span<const double> xs, std::span<const double> ys, std::span<const double> values,
          const std::function<Vec2(const Segment2& between, Interval values)>& crossing) {
    using Link = std::pair<int, int>; // Its negative node, then its positive one.
    const int columns = count(ys);
    std::map<Link, Link> next; // Lines run with the negative side on their left.
    std::map<Link, bool> entered;
    for (int node = 0; node + columns + 1 < count(values); ++node) {
        if (node % columns == columns - 1) {
            continue;
        }
        const std::array corners{node, node + columns, node + columns + 1, node + 1};
        const auto negative = [&](int k) { return values[corners[k % 4]] < 0; };
        for (int k = 0; k < 4; ++k) {
            if (!negative(k) || negative(k + 1)) {
                continue;
            }
            int exit = k + 1;
            while (!negative(exit + 1)) {
                ++exit;
            }
            const Link to(corners[(exit + 1) % 4], corners[exit % 4]);
            next[{corners[k], corners[(k + 1) % 4]}] = to;
            entered[to] = true;
        }
    }
    const auto place = [&](int node) { return Vec2(xs[node / columns], ys[node % columns]); };
    std::vector<GridLine> lines;
    const auto follow = [&](Link link) {
        GridLine& line = lines.emplace_back();
        while (true) {
            line.push_back(crossing({place(link.first), place(link.second)},
                                    {values[link.first], values[link.second]}));
            const auto step = next.extract(link);
            if (step.empty()) {
                return;
            }
            link = step.mapped();
        }
    };
    for (const auto& [link, to] : std::map(next)) {
        if (!entered.contains(link)) {
            follow(link);
        }
    }
    while (!next.empty()) {
        follow(next.begin()->first);
    }
    return lines;
}

} // namespace selvage
