#include "render/headless_context.h"
#include "render/renderer.h"

#include "core/io/import.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"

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

    std::vector<std::uint8_t> picture() {
        const RenderTarget target({width, height});
        renderer.draw({scene, camera, display, {}, Quality::Resting});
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
                std::abs(sample.mean - shape.mean()) * size,
                std::abs(sample.gaussian - shape.gaussian()) * size * size));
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
    EXPECT_LT(moving[0], 0.01);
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
        camera.orbit({7, 3});
    }
}

TEST_F(Rendering, RealPartsCoverThePixelsThatTheirFineMeshesDo) {
    REQUIRE_SHARED_FILES();
    for (const std::string name : {"mouse_cover_onshape.step", "linkrods_euclid.step",
                                   "nist_ctc01_ap242.stp", "hammer_euclid.iges"}) {
        show(importFile(shared("files/" + name)).document);
        const Tessellation fine = Tessellation({.distance = camera.pixelSize() / 20})
                                      .updated(scene.model(), Progress::unwatched());
        const auto faceAt = [&](const Vec2& pixel) {
            return castRay(fine, camera.ray(pixel)).face;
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
    camera.orbit({50, 20});
    picture();
    EXPECT_EQ(renderer.buffers().pool().texelsWritten(), written);
}

TEST_F(Rendering, CurvatureColoursFollowTheLegend) {
    show(documentOf({sphere(4)}));
    const auto expectMiddle = [&](DisplayMode mode, Interval range, const Colour& expected) {
        display.mode = mode;
        display.curvatureRange = range;
        const std::vector<std::uint8_t> pixels = picture();
        for (int channel = 0; channel < 3; ++channel) {
            EXPECT_NEAR(pixels[4 * (height / 2 * width + width / 2) + channel], expected[channel],
                        2);
        }
    };
    expectMiddle(DisplayMode::Mean, {-0.5, 0.5}, curvatureRamp[2]);
    expectMiddle(DisplayMode::Gaussian, {0, 1.0 / 12}, curvatureRamp[6]);
    EXPECT_NEAR(scene.curvatureRange(DisplayMode::Gaussian).at(0.5), 1.0 / 16, 1e-9);
}

TEST_F(Rendering, NoFrameShowsRoundAFillInMeanCurvature) {
    const Ring ring = randomRing(3, 5);
    Editor editor = editorOf(ring.patches);
    editor.execute("fill 0,0,0");
    show(editor.document());
    const double oneColourStep = scene.curvatureRange(DisplayMode::Mean).length() / 8;
    for (const PixelSample& sample : readBack(Quality::Resting)) {
        if (sample.object == 0) {
            continue;
        }
        const double known = ring.graph.at(sample.point.head<2>()).mean();
        ASSERT_NEAR(sample.normal.z() > 0 ? sample.mean : -sample.mean, known,
                    0.15 * oneColourStep);
    }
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
