#include "core/fill/folds.h"

#include "core/base/parallel.h"
#include "core/base/placed_error.h"
#include "core/fill/corners.h"

#include <atomic>

namespace selvage {
namespace {

/// Whether du x dv changes so much between two places that it may turn over close by.
bool isStrained(const Vec3& a, const Vec3& b) {
    return (a - b).squaredNorm() > 0.15 * std::min(a.squaredNorm(), b.squaredNorm());
}

class FoldSearch {
public:
    FoldSearch(const Surface& surface, const Outline& outline)
        : surface_(&surface), outline_(outline) {}

    bool strained() const { return strained_; }
    Box2 bounds() const { return outline_.bounds(); }

    std::optional<Vec3> alongRay(const FlatSample& start, Continuity continuity, double width,
                                 double depth) {
        const SurfaceJet foot = surface_->evaluate(start.uv);
        Vec3 previous = start.border.tangent.cross(foot.first(start.inward));
        if (continuity >= Continuity::G1 && !(previous.dot(start.border.shape.normal) > 0)) {
            return start.border.point;
        }
        previous = foot.du.cross(foot.dv).norm() * previous.normalized();
        double distance = 0.1 * std::min(width, depth);
        while (distance < 1.1 * depth) {
            const Node node = nodeAt(start.uv + distance * start.inward);
            distance += distance < width ? 0.2 * std::min(width, depth) : 0.15 * depth;
            if (!node.inside) {
                break;
            }
            if (!(node.normal.dot(previous) > 0)) {
                return node.point;
            }
            if (isStrained(std::exchange(previous, node.normal), node.normal)) {
                strained_ = true;
            }
        }
        return std::nullopt;
    }

    /// Quarters the cell for as long as it is strained or holds one of the `suspects`.
    std::optional<Vec3> within(const Box2& cell, int halvings,
                               std::span<const Vec2> suspects) const {
        if (const double reach = cell.diagonal().norm() / 2;
            outline_.depth(cell.center(), reach) <= -reach) {
            return std::nullopt;
        }
        const Node middle = nodeAt(cell.center());
        bool closer = std::ranges::any_of(suspects, [&](const Vec2& uv) {
            return cell.exteriorDistance(uv) < cell.sizes().minCoeff();
        });
        std::array<Vec2, 4> corners;
        for (int k = 0; k < 4; ++k) {
            corners[k] = cell.corner(static_cast<Box2::CornerType>(k));
            const Node corner = nodeAt(corners[k]);
            if (halvings == 0 && middle.inside && corner.inside &&
                !(middle.normal.dot(corner.normal) > 0)) {
                return middle.point;
            }
            closer = closer || isStrained(middle.normal, corner.normal);
        }
        for (int k = 0; k < 4 && closer && halvings > 0; ++k) {
            if (auto fold =
                    within(Box2(cell.center()).extend(corners[k]), halvings - 1, suspects)) {
                return fold;
            }
        }
        return std::nullopt;
    }

private:
    struct Node {
        Vec3 point;
        Vec3 normal; ///< du x dv.
        bool inside;
    };

    Node nodeAt(const Vec2& uv) const {
        const SurfaceJet jet = surface_->evaluate(uv);
        return {jet.value, jet.du.cross(jet.dv), outline_.encloses(uv)};
    }

    const Surface* surface_;
    OutlineIndex outline_;
    std::atomic<bool> strained_ = false;
};

void requireNone(int places, const std::function<std::optional<Vec3>(int)>& foldIn) {
    std::vector<std::optional<Vec3>> folds(places);
    parallelFor(places, [&](int place) { folds[place] = foldIn(place); });
    for (const std::optional<Vec3>& fold : folds) {
        if (fold) {
            failAt(*fold, "the surface would fold");
        }
    }
}

} // namespace

void requireUnfolded(const Surface& surface, const FlatBorder& flat, std::span<const double> widths,
                     double depth) {
    FoldSearch search(surface, flat.outline);
    requireNone(count(flat.sides), [&](int index) {
        const FlatSide& side = flat.sides[index];
        std::optional<Vec3> fold;
        for (int i = 2; i + 1 < count(side.samples) && !fold; i += 4) {
            fold = search.alongRay(side.samples[i], side.continuity, widths[index], depth);
        }
        return fold;
    });
    std::vector<Vec2> suspects;
    for (const FlatSide& side : flat.sides) {
        if (side.previous >= 0 &&
            disagreementAt(flat.sides[side.previous], side).angle > radians(10)) {
            suspects.push_back(side.samples.front().uv);
        }
    }
    if (!search.strained() && suspects.empty()) {
        return;
    }
    constexpr int cells = 16;
    const Vec2 size = search.bounds().sizes() / cells;
    requireNone(cells * cells, [&](int cell) {
        const int row = cell / cells;
        const Vec2 corner = search.bounds().min() + size.cwiseProduct(Vec2(row, cell % cells));
        return search.within({corner, corner + size}, 3, suspects);
    });
}

} // namespace selvage
