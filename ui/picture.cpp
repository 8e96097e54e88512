#include "ui/picture.h"

#include "render/headless_context.h"
#include "render/renderer.h"
#include "ui/legend.h"

#include <QBuffer>
#include <QGuiApplication>
#include <QImage>
#include <QLoggingCategory>
#include <QPainter>

#include <ostream>

namespace selvage {
namespace {

QImage drawn(const Scene& scene, const Camera& camera, const Display& display) {
    const HeadlessContext context;
    Renderer renderer;
    const RenderTarget target(
        {static_cast<int>(camera.size().x()), static_cast<int>(camera.size().y())});
    renderer.draw({scene, camera, display, {}, Quality::Resting});
    const std::vector<std::uint8_t> pixels = target.read<std::uint8_t>();
    return QImage(pixels.data(), target.format().width, target.format().height,
                  QImage::Format_RGBX8888)
        .convertToFormat(QImage::Format_RGB32);
}

void addLegend(QImage& image, const Display& display) {
    // Fonts need an application object, though no window system.
    std::array<std::string, 3> words{"selvage", "-platform", "offscreen"};
    std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
    int size = count(words);
    QLoggingCategory::setFilterRules("default.warning=false"); // It misses a runtime folder.
    std::optional<QGuiApplication> application;
    if (QGuiApplication::instance() == nullptr) {
        application.emplace(size, arguments.data());
    }
    QPainter painter(&image);
    const double scale = std::min(image.width() / 1100.0, image.height() / 700.0);
    painter.scale(scale, scale);
    painter.translate(legendRect.topLeft());
    paintLegend(painter, display);
}

} // namespace

void writePicture(const Document& document, const PictureOptions& options, const Path& path) {
    if (extensionOf(path) != ".png") {
        fail("{}: a picture's name must end in .png", path.string());
    }
    if (std::min(options.width, options.height) < 1 ||
        std::max(options.width, options.height) > maxPictureSide) {
        fail("a picture of {} by {} pixels is not possible; each side must be from 1 to {}",
             options.width, options.height, maxPictureSide);
    }
    Camera camera;
    camera.resize({options.width, options.height});
    camera.setView(options.view);
    const Scene scene = Scene().updated(document);
    camera.fit(scene.outline());
    Display display = options.display;
    const bool hasLegend = !infoOf(display.mode).unit.empty();
    if (hasLegend) {
        display.curvatureRange =
            options.curvatureRange.value_or(scene.curvatureRange(display.mode));
    }

    QImage image = drawn(scene, camera, display);
    if (hasLegend) {
        addLegend(image, display);
    }
    QBuffer png;
    if (!image.save(&png, "PNG")) {
        fail("{}: the picture could not be encoded", path.string());
    }
    withContext(path.string(), [&] {
        writeAtomically(
            path, [&](std::ostream& out) { out.write(png.data().data(), png.data().size()); });
    });
}

} // namespace selvage
