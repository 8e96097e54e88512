#include "core/document/entry.h"

#include "core/shape/trim_region.h"

namespace selvage {

std::array<int, 2> Entry::netSize() const {
    if (const NurbsSurface* surface = object.nurbs()) {
        return {surface->basis(U).size(), surface->basis(V).size()};
    }
    const auto* fill = std::get_if<Fill>(&object.definition);
    if (fill == nullptr || fill->method == FillMethod::Subdivision) {
        return {1, count(controlPoints())};
    }
    if (count(handles) > freeRibbonPoints * count(ribbons) + count(fill->guidePoints)) {
        return {sculpt.refinedSpans()[U] + baseDegree, sculpt.refinedSpans()[V] + baseDegree};
    }
    return {1, 0};
}

int Entry::firstGuidePoint() const {
    const auto* fill = std::get_if<Fill>(&object.definition);
    return count(controlPoints()) - (fill != nullptr ? count(fill->guidePoints) : 0);
}

std::vector<std::array<int, 2>> Entry::links() const {
    if (object.construction() != nullptr) {
        return handleLinks;
    }
    std::vector<std::array<int, 2>> pairs;
    const auto [rows, columns] = netSize();
    for (int i = 0; i < rows * columns; ++i) {
        if (i % columns > 0) {
            pairs.push_back({i - 1, i});
        }
        if (i >= columns) {
            pairs.push_back({i - columns, i});
        }
    }
    return pairs;
}

std::vector<bool> Entry::shownPoints() const {
    std::vector<bool> shown(controlPoints().size(), true);
    if (!object.isFill() || !face || shown.size() == 1) {
        return shown;
    }
    const TrimRegion region(*face);
    const auto [rows, columns] = netSize();
    const Box2 domain = face->surface->domain();
    const double cell = domain.sizes().x() / (rows - baseDegree);
    for (int i = 0; i < rows * columns; ++i) {
        const int row = i / columns;
        const Vec2 peak =
            domain.min() + cell * (Vec2(row, i % columns) - Vec2::Constant((baseDegree - 1) / 2.0));
        shown[i] = std::ranges::any_of(
            std::array{Vec2(0, 0), Vec2(1, 0), Vec2(-1, 0), Vec2(0, 1), Vec2(0, -1)},
            [&](const Vec2& step) { return region.contains(peak + 0.3 * cell * step); });
    }
    return shown;
}

std::vector<EdgeId> Entry::edgesOfSide(int side) const {
    const EdgeId first = object.sides()[side]->edge;
    const EdgeId block =
        side >= count(object.sides()) - count(object.finish.crossings) ? Crossing::edgeBlock : 1;
    std::vector<EdgeId> edges;
    for (const Loop& loop : face ? face->loops : std::vector<Loop>()) {
        for (const Trim& trim : loop) {
            if (trim.edge >= first && trim.edge < first + block) {
                edges.push_back(trim.edge);
            }
        }
    }
    return edges;
}

void Entry::refuse(std::string_view flaw) const {
    fail("'{}' {}", object.name, error.empty() ? flaw : "has failed");
}

} // namespace selvage
