#pragma once

#include "core/base/progress.h"
#include "core/io/files.h"

#include <chrono>
#include <vector>

namespace selvage {

struct ChildResult {
    enum class End : int { Exited, Crashed, TimedOut };

    End end = End::Exited;
    int status = 0; ///< The exit status, or the signal that ended it.
    std::string output;
};

/// Runs a program on `input` and collects its standard output. It is killed when `limit` has
/// passed, or when the work is cancelled, which throws Cancelled.
ChildResult runChild(const Path& program, std::vector<std::string> arguments,
                     std::chrono::milliseconds limit, const Progress& progress,
                     std::string_view input = {});

/// The folder of the running program.
Path programFolder();

} // namespace selvage
