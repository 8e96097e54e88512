#pragma once

#include "core/document/entry.h"

namespace selvage {

/// Where a turntable camera stands, with z up.
struct Viewpoint {
    Vec3 target = Vec3::Zero();
    double distance = 600;
    double azimuth = 25;   ///< In degrees from the front, counter-clockwise as seen from above.
    double elevation = 38; ///< In degrees.
    bool parallel = false;

    bool operator==(const Viewpoint&) const = default;
};

/// Nothing unless the entry is a saved view that has not failed.
std::optional<Viewpoint> viewpointOf(const Entry& entry);

} // namespace selvage
