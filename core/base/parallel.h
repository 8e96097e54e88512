#pragma once

#include <functional>

namespace selvage {

/// Calls `work(0)` to `work(size - 1)` on all cores. An exception stops the rest and is rethrown,
/// and so does cancelling the current Progress.
void parallelFor(int size, const std::function<void(int)>& work);

} // namespace selvage
