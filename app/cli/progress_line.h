#pragma once

#include "app/cli/subcommands.h"

namespace selvage::cli {

/// Runs `work` with a current Progress. If that takes a while and standard error is a terminal, a
/// line there shows how far it has come, and is erased at the end.
Result withProgressLine(const std::string& title, const std::function<Result()>& work);

/// What a message on standard error begins with, so that it takes the place of that line.
std::string_view progressEraser();

} // namespace selvage::cli
