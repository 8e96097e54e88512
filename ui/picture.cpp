#include "ui/picture.h"

#include "core/base/text.h"
#include "render/headless_context.h"
#include "render/renderer.h"
#include "ui/legend.h"

#include <QBuffer>
#include <QGuiApplication>
#include <QLoggingCategory>
#include <QPainter>

namespace selvage {
namespace {

/// Tiles overlap by this much, since a dot is drawn only where its centre is.
constexpr int tileOverlap = 32;

void requirePossible(int width, int height) {
    if (std::min(width, height) < 1 || std::max(width, height) > maxPictureSide) {
        fail("a picture of {} by {} pixels is not possible; each side must be from 1 to {}", width,
             height, maxPictureSide);
    }
}

void addLegend(QImage& image, const Frame& frame) {
    // Fonts need an application object, though no window system.
    std::array<std::string, 3> words{"selvage", "-platform", "offscreen"};
    std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
    int size = count(words);
    std::optional<QGuiApplication> application;
    if (QGuiApplication::instance() == nullptr) {
        QLoggingCategory::setFilterRules("default.warning=false"); // It misses a runtime folder.
        application.emplace(size, arguments.data());
    }
    QPainter painter(&image);
    const double scale = std::min(image.width() / 900.0, image.height() / 560.0);
    painter.scale(scale, scale);
    painter.translate(legendRect.topLeft());
    paintLegend(painter, frame.display, frame.survey);
}

/// A standard view shows everything; a saved one shows what it did when it was saved.
void aim(Camera& camera, const PictureOptions& options, const Scene& scene) {
    const std::optional<ObjectId> id = scene.document().find(options.view);
    if (const std::optional<Viewpoint> saved =
            id ? viewpointOf(scene.document().at(*id)) : std::nullopt) {
        return camera.moveTo(*saved);
    }
    camera.setView(lowercase(options.view));
    camera.fit(scene.outline());
    if (hasLegend(options.display.mode)) { // Room for it.
        camera.zoom(0.88,
                    camera.unproject(Vec2(options.width, options.height / 2.0), camera.target()));
    }
}

} // namespace

QImage drawPicture(Renderer& renderer, const Frame& frame, int tileSide) {
    const Eigen::Vector2i size =
        (frame.camera.size() * frame.display.pixelRatio).array().round().cast<int>();
    requirePossible(size.x(), size.y());
    QImage image(size.x(), size.y(), QImage::Format_RGBX8888);
    if (image.isNull()) {
        fail("there is not enough memory for a picture of {} by {} pixels", size.x(), size.y());
    }
    const Eigen::Vector2i side = size.cwiseMin(tileSide);
    const Eigen::Vector2i padded = side.array() + 2 * tileOverlap;
    for (int top = 0; top < size.y(); top += side.y()) {
        for (int left = 0; left < size.x(); left += side.x()) {
            const RenderTarget target({padded.x(), padded.y()});
            const Eigen::Vector2i corner(left - tileOverlap, top - tileOverlap);
            Frame part = frame;
            part.tile.emplace(corner, corner + padded);
            renderer.draw(part);
            const std::vector<std::uint8_t> pixels = target.read<std::uint8_t>();
            for (int y = 0; y < std::min(side.y(), size.y() - top); ++y) {
                std::copy_n(&pixels[4L * ((y + tileOverlap) * padded.x() + tileOverlap)],
                            4 * std::min(side.x(), size.x() - left),
                            image.scanLine(top + y) + 4L * left);
            }
        }
    }
    if (hasLegend(frame.display.mode)) {
        addLegend(image, frame);
    }
    return image;
}

void savePng(const QImage& image, const Path& path) {
    withContext(path.string(), [&] {
        if (extensionOf(path) != ".png") {
            fail("a picture's name must end in .png");
        }
        QBuffer png;
        if (!image.save(&png, "PNG")) {
            fail("the picture could not be encoded");
        }
        writeAtomically(
            path, [&](std::ostream& out) { out.write(png.data().data(), png.data().size()); });
    });
}

void writePicture(const Document& document, const PictureOptions& options, const Path& path) {
    requirePossible(options.width, options.height);
    Camera camera;
    camera.resize({options.width, options.height});
    const Scene scene = Scene().updated(document);
    aim(camera, options, scene);

    const Survey survey = Survey().updated(scene, options.display);
    const HeadlessContext context;
    Renderer renderer;
    savePng(drawPicture(renderer, {scene, camera, options.display, {}, Quality::Resting, survey}),
            path);
}

} // namespace selvage
