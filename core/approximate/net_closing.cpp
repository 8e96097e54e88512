#include "core/approximate/net_closing.h"

namespace selvage {

void closeNet(const FaceTarget& target, const std::array<Basis, 2>& bases, std::vector<Vec3>& net) {

    for (const Direction d : {U, V}) {
        const Direction along = otherThan(d);
        // Outside the trims the two sides are far apart.
        if (target.domain.sizes()[along] > target.used.sizes()[along]) {
            continue;
        }
        const auto pointAt = [&](double end, double share) {
            Vec2 uv;
            uv[d] = bases[d].domain().at(end);
            uv[along] = bases[along].domain().at(share);
            return target.face.surface->evaluate(uv).value;
        };
        const auto coincide = [&](const auto& gapAt) {
            return std::ranges::all_of(subdivided({0, 1}, 7), [&](double share) {
                return gapAt(share).norm() < 0.1 * target.tolerance.inside.distance;
            });
        };
        const auto control = [&](int row, int k) -> Vec3& {
            return net[d == U ? row * bases[V].size() + k : k * bases[V].size() + row];
        };
        const std::array endRows{0, bases[d].size() - 1};
        // The rows nearby go along, or a short last span would be bent.
        const auto moveEnd = [&](int end, int k, const Vec3& place) {
            const Vec3 way = place - control(endRows[end], k);
            for (int row = 0; row < bases[d].size(); ++row) {
                const double away =
                    std::abs(bases[d].domain().fraction(bases[d].greville(row)) - end);
                control(row, k) += std::pow(std::max(0.0, 1 - 4 * away), 3) * way;
            }
            control(endRows[end], k) = place;
        };
        if (coincide([&](double s) -> Vec3 { return pointAt(0, s) - pointAt(1, s); })) {
            for (int k = 0; k < bases[along].size(); ++k) {
                const Vec3 middle = (control(endRows[0], k) + control(endRows[1], k)) / 2;
                moveEnd(0, k, middle);
                moveEnd(1, k, middle);
            }
        }
        for (const int end : {0, 1}) {
            if (coincide([&](double s) -> Vec3 { return pointAt(end, s) - pointAt(end, 0); })) {
                for (int k = 0; k < bases[along].size(); ++k) {
                    moveEnd(end, k, pointAt(end, 0));
                }
            }
        }
    }
}

} // namespace selvage
