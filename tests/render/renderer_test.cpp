#include "render/headless_context.h"
#include "render/renderer.h"

#include "core/io/import.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"
#include "ui/picture.h"

namespace selvage::test {
namespace {

class Rendering : public testing::Test {
protected:
    void show(const Document& document) {
        scene = Scene().updated(document);
        camera.resize({width, height});
        camera.fit(scene.outline());
    }

    std::vector<PixelSample> readBack(Quality quality) {
        return renderer.readBack({scene, camera, display, {}, quality});
    }

    std::vector<std::uint8_t> picture(double coarseness = 1) {
        const RenderTarget target({width, height});
        renderer.draw({scene,
                       camera,
                       display,
                       {},
                       Quality::Resting,
                       Survey().updated(scene, display),
                       {},
                       coarseness});
        return target.read<std::uint8_t>();
    }

    /// The largest errors of the shaders against the CPU: point and curvatures relative to `size`.
    Vec4 shaderErrors(Quality quality, double size) {
        Vec4 worst = Vec4::Zero();
        int covered = 0;
        for (const PixelSample& sample : readBack(quality)) {
            if (sample.object == 0) {
                continue;
            }
            const LocalShape shape = scene.document().at(sample.object).face->shapeAt(sample.uv);
            worst = worst.cwiseMax(Vec4(
                (sample.point - shape.point).norm() / size, (sample.normal - shape.normal).norm(),
                std::abs(sample.principal.mean() - shape.mean()) * size,
                std::abs(sample.principal.prod() - shape.gaussian()) * size * size));
            ++covered;
        }
        EXPECT_GT(covered, width * height / 8);
        return worst;
    }

    /// Pixels that show the background or a back face, with front faces all round them.
    int cracks(Quality quality) {
        const std::vector<PixelSample> samples = readBack(quality);
        int found = 0;
        for (int i = 2 * width + 2; i < count(samples) - 2 * width - 2; ++i) {
            const auto isFront = [&](int offset) { return samples[i + offset].front; };
            if (!isFront(0) &&
                std::ranges::all_of(std::array{-2, 2, -2 * width, 2 * width}, isFront)) {
                ++found;
            }
        }
        return found;
    }

