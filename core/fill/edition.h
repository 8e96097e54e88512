#pragma once

namespace selvage {

/// Which construction a fill or a match is built by. A design keeps its edition, and so its shape,
/// until its owner updates it.
enum class Edition : int {
    /// That of format versions 1 and 2: a coarse base, and wide ribbons that do not fade.
    First = 1,
    Second = 2,
};

inline constexpr Edition latestEdition = Edition::Second;

} // namespace selvage
