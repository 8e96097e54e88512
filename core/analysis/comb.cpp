#include "core/analysis/comb.h"

#include "core/base/search.h"

namespace selvage {
namespace {

/// The way along a piece at one end, or against it at the other.
Station leaving(const CombPiece& piece, bool atEnd) {
    const Interval range{piece.breaks.front(), piece.breaks.back()};
    Station station = piece.at(range.at(atEnd ? 1 - 1e-9 : 1e-9));
    const double sense =
        station.tangent.dot(piece.at(range.at(atEnd ? 0.999 : 0.001)).point - station.point);
    station.tangent *= sense > 0 ? -1 : 1;
    return station;
}

/// Moves the piece that continues a chain most nearly straight on to its end, if there is one.
bool extendChain(std::vector<CombPiece>& chain, std::vector<CombPiece>& open,
                 std::vector<std::array<Station, 2>>& openEnds, double gap) {
    const Station end = leaving(chain.back(), true);
    std::tuple<double, int, int> best(0.5, -1, 0);
    for (int i = 0; i < count(open); ++i) {
        for (const int side : {0, 1}) {
            const Station& other = openEnds[i][side];
            if ((other.point - end.point).norm() <= gap) {
                best = std::max(best, {-other.tangent.dot(end.tangent), i, side});
            }
        }
    }
    const auto [straightness, index, side] = best;
    if (index < 0) {
        return false;
    }
    chain.push_back(std::move(open[index]));
    if (side == 1) {
        std::ranges::reverse(chain.back().breaks);
    }
    open.erase(open.begin() + index);
    openEnds.erase(openEnds.begin() + index);
    return true;
}

class CombBuilder {
public:
    CombBuilder(std::span<const CombPiece> chain, double spacing) {
        double total = 0;
        for (const CombPiece& piece : chain) {
            const int spans = count(piece.breaks) - 1;
            const int steps = std::max(2, roundUp(piece.length / spacing / spans));
            for (int span = 0; span < spans; ++span) {
                const Interval range{piece.breaks[span], piece.breaks[span + 1]};
                for (int i = 0; i <= steps; ++i) {
                    add(piece, range.at(std::clamp(ratio(i, steps), 1e-7, 1 - 1e-7)));
                }
            }
            total += piece.length;
        }
        double largest = 0;
        for (const Comb::Tooth& tooth : comb_.teeth) {
            largest = std::max(largest, tooth.curvature);
        }
        noise_ = std::max(1e-5 * largest, 1e-7 / total);
        findInflections();
        findExtrema();
    }

    Comb take() { return std::move(comb_); }

private:
    void add(const CombPiece& piece, double t) {
        comb_.teeth.push_back(toothAt(piece, t, count(comb_.teeth) - 1));
        places_.emplace_back(&piece, t);
    }

    /// With its length measured on from the tooth `previous`, along a circular arc.
    Comb::Tooth toothAt(const CombPiece& piece, double t, int previous) const {
        Comb::Tooth tooth{piece.at(t)};
        tooth.curvature = tooth.station.curvature.norm();
        if (previous >= 0) {
            const Comb::Tooth& last = comb_.teeth[previous];
            const double chord = (tooth.station.point - last.station.point).norm();
            const double turn = chord * (tooth.curvature + std::abs(last.curvature)) / 2;
            tooth.length = last.length + chord * (1 + std::min(square(turn), 1.0) / 24);
        }
        return tooth;
    }

    void findInflections() {
        int last = -1; // The last tooth that is not flat.
        double sign = 1;
        double balance = 0;
        for (int i = 0; i < count(comb_.teeth); ++i) {
            Comb::Tooth& tooth = comb_.teeth[i];
            if (tooth.curvature > noise_) {
                const Vec3 before = last < 0 ? Vec3::Zero() : comb_.teeth[last].station.curvature;
                const auto bendsAsBefore = [&](double t) {
                    return places_[i].first->at(t).curvature.dot(before) > 0;
                };
                if (tooth.station.curvature.dot(before) < 0) {
                    const bool onePiece = places_[last].first == places_[i].first;
                    const double t = onePiece ? lastThatHolds(bendsAsBefore, {places_[last].second,
                                                                              places_[i].second})
                                              : places_[i].second;
                    comb_.inflections.push_back(toothAt(*places_[i].first, t, last));
                    comb_.inflections.back().curvature = 0;
                    sign = -sign;
                }
                last = i;
            }
            tooth.curvature *= sign;
            balance += tooth.curvature;
        }
        for (Comb::Tooth& tooth : comb_.teeth) {
            tooth.curvature *= balance < -noise_ ? -1 : 1;
        }
    }

    /// A turn counts once the curvature has come back from it by more than the noise.
    void findExtrema() {
        double trend = 0;
        int turn = 0;
        for (int i = 1; i < count(comb_.teeth); ++i) {
            const double change = comb_.teeth[i].curvature - comb_.teeth[turn].curvature;
            if (trend * change > 0) {
                turn = i;
            } else if (std::abs(change) > noise_) {
                if (trend != 0) {
                    comb_.extrema.push_back(extremumAt(turn, trend));
                }
                trend = change > 0 ? 1 : -1;
                turn = i;
            }
        }
    }

    Comb::Tooth extremumAt(int i, double trend) const {
        const CombPiece* piece = places_[i].first;
        const auto beside = [&](int other) { return places_[other].first == piece ? other : i; };
        const double sign = comb_.teeth[i].curvature < 0 ? -1 : 1;
        const double t =
            peakWithin([&](double at) { return trend * sign * piece->at(at).curvature.norm(); },
                       {places_[beside(i - 1)].second, places_[beside(i + 1)].second});
        Comb::Tooth tooth = toothAt(*piece, t, i - 1);
        tooth.curvature *= sign;
        return trend * tooth.curvature > trend * comb_.teeth[i].curvature ? tooth : comb_.teeth[i];
    }

    Comb comb_;
    std::vector<std::pair<const CombPiece*, double>> places_; ///< Of each tooth.
    double noise_ = 0;
};

} // namespace

std::vector<Comb> combsOf(std::vector<CombPiece> pieces, double gap, int teeth) {
    std::erase_if(pieces, [](const CombPiece& piece) { return !(piece.length > 0); });
    std::ranges::reverse(pieces);
    std::vector<std::array<Station, 2>> ends;
    ends.reserve(pieces.size());
    for (const CombPiece& piece : pieces) {
        ends.push_back({leaving(piece, false), leaving(piece, true)});
    }
    std::vector<std::vector<CombPiece>> chains;
    double longest = 0;
    while (!pieces.empty()) {
        std::vector<CombPiece>& chain = chains.emplace_back(1, pieces.back());
        pieces.pop_back();
        ends.pop_back();
        for (int pass = 0; pass < 2; ++pass) {
            while (extendChain(chain, pieces, ends, gap)) {
            }
            std::ranges::reverse(chain);
            for (CombPiece& piece : chain) {
                std::ranges::reverse(piece.breaks);
            }
        }
        double length = 0;
        for (const CombPiece& piece : chain) {
            length += piece.length;
        }
        longest = std::max(longest, length);
    }
    std::vector<Comb> combs;
    combs.reserve(chains.size());
    for (const std::vector<CombPiece>& chain : chains) {
        combs.push_back(CombBuilder(chain, longest / teeth).take());
    }
    return combs;
}

} // namespace selvage
