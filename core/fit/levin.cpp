#include "core/fit/levin.h"

#include "core/base/roots.h"

namespace selvage {
namespace {

class LevinNet {
public:
    LevinNet(const LevinBorder& border, int cells)
        : border_(&border), cells_(cells),
          grids_(border.sides, std::vector<LevinPoint>((cells + 1L) * (cells + 1))) {}

    /// `a` runs along the side that starts at the corner, and `b` back along the one before.
    /// One step beyond a spoke lies the next grid.
    LevinPoint& at(int corner, int a, int b) {
        if (a > cells_) {
            return at(corner + 1, b, cells_ - 1);
        }
        if (b > cells_) {
            return at(corner - 1, cells_ - 1, a);
        }
        return grids_[wrapped(corner)][a * (cells_ + 1) + b];
    }

    void sampleBorder() {
        for (int corner = 0; corner < border_->sides; ++corner) {
            for (int k = 0; k <= cells_; ++k) {
                at(corner, 0, k) = sample(corner - 1, 2 * cells_ - k)[0];
                at(corner, k, 0) = sample(corner, k)[0];
            }
        }
    }

    /// Sections 4.3 and 4.4 of the paper.
    void relocateBorder() {
        const double h = 1.0 / cells_;
        const auto smooth = [&](int side, int k, const LevinPoint& inner) -> LevinPoint {
            const auto [c, d] = sample(side, k);
            const auto [cBefore, dBefore] = sample(side, k - 1);
            const auto [cAfter, dAfter] = sample(side, k + 1);
            return 2 * c - inner / 2 - (cBefore + cAfter) / 4 +
                   h * (2 * d / 3 - (dBefore + dAfter) / 12);
        };
        for (int corner = 0; corner < border_->sides; ++corner) {
            LevinPoint tip = at(corner, 1, 1) / 4;
            constexpr std::array<std::array<double, 2>, 3> factors{
                {{1.25, 29.0 / 48}, {-1, -1.0 / 12}, {0.125, -1.0 / 48}}};
            for (int k = 0; k < 3; ++k) {
                for (const auto& [c, d] : {sample(corner, k), sample(corner - 1, 2 * cells_ - k)}) {
                    tip += factors[k][0] * c + h * factors[k][1] * d;
                }
            }
            at(corner, 0, 0) = tip;
            for (int k = 1; k <= cells_; ++k) {
                at(corner, k, 0) = smooth(corner, k, at(corner, k, 1));
                at(corner, 0, k) = smooth(corner - 1, 2 * cells_ - k, at(corner, 1, k));
            }
        }
    }

    LevinNet subdivided() {
        LevinNet next(*border_, 2 * cells_);
        const SabinWeights middle = sabinWeights(border_->sides);
        const auto weight = [&](int a, int b) { return a == cells_ && b == cells_ ? middle.w : 1; };
        // Face vertices have two odd indices, edge vertices one, and the old vertices none.
        for (const int odd : {2, 1, 0}) {
            for (int i = 0; i < border_->sides * 4 * cells_ * cells_; ++i) {
                const int corner = i / (4 * cells_ * cells_);
                const int a = i / (2 * cells_) % (2 * cells_) + 1;
                const int b = i % (2 * cells_) + 1;
                if (a % 2 + b % 2 != odd) {
                    continue;
                }
                Vec<7> sum = Vec<7>::Zero();
                for (const int p : {a / 2, (a + 1) / 2}) {
                    for (const int q : {b / 2, (b + 1) / 2}) {
                        sum += weight(p, q) * at(corner, p, q).homogeneous() / (odd == 1 ? 2 : 1);
                    }
                }
                for (const int step : odd == 1 ? std::vector{-1, 1} : std::vector<int>()) {
                    sum += next.at(corner, a + step * (b % 2), b + step * (a % 2)).homogeneous();
                }
                next.at(corner, a, b) =
                    odd > 0 ? LevinPoint(sum.hnormalized())
                            : next.moved(corner, a, b, at(corner, a / 2, b / 2), middle.gamma);
            }
        }
        next.sampleBorder();
        return next;
    }

    std::vector<std::vector<LevinPoint>> take() { return std::move(grids_); }

private:
    int wrapped(int corner) const { return (corner + border_->sides) % border_->sides; }
    std::array<LevinPoint, 2> sample(int side, int k) const {
        return border_->at(wrapped(side), ratio(k, cells_));
    }

    LevinPoint moved(int corner, int a, int b, const LevinPoint& old, double middleGamma) {
        LevinPoint edges = LevinPoint::Zero();
        LevinPoint faces = LevinPoint::Zero();
        if (a == cells_ && b == cells_) {
            for (int other = 0; other < border_->sides; ++other) {
                edges += at(other, a, b - 1) / border_->sides;
                faces += at(other, a - 1, b - 1) / border_->sides;
            }
            return edges + middleGamma * (old - faces);
        }
        for (const int step : {-1, 1}) {
            edges += (at(corner, a + step, b) + at(corner, a, b + step)) / 4;
            faces += (at(corner, a + step, b + step) + at(corner, a + step, b - step)) / 4;
        }
        return edges + (old - faces) / 4;
    }

    const LevinBorder* border_;
    int cells_;
    std::vector<std::vector<LevinPoint>> grids_;
};

} // namespace

SabinWeights sabinWeights(int valence) {
    const double k = std::cos(pi / valence);
    const double x = findRoot(
        [&](double t) {
            return ValueAndSlope{t * t * t + (4 * k * k - 3) * t - 2 * k,
                                 3 * t * t + 4 * k * k - 3};
        },
        {1, 2}, 1.5);
    return {x * x + 2 * k * x - 3, (k * x + 2 * k * k - 1) / (x * x * (k * x + 1))};
}

std::vector<std::vector<LevinPoint>> subdivideHole(const LevinBorder& border,
                                                   const LevinPoint& middle, int levels) {
    LevinNet net(border, 1);
    net.sampleBorder();
    for (int corner = 0; corner < border.sides; ++corner) {
        net.at(corner, 1, 1) = middle;
    }
    for (int level = 0; level < levels; ++level) {
        net.relocateBorder();
        net = net.subdivided();
    }
    return net.take();
}

} // namespace selvage
