#pragma once

#include <atomic>
#include <exception>
#include <utility>

namespace selvage {

class Cancelled : public std::exception {
public:
    const char* what() const noexcept override { return "cancelled"; }
};

/// The link between long work and whoever waits for it. Safe to share between threads.
class Progress {
public:
    /// For callers that neither watch nor cancel.
    static Progress& unwatched() {
        static Progress progress;
        return progress;
    }

    /// What this thread is working for. Loops that are given no Progress stop when it is cancelled.
    static Progress& current() { return *slot(); }

    /// Makes a Progress the current one while it lasts.
    class Scope {
    public:
        explicit Scope(Progress& progress) : outer_(std::exchange(slot(), &progress)) {}
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope() { slot() = outer_; }

    private:
        Progress* outer_;
    };

    void cancel() { cancelled_ = true; }
    bool cancelled() const { return cancelled_; }
    void throwIfCancelled() const {
        if (cancelled_) {
            throw Cancelled();
        }
    }

    /// Begins a stage of `steps` steps; 0 means that their number is unknown.
    void begin(int steps) {
        steps_ = steps;
        done_ = 0;
    }
    void step() {
        ++done_;
        throwIfCancelled();
    }
    int steps() const { return steps_; }
    int done() const { return done_; }

private:
    static Progress*& slot() {
        thread_local Progress* progress = &unwatched();
        return progress;
    }

    std::atomic<bool> cancelled_ = false;
    std::atomic<int> steps_ = 0;
    std::atomic<int> done_ = 0;
};

} // namespace selvage
