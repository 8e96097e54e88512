#include "core/spline/knot_spacing.h"

#include <numeric>

namespace selvage {

KnotSpacing::KnotSpacing(Interval range, Kinks kinks)
    : kinks_(std::move(kinks)), breaks_{range.from} {
    for (const auto& [t, continuity] : kinks_) {
        breaks_.push_back(t);
    }
    breaks_.push_back(range.to);
}

Basis KnotSpacing::basis(int degree) const {
    std::vector<double> knots(degree + 1, breaks_.front());
    for (int i = 1; i < spans(); ++i) {
        const auto kink = kinks_.find(breaks_[i]);
        knots.insert(knots.end(), kink == kinks_.end() ? 1 : std::max(1, degree - kink->second),
                     breaks_[i]);
    }
    knots.insert(knots.end(), degree + 1, breaks_.back());
    return {degree, std::move(knots)};
}

KnotSpacing KnotSpacing::respaced(std::vector<double> parts) const {
    grade(parts);
    return spread(parts, std::vector<bool>(breaks_.size()));
}

KnotSpacing KnotSpacing::refined(std::vector<double> parts) const {
    std::vector<bool> stays(breaks_.size(), true);
    for (int i = 0; i < spans(); ++i) {
        if (parts[i] > 1) {
            stays[i] = stays[i + 1] = false;
        }
        parts[i] = std::max(parts[i], 1.0);
    }
    return spread(parts, stays);
}

KnotSpacing KnotSpacing::split(std::vector<double> parts) const {
    // A new knot helps the spans beside it too.
    const std::vector<double> wanted = parts;
    for (int i = 0; i < spans(); ++i) {
        const bool isPeak =
            wanted[i] >= std::max(wanted[std::max(i - 1, 0)], wanted[std::min(i + 1, spans() - 1)]);
        parts[i] = std::max(1.0, wanted[i] - (isPeak ? 0.1 : 0.6));
    }
    return spread(parts, std::vector(breaks_.size(), true));
}

/// Keeps each span within about twice its neighbours' length: a fit rings where the spacing jumps.
void KnotSpacing::grade(std::vector<double>& parts) const {
    const auto limit = [&](int span, int neighbour) {
        const double longest =
            length(neighbour) / parts[neighbour] + 0.35 * (length(span) + length(neighbour));
        if (!kinks_.contains(breaks_[std::max(span, neighbour)])) {
            parts[span] = std::max(parts[span], length(span) / longest);
        }
    };
    for (int i = 1; i < spans(); ++i) {
        limit(i, i - 1);
    }
    for (int i = spans() - 1; i > 0; --i) {
        limit(i - 1, i);
    }
}

KnotSpacing KnotSpacing::spread(const std::vector<double>& parts,
                                const std::vector<bool>& stays) const {
    KnotSpacing result = *this;
    result.breaks_.resize(1);
    for (int from = 0, to = 1; to <= spans(); ++to) {
        if (to < spans() && !stays[to] && !kinks_.contains(breaks_[to])) {
            continue;
        }
        const double total = std::accumulate(parts.begin() + from, parts.begin() + to, 0.0);
        const int wanted = roundUp(total);
        double passed = 0;
        for (int k = 1; k < wanted; ++k) {
            const double level = total * ratio(k, wanted);
            while (passed + parts[from] < level) {
                passed += parts[from++];
            }
            result.breaks_.push_back(breaks_[from] + length(from) * (level - passed) / parts[from]);
        }
        result.breaks_.push_back(breaks_[to]);
        from = to;
    }
    return result;
}

} // namespace selvage
