#pragma once

#include "core/construct/curves.h"
#include "core/io/native_format.h"
#include "core/shape/nearest_point.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"
#include "tests/support/mesh_checks.h"

namespace selvage::test {

inline const NurbsCurve3& curveNamed(const Editor& editor, std::string_view name) {
    const Entry& entry = entryNamed(editor, name);
    if (entry.curves.empty()) {
        fail("'{}' has no curve: {}", name, entry.error);
    }
    return *entry.curves[0];
}

inline std::vector<Vec3> pointsOn(const Curve3& curve, int steps = 100) {
    std::vector<Vec3> points;
    for (const double t : subdivided({curve.domain().from, curve.domain().to}, steps)) {
        points.push_back(curve.evaluate(t).value);
    }
    return points;
}

inline std::vector<Vec3> pointsOn(const Face& face) {
    std::vector<Vec3> points;
    std::ranges::transform(shapesInside(face, 23), std::back_inserter(points), &LocalShape::point);
    return points;
}

/// The largest absolute value of `error` over the points.
inline double worstOver(const std::vector<Vec3>& points,
                        const std::function<double(const Vec3&)>& error) {
    double worst = 0;
    for (const Vec3& point : points) {
        const double here = std::abs(error(point));
        worst = here <= worst ? worst : here; // Keeps a NaN.
    }
    return worst;
}

inline double farthestFrom(const Face& face, const std::vector<Vec3>& points) {
    const NearestPointFinder finder({std::make_shared<Face>(face)});
    return worstOver(points, [&](const Vec3& point) { return finder.nearest(point).distance; });
}

/// The volume of the model's mesh, which must be closed.
inline double closedVolumeOf(const Editor& editor, double distance = 0.002) {
    const Mesh mesh = meshModel(editor.document().faces().model, {.distance = distance});
    EXPECT_EQ(faultsInFloat(mesh), MeshFaults());
    return volumeOf(mesh);
}

/// The line fails with a message that holds `cause`, and leaves everything as it was.
inline void expectRefused(const std::string& start, const std::string& line,
                          const std::string& cause) {
    SCOPED_TRACE(line);
    Editor editor = editorRunning(start);
    const std::string before = documentText(editor.document());
    EXPECT_THAT([&] { editor.execute(line); }, failsWith(cause));
    EXPECT_EQ(documentText(editor.document()), before);
}

} // namespace selvage::test
