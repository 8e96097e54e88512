#include "core/shape/splitting.h"

#include "core/base/box_tree.h"
#include "core/base/disjoint_sets.h"
#include "core/base/polygon.h"
#include "core/spline/descent.h"

#include <Eigen/LU>
#include <map>

namespace selvage {
namespace {

/// A parameter at which a source is to be split.
struct Stop {
    int source;
    double t;
    Vec2 point;
};

Box3 flatBox(const Vec2& a, const Vec2& b, double margin) {
    return inflated(Box3(Vec3(a.x(), a.y(), 0)).extend(Vec3(b.x(), b.y(), 0)), margin);
}

void addChords(int source, const Curve2& curve, Interval range, int halvingsLeft,
               std::vector<Chord>& chords) {
    const Segment2 ends{curve.evaluate(range.from).value, curve.evaluate(range.to).value};
    const auto strays = [&](double s) {
        return distanceToSegment(curve.evaluate(range.at(s)).value, ends.from, ends.to) >
               0.005 * (ends.to - ends.from).norm();
    };
    if (halvingsLeft > 0 && (strays(0.3) || strays(0.7))) {
        addChords(source, curve, {range.from, range.at(0.5)}, halvingsLeft - 1, chords);
        addChords(source, curve, {range.at(0.5), range.to}, halvingsLeft - 1, chords);
    } else {
        chords.push_back({source, range, ends});
    }
}

/// Splits all sources where they meet.
class Splitter {
public:
    Splitter(Arrangement& result, double tolerance) : result_(&result), tolerance_(tolerance) {
        for (int source = 0; source < count(result.sources); ++source) {
            const Cut& cut = result.sources[source];
            std::ranges::copy(chordsOf(source, *cut.curve, cut.range), std::back_inserter(chords_));
            addStop(source, cut.range.from);
            addStop(source, cut.range.to);
        }
        for (const auto& [source, range, ends] : chords_) {
            boxes_.push_back(
                flatBox(ends.from, ends.to, tolerance + 0.01 * (ends.to - ends.from).norm()));
        }
        tree_ = BoxTree(boxes_);
    }

    /// `nextTrim` gives the trim that follows each in its loop.
    void split(const std::vector<int>& nextTrim) {
        for (int a = 0; a < count(chords_); ++a) {
            for (const int b : tree_.overlapping(boxes_[a])) {
                if (chords_[b].source > chords_[a].source &&
                    chords_[b].source >= result_->trimCount) {
                    addCrossing(chords_[a], chords_[b]);
                }
            }
        }
        for (const Stop& stop : std::vector(stops_)) {
            addTouches(stop);
        }
        addPieces(mergedStops(nextTrim));
    }

private:
    CurveJet<2> jetOf(int source, double t) const {
        return result_->sources[source].curve->evaluate(t);
    }

    void addStop(int source, double t) { stops_.push_back({source, t, jetOf(source, t).value}); }

    void addCrossing(const Chord& a, const Chord& b) {
        for (const double start : {0.1, 0.9}) {
            Vec2 ts(a.range.at(start), b.range.at(0.5));
            for (int iteration = 0; iteration < 12; ++iteration) {
                const CurveJet<2> onA = jetOf(a.source, ts[0]);
                const CurveJet<2> onB = jetOf(b.source, ts[1]);
                if (!(std::abs(cross(onA.d1, onB.d1)) > 1e-5 * onA.d1.norm() * onB.d1.norm())) {
                    break; // Curves that run together are split at each other's ends instead.
                }
                if ((onA.value - onB.value).norm() < 1e-4 * tolerance_) {
                    addStop(a.source, ts[0]);
                    addStop(b.source, ts[1]);
                    break;
                }
                ts -= (Mat2() << onA.d1, -onB.d1).finished().inverse() * (onA.value - onB.value);
                ts = {a.range.clamp(ts[0]), b.range.clamp(ts[1])};
            }
        }
    }

    /// Splits whatever else passes through a stop.
    void addTouches(const Stop& stop) {
        for (const int index : tree_.overlapping(flatBox(stop.point, stop.point, 0))) {
            const Chord& chord = chords_[index];
            if (chord.source == stop.source) {
                continue;
            }
            const double t = descendOnCurve(
                [&](double s) { return jetOf(chord.source, s); }, chord.range, stop.point,
                chord.range.at(nearestOnSegment(stop.point, chord.ends.from, chord.ends.to)));
            if ((jetOf(chord.source, t).value - stop.point).norm() <= tolerance_) {
                addStop(chord.source, t);
            }
        }
    }

