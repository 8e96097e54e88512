#include "core/shape/rejoining.h"

#include <map>
#include <optional>

namespace selvage {
namespace {

/// A place at which an edge is split, with its parameter in each use.
struct Station {
    Vec3 point = Vec3::Zero();
    double along = 0; ///< From 0 to 1 in the first use.
    std::vector<std::optional<double>> parameters;
};

/// The stations of one edge in order, its ends included, and the edges between them.
struct SplitEdge {
    std::vector<Station> stations;
    EdgeId firstId = noEdge;
};

/// Which of its edge's uses a trim of a part of `owner` is from.
int useIndexOf(const Model& whole, const Edge& edge, int owner, const Trim& trim) {
    const auto isSource = [&](TrimRef use) {
        const Trim& source = whole.trim(use);
        return use.face == owner && source.curve == trim.curve &&
               source.range.clamp(trim.range.at(0.5)) == trim.range.at(0.5) &&
               source.reversed == trim.reversed;
    };
    return static_cast<int>(std::ranges::find_if(edge.uses, isSource) - edge.uses.begin());
}

/// Orders the cuts, each known in one use, and takes those of different uses at one place as one.
std::vector<Station> mergedCuts(std::vector<Station> cuts, double reach) {
    std::ranges::sort(cuts, {}, &Station::along);
    std::vector<Station> merged;
    for (const Station& cut : cuts) {
        const auto use =
            std::ranges::find_if(cut.parameters, [](auto t) { return t.has_value(); }) -
            cut.parameters.begin();
        if (!merged.empty() && !merged.back().parameters[use] &&
            (merged.back().point - cut.point).norm() <= reach) {
            merged.back().parameters[use] = cut.parameters[use];
        } else {
            merged.push_back(cut);
        }
    }
    return merged;
}

/// Gives each station a parameter in one use, strictly in order even across a gap.
void completeUse(std::vector<Station>& stations, int use, const SampledPath& path) {
    for (int i = 1; i + 1 < count(stations); ++i) {
        if (stations[i].parameters[use]) {
            continue;
        }
        int next = i + 1;
        while (!stations[next].parameters[use]) {
            ++next;
        }
        const Interval room{*stations[i - 1].parameters[use], *stations[next].parameters[use]};
        const double share = room.fraction(path.nearest(stations[i].point));
        stations[i].parameters[use] =
            room.at(share > 1e-9 && share < 1 - 1e-9 ? share : std::clamp(share, 1e-4, 1 - 1e-4));
    }
}

std::vector<Station> stationsOf(const Model& whole, const Edge& edge, std::vector<Station> cuts) {
    std::vector<SampledPath> paths;
    Station start;
    Station end;
    for (const TrimRef use : edge.uses) {
        paths.emplace_back(whole.path(use));
        start.parameters.emplace_back(whole.rangeAlongEdge(use).from);
        end.parameters.emplace_back(whole.rangeAlongEdge(use).to);
    }
    for (Station& cut : cuts) {
        cut.along =
            whole.rangeAlongEdge(edge.uses[0])
                .fraction(cut.parameters[0] ? *cut.parameters[0] : paths[0].nearest(cut.point));
    }
    std::vector<Station> stations = mergedCuts(std::move(cuts), 1e-7 * paths[0].length());
    stations.insert(stations.begin(), start);
    stations.push_back(end);
    for (int use = 0; use < count(paths); ++use) {
        completeUse(stations, use, paths[use]);
    }
    return stations;
}

/// The stretches between stations that make up a trim, in its direction.
Loop stretchesOf(const Trim& trim, const SplitEdge& split, int use) {
    Loop stretches;
    for (int i = 0; i + 1 < count(split.stations); ++i) {
        const Interval range{*split.stations[i].parameters[use],
                             *split.stations[i + 1].parameters[use]};
        if (trim.range.clamp(range.at(0.5)) == range.at(0.5)) {
            stretches.push_back({trim.curve, trim.reversed ? range.reversed() : range,
                                 split.firstId + i, trim.reversed});
        }
    }
    if (trim.reversed) {
        std::ranges::reverse(stretches);
    }
    return stretches;
}

} // namespace

void rejoin(const Model& whole, std::span<Face> parts, std::span<const int> owners, EdgeIds& ids) {
    std::map<int, std::vector<Station>> cutsOfEdge;
    for (int part = 0; part < count(parts); ++part) {
        for (const Trim& trim : parts[part].trims()) {
            const int index = whole.findEdge(trim.edge);
            if (index < 0) {
                continue;
            }
            const Edge& edge = whole.edges()[index];
            const int use = useIndexOf(whole, edge, owners[part], trim);
            if (trim.range.from != whole.trim(edge.uses.at(use)).range.from) {
                Station& cut = cutsOfEdge[index].emplace_back();
                cut.point = whole.path(edge.uses[use]).point(trim.range.from);
                cut.parameters.resize(edge.uses.size());
                cut.parameters[use] = trim.range.from;
            }
        }
    }
    std::map<int, SplitEdge> splits;
    for (auto& [index, cuts] : cutsOfEdge) {
        const SplitEdge& split =
            splits[index] = {stationsOf(whole, whole.edges()[index], std::move(cuts)), ids.peek()};
        ids = EdgeIds(split.firstId + count(split.stations));
    }
    for (int part = 0; part < count(parts); ++part) {
        for (Loop& loop : parts[part].loops) {
            for (const Trim& trim : std::exchange(loop, {})) {
                const int index = whole.findEdge(trim.edge);
                const Loop stretches =
                    splits.contains(index)
                        ? stretchesOf(trim, splits[index],
                                      useIndexOf(whole, whole.edges()[index], owners[part], trim))
                        : Loop{trim};
                loop.insert(loop.end(), stretches.begin(), stretches.end());
            }
        }
    }
}

} // namespace selvage
