#include "core/fill/corners.h"

#include "core/base/placed_error.h"

#include <fmt/format.h>

namespace selvage {

std::string Disagreement::text() const {
    std::vector<std::string> parts;
    if (gap > 0) {
        parts.push_back(fmt::format("{:.2g} mm in position", gap));
    }
    if (angle > 0) {
        parts.push_back(fmt::format("{:.3g} degrees in tangent plane", degrees(angle)));
    }
    if (curvature > 0) {
        parts.push_back(fmt::format("{:.2g} /mm in curvature", curvature));
    }
    return fmt::format("{} near {}", fmt::join(parts, " and "), placeText(place));
}

Disagreement disagreementAt(const FlatSide& before, const FlatSide& after) {
    const BorderPoint& a = before.samples.back().border;
    const BorderPoint& b = after.samples.front().border;
    Disagreement found{b.point, (a.point - b.point).norm()};
    const Continuity both = std::min(before.continuity, after.continuity);
    if (both == Continuity::G2) {
        found.curvature = curvatureDifference(a.shape, b.shape);
    }
    if (both >= Continuity::G1) {
        found.angle = angleBetween(a.shape.normal, b.shape.normal);
    } else if (before.continuity != after.continuity) {
        const bool firstLeads = before.continuity > after.continuity;
        found.angle = std::abs(
            pi / 2 - angleBetween((firstLeads ? a : b).shape.normal, (firstLeads ? b : a).tangent));
    }
    return found;
}

CornerTrust::CornerTrust(const FlatBorder& flat, double reach) : reach_(reach) {
    for (const FlatSide& side : flat.sides) {
        const double squared = square(disagreementAt(flat.sides[side.previous], side).angle);
        if (squared > 1e-10) {
            doubts_.emplace_back(side.samples.front().uv,
                                 1e4 * squared / (squared + square(radians(5))));
        }
    }
}

double CornerTrust::at(const Vec2& uv) const {
    double doubt = 0;
    for (const auto& [corner, most] : doubts_) {
        doubt = std::max(doubt, most * std::exp(-(uv - corner).squaredNorm() / square(reach_)));
    }
    return 1 / (1 + doubt);
}

std::vector<Disagreement> findDisagreements(const FlatBorder& flat) {
    std::vector<Disagreement> found;
    for (const FlatSide& side : flat.sides) {
        if (side.previous < 0) {
            continue;
        }
        Disagreement corner = disagreementAt(flat.sides[side.previous], side);
        const double largest = side.samples.front().border.shape.curvature.norm();
        corner.gap = corner.gap > 1e-3 ? corner.gap : 0;
        corner.angle = corner.angle > radians(0.01) ? corner.angle : 0;
        corner.curvature = corner.curvature > std::max(1e-6, 0.01 * largest) ? corner.curvature : 0;
        if (corner.gap + corner.angle + corner.curvature > 0) {
            found.push_back(corner);
        }
    }
    return found;
}

} // namespace selvage