    /// The vertex of each stop.
    std::vector<int> mergedStops(const std::vector<int>& nextTrim) {
        std::vector<Box3> places;
        places.reserve(stops_.size());
        for (const Stop& stop : stops_) {
            places.push_back(flatBox(stop.point, stop.point, 0.51 * tolerance_));
        }
        const BoxTree tree(places);
        DisjointSets sets(count(stops_));
        for (int i = 0; i < count(stops_); ++i) {
            for (const int other : tree.overlapping(places[i])) {
                sets.merge(i, other);
            }
        }
        for (int trim = 0; trim < count(nextTrim); ++trim) {
            sets.merge(2 * trim + 1, 2 * nextTrim[trim]); // A loop is closed, whatever its gaps.
        }
        std::map<int, int> numbers;
        std::vector<int> vertexOf;
        for (int i = 0; i < count(stops_); ++i) {
            const auto [entry, isNew] = numbers.try_emplace(sets.find(i), count(numbers));
            if (isNew) {
                result_->vertices.push_back(stops_[i].point);
            }
            vertexOf.push_back(entry->second);
        }
        return vertexOf;
    }

    void addPieces(const std::vector<int>& vertexOf) {
        std::vector<std::vector<int>> stopsOn(result_->sources.size());
        for (int i = 0; i < count(stops_); ++i) {
            stopsOn[stops_[i].source].push_back(i);
        }
        for (int source = 0; source < count(stopsOn); ++source) {
            const Interval whole = result_->sources[source].range;
            std::ranges::stable_sort(stopsOn[source], {},
                                     [&](int i) { return whole.fraction(stops_[i].t); });
            const int firstPiece = count(result_->pieces);
            int from = stopsOn[source].front();
            for (const int to : stopsOn[source]) {
                const Interval range{stops_[from].t, stops_[to].t};
                if (vertexOf[to] != vertexOf[from] ||
                    (jetOf(source, range.at(0.5)).value - stops_[from].point).norm() >
                        4 * tolerance_) {
                    addPiece({source, range, {vertexOf[from], vertexOf[to]}});
                    from = to;
                }
            }
            if (count(result_->pieces) > firstPiece &&
                result_->pieces.back().range.to == stops_[from].t) {
                result_->pieces.back().range.to = whole.to;
            }
        }
    }

    void addPiece(const ArrangedPiece& piece) {
        const Vec2 middle = jetOf(piece.source, piece.range.at(0.5)).value;
        std::vector<int>& twins = between_[std::minmax(piece.vertices[0], piece.vertices[1])];
        for (const int index : twins) {
            const ArrangedPiece& twin = result_->pieces[index];
            const auto jetAt = [&](double t) { return jetOf(twin.source, t); };
            const double t = descendOnCurve(jetAt, twin.range, middle, twin.range.at(0.5));
            if (piece.source >= result_->trimCount &&
                (jetAt(t).value - middle).norm() <= 2 * tolerance_) {
                return;
            }
        }
        twins.push_back(count(result_->pieces));
        result_->pieces.push_back(piece);
    }

    Arrangement* result_;
    double tolerance_;
    std::vector<Chord> chords_;
    std::vector<Box3> boxes_;
    BoxTree tree_;
    std::vector<Stop> stops_; ///< The first two for each source are its ends.
    std::map<std::pair<int, int>, std::vector<int>> between_;
};

} // namespace

std::vector<Chord> chordsOf(int source, const Curve2& curve, Interval range) {
    std::vector<Chord> chords;
    const std::vector<double> breaks = breaksWithin(curve.breaks(), range);
    for (int i = 0; i + 1 < count(breaks); ++i) {
        addChords(source, curve, {breaks[i], breaks[i + 1]}, 8, chords);
    }
    return chords;
}

void splitSources(Arrangement& arrangement, const std::vector<int>& nextTrim, double tolerance) {
    Splitter(arrangement, tolerance).split(nextTrim);
}

} // namespace selvage
