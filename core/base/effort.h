#pragma once

#include <algorithm>
#include <utility>

namespace selvage {

/// How good a result must be. A draft is only shown, while the mouse moves, and is never kept: it
/// may be coarse, as long as it looks like the full result and its faces meet.
enum class Effort : bool { Full, Draft };

/// Sets this thread's effort while it lasts. `parallelFor` hands it on.
class EffortScope {
public:
    explicit EffortScope(Effort effort) : outer_(std::exchange(slot(), effort)) {}
    EffortScope(const EffortScope&) = delete;
    EffortScope& operator=(const EffortScope&) = delete;
    ~EffortScope() { slot() = outer_; }

    static Effort current() { return slot(); }

private:
    static Effort& slot() {
        thread_local Effort effort = Effort::Full;
        return effort;
    }

    Effort outer_;
};

inline bool drafting() {
    return EffortScope::current() == Effort::Draft;
}

/// A draft of something of this size need not be closer than a small part of a pixel.
inline double withEffort(double tolerance, double size) {
    return drafting() ? std::max(tolerance, 1e-4 * size) : tolerance;
}

} // namespace selvage
