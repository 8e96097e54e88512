#pragma once

#include "core/base/progress.h"
#include "core/document/document.h"
#include "core/io/files.h"

namespace selvage {

/// What was read from a file.
struct Import {
    Document document;
    /// One line for each part of the file that could not be read, naming it and the cause.
    std::vector<std::string> problems;
    /// The tolerance within which loose faces were sewn; none for a .selvage file.
    std::optional<double> sewingTolerance;
};

/// Reads any model file, by its extension, and sews its loose faces within `sewingTolerance` or
/// the default. Throws an Error that names the file and the cause.
Import importFile(const Path& path, std::optional<double> sewingTolerance = {},
                  Progress& progress = Progress::unwatched());

/// In lower case, with their dots.
std::vector<std::string_view> importExtensions();

} // namespace selvage
