#include "core/shape/sewing.h"

#include "core/base/box_tree.h"
#include "core/base/parallel.h"
#include "core/shape/model.h"

#include <map>
#include <optional>

namespace selvage {
namespace {

struct LooseTrim {
    TrimRef ref;
    SampledPath path;

    const Vec3& start() const { return path.points().front(); }
    const Vec3& end() const { return path.points().back(); }
    Vec3 pointAt(double fraction) const { return path.path().point(path.parameterAt(fraction)); }
};

struct Match {
    double gap;
    int first;
    int second;
    bool opposed;

    auto operator<=>(const Match&) const = default;
};

class Sewing {
public:
    Sewing(std::span<Face> faces, double tolerance, EdgeIds& ids, std::span<const EdgeId> reserved)
        : faces_(faces), tolerance_(tolerance), ids_(ids), reserved_(reserved) {}

    void joinWholeEdges(int firstFollower) {
        firstFollower_ = firstFollower;
        collectLooseTrims();
        joinMatches();
    }

    void run() {
        joinWholeEdges(0);
        // Splitting one edge can bring the end of another into play, so repeat.
        for (int round = 0; round < 4; ++round) {
            collectLooseTrims();
            if (!splitAtEndsOfOthers()) {
                break;
            }
            collectLooseTrims();
            joinMatches();
        }
    }

private:
    Trim& trim(TrimRef ref) { return faces_[ref.face].loops[ref.loop][ref.index]; }

    void collectLooseTrims() {
        const Model model = Model::of(faces_);
        loose_.clear();
        std::vector<Box3> boxes;
        for (const Edge& edge : model.edges()) {
            if (!edge.free() || std::ranges::find(reserved_, edge.id) != reserved_.end()) {
                continue;
            }
            const TrimRef ref = edge.uses.front();
            SampledPath path(model.path(ref));
            if (path.length() <= tolerance_ && ref.face >= firstFollower_) {
                trim(ref).edge = noEdge;
            } else {
                boxes.push_back(inflated(path.bounds(), tolerance_));
                loose_.push_back({ref, std::move(path)});
            }
        }
        tree_ = BoxTree(boxes);
    }

    std::optional<Match> match(int first, int second) const {
        const LooseTrim& a = loose_[first];
        const LooseTrim& b = loose_[second];
        const double alongGap =
            std::max((a.start() - b.start()).norm(), (a.end() - b.end()).norm());
        const double opposedGap =
            std::max((a.start() - b.end()).norm(), (a.end() - b.start()).norm());
        double gap = std::min(alongGap, opposedGap);
        for (const double fraction : {0.5, 0.1, 0.3, 0.7, 0.9}) {
            if (gap > tolerance_) {
                return std::nullopt;
            }
            gap = std::max(
                {gap, b.path.distance(a.pointAt(fraction)), a.path.distance(b.pointAt(fraction))});
        }
        // A gap as wide as the edges are long says nothing about which belong together.
        if (gap > std::min(tolerance_, a.path.length() / 4)) {
            return std::nullopt;
        }
        // The ends of a closed edge do not tell its direction.
        const Vec3 early = a.pointAt(0.25);
        return Match{gap, first, second,
                     (early - b.pointAt(0.75)).norm() < (early - b.pointAt(0.25)).norm()};
    }

    void joinMatches() {
        std::vector<std::vector<Match>> found(loose_.size());
        parallelFor(count(loose_), [&](int first) {
            for (const int second : tree_.overlapping(Box3(loose_[first].start()))) {
                if (const auto pair = second > first && loose_[second].ref.face >= firstFollower_
                                          ? match(first, second)
                                          : std::nullopt) {
                    found[first].push_back(*pair);
                }
            }
        });
        std::vector<Match> matches;
        for (const std::vector<Match>& some : found) {
            matches.insert(matches.end(), some.begin(), some.end());
        }
        std::ranges::sort(matches, std::less());
        std::vector<bool> joined(loose_.size());
        for (const Match& pair : matches) {
            if (joined[pair.first] || joined[pair.second]) {
                continue;
            }
            joined[pair.first] = joined[pair.second] = true;
            const Trim& leader = trim(loose_[pair.first].ref);
            Trim& follower = trim(loose_[pair.second].ref);
            follower.edge = leader.edge;
            follower.reversed = leader.reversed != pair.opposed;
        }
    }

    /// Where on `target` the given end of `other` lies, if `other` runs along `target` from there.
    std::optional<double> junction(const LooseTrim& target, const LooseTrim& other,
                                   bool atStart) const {
        const Vec3& end = atStart ? other.start() : other.end();
        const double t = target.path.nearest(end);
        const Vec3 foot = target.path.path().point(t);
        const double clearance =
            std::min((foot - target.start()).norm(), (foot - target.end()).norm());
        if ((foot - end).norm() > tolerance_ || clearance <= tolerance_) {
            return std::nullopt;
        }
        const double step = std::min(0.5, 0.9 * clearance / other.path.length());
        if (target.path.distance(other.pointAt(atStart ? step : 1 - step)) > tolerance_) {
            return std::nullopt;
        }
        return t;
    }

    bool splitAtEndsOfOthers() {
        std::map<TrimRef, std::vector<double>, std::greater<>> cuts;
        for (int other = 0; other < count(loose_); ++other) {
            for (const bool atStart : {true, false}) {
                const Box3 end(atStart ? loose_[other].start() : loose_[other].end());
                for (const int target : tree_.overlapping(end)) {
                    if (const auto t = junction(loose_[target], loose_[other], atStart)) {
                        cuts[loose_[target].ref].push_back(*t);
                    }
                }
            }
        }
        for (auto& [ref, parameters] : cuts) {
            split(ref, parameters); // Last first: indices hold.
        }
        return !cuts.empty();
    }

    void split(TrimRef ref, std::vector<double>& cuts) {
        const Trim whole = trim(ref);
        const TrimPath path(faces_[ref.face], whole);
        std::ranges::sort(cuts, {}, [&](double t) { return whole.range.fraction(t); });
        Loop pieces;
        double from = whole.range.from;
        for (const double t : cuts) {
            if ((path.point(t) - path.point(from)).norm() <= tolerance_) {
                continue;
            }
            pieces.push_back({whole.curve, {from, t}, ids_.take(), false});
            from = t;
        }
        trim(ref).range.from = from;
        Loop& loop = faces_[ref.face].loops[ref.loop];
        loop.insert(loop.begin() + ref.index, pieces.begin(), pieces.end());
    }

    std::span<Face> faces_;
    double tolerance_;
    EdgeIds& ids_;
    std::span<const EdgeId> reserved_;
    int firstFollower_ = 0;
    std::vector<LooseTrim> loose_;
    BoxTree tree_;
};

} // namespace

double defaultSewingTolerance(std::span<const Face> faces) {
    Box3 box;
    for (const Face& face : faces) {
        box.extend(roughBounds(face));
    }
    return 1e-4 * diagonalOf(box);
}

void joinWholeEdges(std::span<Face> faces, int firstFollower, double tolerance,
                    std::span<const EdgeId> reserved) {
    EdgeIds unused;
    Sewing(faces, tolerance, unused, reserved).joinWholeEdges(firstFollower);
}

void sew(std::span<Face> faces, double tolerance, EdgeIds& ids, std::span<const EdgeId> reserved) {
    // Close fits go first, so that details smaller than the tolerance survive where they can.
    for (const double share : {0.1, 1.0}) {
        Sewing(faces, share * tolerance, ids, reserved).run();
    }
}

} // namespace selvage