    static constexpr int width = 400;
    static constexpr int height = 300;
    HeadlessContext context;
    Renderer renderer;
    Scene scene;
    Camera camera;
    Display display{.grid = false};
};

TEST_F(Rendering, ShadersAgreeWithTheCpuOnAFillAndItsNeighbours) {
    Editor editor = editorOf(randomRing(1, 5).patches);
    editor.execute("fill 0,0,0");
    editor.execute("move-points 0,0,10 s1[4,1]");
    show(editor.document());
    const Vec4 resting = shaderErrors(Quality::Resting, 100);
    EXPECT_LT(resting[0], 1e-5);
    EXPECT_LT(resting[1], 1e-4);
    EXPECT_LT(resting[2], 0.02);
    EXPECT_LT(resting[3], 0.02);
    display.mode = DisplayMode::Zebra;
    const Vec4 moving = shaderErrors(Quality::Moving, 100);
    EXPECT_LT(moving[0], 0.02);
    EXPECT_LT(moving[1], radians(3));
}

TEST_F(Rendering, ShadersAgreeWithTheCpuOnThePapersWeightsAndOnMatches) {
    for (const std::string weights : {"plain", "plateau"}) {
        Editor editor = editorOf(randomRing(1, 5).patches);
        editor.execute("fill 0,0,0 weights=" + weights);
        editor.execute("move-points 0,0,10 s1[4,1]");
        show(editor.document());
        EXPECT_LT(shaderErrors(Quality::Resting, 100).maxCoeff(), 0.1) << weights;
    }
    for (const std::string name : {"cylinders", "fender"}) {
        show(example(name).document());
        EXPECT_LT(shaderErrors(Quality::Resting, diagonalOf(scene.bounds()) / 10).maxCoeff(), 0.02)
            << name;
    }
}

TEST_F(Rendering, ShadersAgreeWithTheCpuOnRationalSurfacesFarFromTheOrigin) {
    show(documentOf({sphere(5, {1e6, -2e6, 5e5})}));
    camera.setView("top");
    camera.fit(scene.outline());
    const Vec4 errors = shaderErrors(Quality::Resting, 5);
    EXPECT_LT(errors[0], 1e-5);
    EXPECT_LT(errors[1], 2e-3);
    EXPECT_LT(errors[2], 0.01);

    Random random(16);
    const Basis u = randomBasis(random, 4);
    show(documentOf({wavySheet(random, u, Basis::uniform(7, 3, {1000, 1000.01}), true)}));
    EXPECT_LT(shaderErrors(Quality::Resting, 10).maxCoeff(), 1e-3);
}

TEST_F(Rendering, AClosedModelShowsNoCracksAtAnyZoom) {
    Editor editor = editorOf({cylinder(10, 12)});
    editor.execute("fill 0,0,20 g2");
    editor.execute("fill 0,0,-1 g0");
    show(editor.document());
    for (int step = 0; step < 6; ++step) {
        EXPECT_EQ(cracks(Quality::Moving), 0) << step;
        EXPECT_EQ(cracks(Quality::Resting), 0) << step;
        camera.zoom(3, {6, -8, 12});
        camera.orbit({7, 3}, camera.target());
    }
}

TEST_F(Rendering, RealPartsCoverThePixelsThatTheirFineMeshesDo) {
    REQUIRE_SHARED_FILES();
    for (const std::string name : {"mouse_cover_onshape.step", "linkrods_euclid.step",
                                   "nist_ctc01_ap242.stp", "hammer_euclid.iges"}) {
        show(importFile(shared("files/" + name)).document);
        const Tessellation fine = Tessellation({.distance = camera.pixelSize() / 20})
                                      .updated(scene.model(), Progress::unwatched());
        const BoxTree bounds = fine.faceBounds();
        const auto faceAt = [&](const Vec2& pixel) {
            return castRay(fine, bounds, camera.ray(pixel)).face;
        };
        const std::vector<PixelSample> samples = readBack(Quality::Resting);
        for (int i = 0; i < count(samples); i += 7) {
            const int row = i / width;
            const Vec2 pixel(i % width + 0.5, row + 0.5);
            const int face = faceAt(pixel);
            if (samples[i].object == (face < 0 ? 0 : scene.ownerOf(face))) {
                continue;
            }
            const auto differs = [&](const Vec2& step) {
                return faceAt(pixel + step) != face || faceAt(pixel - step) != face;
            };
            EXPECT_TRUE(differs({0.5, 0}) || differs({0, 0.5}) || samples[i].front)
                << name << " at " << pixel.transpose();
        }
    }
}

TEST_F(Rendering, ATrimmedEdgeStaysRoundWhenMagnified) {
    Editor editor = editorOf({cylinder(10, 1)});
    editor.execute("fill 0,0,2 g0");
    show(editor.document());
    camera.setView("top");
    camera.fit(scene.outline());
    for (int step = 0; step < 3; ++step) {
        const std::vector<PixelSample> samples = readBack(Quality::Resting);
        for (int i = 0; i < count(samples); ++i) {
            const int row = i / width;
            const double radius =
                camera.unproject({i % width + 0.5, row + 0.5}, Vec3::Zero()).norm();
            ASSERT_TRUE(std::abs(radius - 10) < 0.5 * camera.pixelSize() ||
                        (samples[i].object != 0) == (radius < 10))
                << step;
        }
        camera.zoom(5, {10 * std::cos(1), 10 * std::sin(1), 0});
    }
}

TEST_F(Rendering, ADragUploadsControlDataAndOnlyTheFillsPatches) {
    Editor editor = editorOf(randomRing(2, 5).patches);
    editor.execute("fill 0,0,0");
    show(editor.document());
    readBack(Quality::Moving);
    const int before = renderer.buffers().patchUploads();
    editor.preview("move-points 0,0,15 s1[4,0]");
    scene = scene.updated(editor.document(), true);
    EXPECT_LT(shaderErrors(Quality::Resting, 100)[0], 1e-5);
    EXPECT_EQ(renderer.buffers().patchUploads(), before + 1);

    const std::size_t written = renderer.buffers().pool().texelsWritten();
    display.mode = DisplayMode::Mean;
    camera.orbit({50, 20}, camera.target());
    picture();
    EXPECT_EQ(renderer.buffers().pool().texelsWritten(), written);
}

TEST_F(Rendering, DraftsShowNoCracks) {
    Editor editor = example("mouse");
    show(editor.document());
    for (const int height : {1, 2, 3, 5, -2}) {
        editor.draft(fmt::format("move-points {0},{0},{0} spine[1] outline[2] cheek[6]", height));
        scene = scene.updated(editor.document(), true);
        EXPECT_EQ(scene.model().freeEdgeCount(), 0);
        EXPECT_EQ(cracks(Quality::Moving), 0) << height;
        camera.orbit({90, 0}, camera.target());
    }
}

TEST_F(Rendering, CurvatureColoursFollowTheLegend) {
    show(documentOf({sphere(4)}));
    const auto expectMiddle = [&](DisplayMode mode, Interval range, const Colour& expected) {
        display.mode = mode;
        display.range = range;
        const std::vector<std::uint8_t> pixels = picture();
        for (int channel = 0; channel < 3; ++channel) {
            EXPECT_NEAR(pixels[4 * (height / 2 * width + width / 2) + channel], expected[channel],
                        2);
        }
    };
    expectMiddle(DisplayMode::Mean, {-0.5, 0.5}, curvatureRamp[2]);
    expectMiddle(DisplayMode::Gaussian, {0, 1.0 / 12}, curvatureRamp[6]);
    EXPECT_NEAR(Survey().updated(scene, display).range().at(0.5), 1.0 / 16, 1e-9);
}

TEST_F(Rendering, NoFrameShowsRoundAFillInMeanCurvature) {
    const Ring ring = randomRing(3, 5);
    Editor editor = editorOf(ring.patches);
    editor.execute("fill 0,0,0");
    show(editor.document());
    const double oneColourStep = Survey().updated(scene, {DisplayMode::Mean}).range().length() / 8;
    for (const PixelSample& sample : readBack(Quality::Resting)) {
        if (sample.object == 0) {
            continue;
        }
        const double known = ring.graph.at(sample.point.head<2>()).mean();
        ASSERT_NEAR((sample.normal.z() > 0 ? 1 : -1) * sample.principal.mean(), known,
                    0.15 * oneColourStep);
    }
}

TEST_F(Rendering, PixelsHaveTheClosedFormCurvaturesAtPolesAndFarAway) {
    const Vec3 far(1e6, -2e6, 5e5);
    Graph saddle;
    saddle.c(1, 1) = 2;
    const auto expectPrincipal = [&](const NurbsSurface& surface, const char* view, double largest,
                                     const std::function<Vec2(const Vec3&)>& known) {
        std::vector<Vec3> points = surface.control().points;
        for (Vec3& point : points) {
            point += far;
        }
        show(documentOf({surface.withPoints(points)}));
        camera.setView(view);
        camera.fit(scene.outline());
        for (const double zoom : {1, 30}) {
            camera.zoom(zoom, camera.target());
            double worst = -1;
            for (const PixelSample& sample : readBack(Quality::Resting)) {
                if (sample.object != 0) {
                    const Vec2 k = known(sample.point - far);
                    worst = std::max(
                        worst, std::min((sample.principal - k).cwiseAbs().maxCoeff(),
                                        (sample.principal + k.reverse()).cwiseAbs().maxCoeff()));
                }
            }
            EXPECT_LT(worst, 1e-3 * largest) << view << " " << zoom;
            EXPECT_TRUE(worst >= 0 || zoom > 1);
        }
    };
    expectPrincipal(sphere(5), "top", 0.2, [](const Vec3&) { return Vec2(0.2, 0.2); });
    expectPrincipal(cylinder(5, 9), "front", 0.2, [](const Vec3&) { return Vec2(0.2, 0); });
    expectPrincipal(torus(10, 4), "iso", 0.25,
                    [](const Vec3& p) { return Vec2(0.25, (1 - 10 / p.head<2>().norm()) / 4); });
    expectPrincipal(
        saddle.over([](double u, double v) { return Vec2(100 * u - 50, 100 * v - 50); }, 1, 1),
        "perspective", 0.02, [&](const Vec3& p) { return saddle.at(p.head<2>()).principal(); });
}

TEST_F(Rendering, TheRestingPictureDoesNotDependOnTheTriangles) {
    show(example("continuity").document());
    const std::vector<PixelSample> samples = readBack(Quality::Resting);
    const auto facesViewer = [&](int i) {
        return samples[i].object != 0 &&
               std::abs(samples[i].normal.dot(camera.axes().col(2))) > 0.45;
    };
    for (const DisplayMode mode : {DisplayMode::Zebra, DisplayMode::Highlight, DisplayMode::Mean}) {
        display = {.mode = mode, .freeEdges = false, .grid = false};
        const std::vector<std::uint8_t> coarse = picture(20);
        const std::vector<std::uint8_t> fine = picture(0.2);
        int compared = 0;
        int differing = 0;
        for (std::size_t i = 3L * width; i < samples.size() - 3L * width; ++i) {
            if (std::ranges::all_of(std::array{-3, 3, -3 * width, 3 * width}, [&](int step) {
                    return facesViewer(i + step) && samples[i + step].object == samples[i].object;
                })) {
                ++compared;
                differing += std::abs(coarse[4 * i + 1] - fine[4 * i + 1]) > 24 ? 1 : 0;
            }
        }
        EXPECT_GT(compared, 5000);
        EXPECT_LT(differing, compared / 500) << infoOf(mode).name;
    }
}

TEST_F(Rendering, LinesOfLightLieWhereTheCpuPutsThem) {
    show(example("five-sided-fill").document());
    const std::vector<PixelSample> samples = readBack(Quality::Resting);
    for (const DisplayMode mode :
         {DisplayMode::Highlight, DisplayMode::Isophote, DisplayMode::Silhouette,
          DisplayMode::Reflection, DisplayMode::Zebra}) {
        display = {.mode = mode,
                   .analysis = {.lights = {{1, 2, 9}, {3, 1, 0}, 12, 0.5}},
                   .freeEdges = false,
                   .grid = false};
        const LightRig rig = rigFor(display, scene, camera);
        const std::vector<std::uint8_t> pixels = picture();
        const bool darkLines = mode == DisplayMode::Isophote || mode == DisplayMode::Silhouette;
        int agreeing = 0;
        int all = 0;
        for (std::size_t i = 0; i < samples.size(); ++i) {
            const double off = std::abs(
                std::remainder(rig.angle(samples[i].point, samples[i].normal) * rig.count / pi, 1));
            if (samples[i].object != 0 && std::abs(off - 0.25) > 0.15) {
                const bool drawn = darkLines ? pixels[4 * i] < 50 : pixels[4 * i] > 170;
                agreeing += drawn == (off < 0.25) ? 1 : 0;
                ++all;
            }
        }
        EXPECT_GT(agreeing, 0.97 * all) << infoOf(mode).name;
    }
}

TEST_F(Rendering, NoModeOrLightUploadsGeometry) {
    show(example("continuity").document());
    picture();
    const std::size_t written = renderer.buffers().pool().texelsWritten();
    const int uploads = renderer.buffers().patchUploads();
    for (const DisplayModeInfo& info : displayModes) {
        display.mode = info.mode;
        display.analysis.lights.toward.x() += 0.1;
        renderer.draw(
            {scene, camera, display, {}, Quality::Moving, Survey().updated(scene, display)});
        // The cutter's findings go up as values beside the geometry.
        EXPECT_TRUE(info.mode >= DisplayMode::Cutter ||
                    renderer.buffers().pool().texelsWritten() == written);
    }
    EXPECT_EQ(renderer.buffers().patchUploads(), uploads);
}

TEST_F(Rendering, APictureInTilesIsTheSameAsInOne) {
    show(example("continuity").document());
    display.mode = DisplayMode::Zebra;
    const Marks marks;
    const Frame frame{scene, camera, display, marks, Quality::Resting};
    const QImage whole = drawPicture(renderer, frame);
    const QImage tiled = drawPicture(renderer, frame, 128);
    int differing = 0;
    for (int i = 0; i < width * height; ++i) {
        const QPoint at(i % width, i / width);
        differing += std::abs(qGreen(whole.pixel(at)) - qGreen(tiled.pixel(at))) > 30 ? 1 : 0;
    }
    EXPECT_LT(differing, 100);
}

TEST(Camera, ProjectionAndRaysAgreeAndZoomHoldsItsAnchor) {
    Random random(17);
    for (const StandardView& view : standardViews) {
        Camera camera;
        camera.setView(view.name);
        const Vec3 point = random.point(50);
        const Vec2 pixel = camera.project(point).value_or(Vec2::Zero());
        EXPECT_TRUE(isNear(camera.unproject(pixel, point), point, 1e-9));
        EXPECT_NEAR(camera.ray(pixel).direction.cross(point - camera.ray(pixel).origin).norm(), 0,
                    1e-9);
        camera.zoom(3, point);
        EXPECT_TRUE(isNear(camera.project(point).value_or(Vec2::Zero()), pixel, 1e-9));
    }
}

} // namespace
} // namespace selvage::test
