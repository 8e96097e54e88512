#pragma once

#include "core/io/files.h"
#include "render/display.h"

namespace selvage {

inline constexpr int maxPictureSide = 8192;

struct PictureOptions {
    Display display{.freeEdges = false, .grid = false};
    std::optional<Interval> curvatureRange; ///< Automatic if unset.
    std::string view = "perspective";
    int width = 1280;
    int height = 800;
};

/// Draws a document as the window would at rest, and writes it as PNG. It needs no display.
void writePicture(const Document& document, const PictureOptions& options, const Path& path);

} // namespace selvage
