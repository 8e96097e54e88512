#pragma once

#include "core/io/files.h"
#include "render/display.h"

#include <QImage>

namespace selvage {

class Renderer;
struct Frame;

/// The most that Qt's painter can address.
inline constexpr int maxPictureSide = 32000;

/// Draws a frame of any size in tiles, with its legend. The renderer's context must be current.
QImage drawPicture(Renderer& renderer, const Frame& frame, int tileSide = 2048);

void savePng(const QImage& image, const Path& path);

struct PictureOptions {
    Display display{.freeEdges = false, .grid = false};
    std::string view = "perspective";
    int width = 1280;
    int height = 800;
};

/// Draws a document as the window would at rest, and writes it as PNG. It needs no display.
void writePicture(const Document& document, const PictureOptions& options, const Path& path);

} // namespace selvage
