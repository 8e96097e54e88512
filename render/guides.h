#pragma once

#include "render/camera.h"
#include "render/survey.h"

namespace selvage {

/// Vertices for shaders/marks.vert: pairs for lines, or single dots.
struct Guides {
    std::vector<Eigen::Vector4f> positionsAndSizes;
    std::vector<Eigen::Vector4f> colours;
    Box3 bounds;
};

/// A power of ten.
double gridSpacing(const Camera& camera);

/// A grid round the view's centre: in the plane z = 0, or the one that an orthographic view faces.
Guides gridLines(const Camera& camera, const Vec3& origin, const Colour& background);

Guides controlNetLines(const Scene& scene, const Marks& marks);
/// The base, ribbons and stripes of ABC-surfaces, as far as `display` asks.
Guides constructionLines(const Scene& scene, const Marks& marks, const Display& display);

Guides annotationLines(const Scene& scene, const Marks& marks);
/// Crosses along the principal directions; the longer arm lies along the tighter bend.
Guides directionLines(const Scene& scene, const Survey& survey);

/// Control points, the dots of annotations and of the survey, the places of failures, and the
/// selection's corners that disagree.
Guides markDots(const Scene& scene, const Survey& survey, const Marks& marks, double pixelRatio);

} // namespace selvage
