#pragma once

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

} // namespace selvage
