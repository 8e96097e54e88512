#include "core/approximate/face_survey.h"

#include "core/shape/trim_path.h"
#include "core/shape/trim_region.h"
#include "core/spline/nurbs_curve.h"

#include <optional>

namespace selvage {
namespace {

/// The ends of the trims, and the knots at which one curve follows another within a trim.
std::vector<Vec2> cornersOf(const Face& face) {
    std::vector<Vec2> corners;
    for (const Trim& trim : face.trims()) {
        corners.push_back(trim.curve->evaluate(trim.range.from).value);
        const auto* spline = dynamic_cast<const NurbsCurve2*>(trim.curve.get());
        const std::vector<double> breaks = breaksWithin(trim.curve->breaks(), trim.range);
        for (int i = 1; i + 1 < count(breaks); ++i) {
            if (spline == nullptr || std::ranges::count(spline->basis().knots(), breaks[i]) >=
                                         spline->basis().degree()) {
                corners.push_back(trim.curve->evaluate(breaks[i]).value);
            }
        }
    }
    return corners;
}

std::vector<LocalShape> shapesAcross(const Face& face, const TrimRegion& region, const Box2& box) {
    constexpr int steps = 48;
    std::vector<LocalShape> shapes;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 uv = box.min() + Vec2(i + 0.5, j + 0.5).cwiseProduct(box.sizes()) / steps;
            if (region.contains(uv)) {
                shapes.push_back(shapeAt(*face.surface, uv));
            }
        }
    }
    for (const Trim& trim : face.trims()) {
        const TrimPath path(face, trim);
        for (const double t : path.samples(steps)) {
            shapes.push_back(path.shape(t));
        }
    }
    return shapes;
}

double largestCurvatureOf(std::span<const LocalShape> shapes, const FaceSurvey& survey) {
    double largest = 1e-4 / survey.size;
    for (const LocalShape& shape : shapes) {
        const double curvature = tightness(shape);
        if (curvature > largest && !survey.isNearSingularPoint(shape.point)) {
            largest = curvature;
        }
    }
    return largest;
}

/// How much the curvature differs on a tiny arc round a corner. A normal without a limit shows
/// here too, since it makes the curvature grow without bound.
double curvatureSpread(const Surface& surface, const TrimRegion& region, const Vec2& corner,
                       const Vec2& reach) {
    constexpr int directions = 90;
    std::optional<LocalShape> first;
    double spread = 0;
    for (int i = 0; i < directions; ++i) {
        const double angle = 2 * pi * (i + 0.5) / directions;
        const Vec2 uv = corner + reach.cwiseProduct(Vec2(std::cos(angle), std::sin(angle)));
        if (region.contains(uv)) {
            const LocalShape shape = shapeAt(surface, uv);
            first = first.value_or(shape);
            spread = std::max(spread, curvatureDifference(*first, shape));
        }
    }
    return spread;
}

} // namespace

bool FaceSurvey::isNearSingularPoint(const Vec3& point, double radii) const {
    return std::ranges::any_of(singularPoints, [&](const Vec3& singular) {
        return (point - singular).norm() < radii * singularRadius();
    });
}

FaceSurvey surveyFace(const Face& face) {
    const TrimRegion region(face);
    const Box2 box = trimBounds(face);
    const std::vector<LocalShape> shapes = shapesAcross(face, region, box);
    Box3 bounds;
    for (const LocalShape& shape : shapes) {
        bounds.extend(shape.point);
    }
    FaceSurvey survey{.size = diagonalOf(bounds)};

    const std::vector<Vec2> corners = cornersOf(face);
    FaceSurvey cautious = survey;
    for (const Vec2& corner : corners) {
        cautious.singularPoints.push_back(face.surface->evaluate(corner).value);
    }
    const double allowed = 0.004 * largestCurvatureOf(shapes, cautious);
    for (int i = 0; i < count(corners); ++i) {
        const Vec3& point = cautious.singularPoints[i];
        const bool known = std::ranges::any_of(survey.singularPoints, [&](const Vec3& other) {
            return (other - point).norm() < 1e-3 * survey.singularRadius();
        });
        // Round-off swamps the smaller arc sooner, and a fast but smooth change the larger.
        const auto spreadAt = [&](double share) {
            return curvatureSpread(*face.surface, region, corners[i], share * box.sizes());
        };
        if (!known && !(spreadAt(1e-4) <= allowed) && !(spreadAt(1e-5) <= allowed)) {
            survey.singularPoints.push_back(point);
        }
    }
    survey.largestCurvature = largestCurvatureOf(shapes, survey);
    return survey;
}

} // namespace selvage
