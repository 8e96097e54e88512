#include "core/spline/descent.h"
#include "core/spline/polyline.h"
#include "render/face_records.h"

namespace selvage {
namespace {

using Cubic = std::array<Vec3, 4>;

/// The Bezier points of the cubic through points at 0, 1/3, 2/3 and 1.
Cubic cubicThrough(const Cubic& p) {
    return {p[0], (-5 * p[0] + 18 * p[1] - 9 * p[2] + 2 * p[3]) / 6,
            (2 * p[0] - 9 * p[1] + 18 * p[2] - 5 * p[3]) / 6, p[3]};
}

void appendSegment(std::vector<Texel>& texels, Cubic cubic, double turn, bool reversed,
                   const Vec3& origin) {
    const double sag = 0.75 * std::max(distanceToSegment(cubic[1], cubic[0], cubic[3]),
                                       distanceToSegment(cubic[2], cubic[0], cubic[3]));
    if (reversed) {
        std::ranges::reverse(cubic);
    }
    const std::array<double, 4> beside{turn, sag, 0, 0};
    for (int i = 0; i < 4; ++i) {
        texels.emplace_back((Vec4() << cubic[i] - origin, beside[i]).finished().cast<float>());
    }
}

/// One segment of an edge, evaluated afresh: during a drag the layout's own points are stale.
class EdgeSegment {
public:
    EdgeSegment(const Tessellation& layout, int edge, int segment)
        : model_(&layout.model()), edge_(&model_->edges()[edge]), samples_(&layout.edge(edge)),
          segment_(segment) {}

    /// From the edge's start toward its end.
    Vec3 point(double fraction) const {
        if (fraction == 0 && segment_ == 0) {
            return model_->vertexPoint(edge_->vertices[0]);
        }
        if (fraction == 1 && segment_ + 1 == samples_->segments()) {
            return model_->vertexPoint(edge_->vertices[1]);
        }
        return model_->path(edge_->uses[0]).point(range(0).at(fraction));
    }

    /// The most that any of its faces' normals turns along it.
    double turn() const {
        double most = 0;
        for (int use = 0; use < count(edge_->uses); ++use) {
            const TrimPath path = model_->path(edge_->uses[use]);
            std::array<OrientedPoint, 2> ends;
            path.surface().evaluatePoints(
                std::array{path.uv(range(use).from), path.uv(range(use).to)}, ends);
            most = std::max(most, (ends[0].normal - ends[1].normal).norm());
        }
        return most;
    }

private:
    Interval range(int use) const {
        return {samples_->parameters[use][segment_], samples_->parameters[use][segment_ + 1]};
    }

    const Model* model_;
    const Edge* edge_;
    const EdgeSamples* samples_;
    int segment_;
};

/// The cubic in the domain that keeps pace with the segment in space, less its chord.
Texel bulgeOf(const Tessellation& layout, int face, const BorderVertex& vertex,
              const ParameterFrame& frame) {
    if (vertex.collapsed()) {
        return Texel::Zero();
    }
    const TrimRef ref{face, vertex.loop, vertex.trim};
    const Trim& trim = layout.model().trim(ref);
    const TrimPath path = layout.model().path(ref);
    const EdgeSegment segment(layout, layout.model().findEdge(trim.edge), vertex.segment);
    const Vec2 chord = layout.face(face)->border[vertex.next].uv - vertex.uv;
    const auto offsetAt = [&](double fraction) -> Vec2 {
        const double t = descendOnCurve([&](double s) { return path.evaluate(s); }, vertex.range,
                                        segment.point(trim.reversed ? 1 - fraction : fraction),
                                        vertex.range.at(fraction));
        return (path.uv(t) - vertex.uv - fraction * chord).cwiseQuotient(frame.unit);
    };
    const Vec2 early = offsetAt(1.0 / 3);
    const Vec2 late = offsetAt(2.0 / 3);
    return (Vec4() << 2.25 * (early + late), 6.75 * (early - late)).finished().cast<float>();
}

} // namespace

std::vector<Texel> borderSegments(const Tessellation& layout, int face, const Vec3& origin) {
    const Model& model = layout.model();
    std::vector<Texel> texels;
    for (const BorderVertex& vertex : layout.face(face)->border) {
        const TrimRef ref{face, vertex.loop, vertex.trim};
        if (vertex.collapsed()) {
            const Vec3 pole = model.vertexPoint(model.startVertex(ref));
            appendSegment(texels, {pole, pole, pole, pole}, 0, false, origin);
        } else {
            const EdgeSegment segment(layout, model.findEdge(model.trim(ref).edge), vertex.segment);
            appendSegment(texels,
                          cubicThrough({segment.point(0), segment.point(1.0 / 3),
                                        segment.point(2.0 / 3), segment.point(1)}),
                          segment.turn(), model.trim(ref).reversed, origin);
        }
    }
    return texels;
}

std::vector<Texel> curveSegments(const NurbsCurve3& curve, const Camera& camera,
                                 const Vec3& origin) {
    const std::vector<Vec3> line =
        polylineOf(curve, [&](const Box3& hull) { return camera.leastPixelSize(hull) / 4; });
    std::vector<Texel> texels;
    for (int i = 1; i < count(line); ++i) {
        const Vec3 third = (line[i] - line[i - 1]) / 3;
        appendSegment(texels, {line[i - 1], line[i - 1] + third, line[i] - third, line[i]}, 0,
                      false, origin);
    }
    return texels;
}

std::vector<Texel> patchCorners(const Tessellation& layout, int face, int faceRecord) {
    const FaceMesh& mesh = *layout.face(face);
    const ParameterFrame frame = ParameterFrame::of(*layout.model().faces()[face]->surface);
    std::vector<Texel> texels;
    for (const Triangle& triangle : mesh.triangles) {
        for (int i = 0; i < 3; ++i) {
            const int corner = triangle[i];
            const bool onBorder = corner < count(mesh.border);
            const bool alongBorder = onBorder && mesh.border[corner].next == triangle[(i + 1) % 3];
            const int link = (onBorder ? corner + 1 : 0) * (alongBorder ? 1 : -1);
            texels.emplace_back((Vec4() << frame.toShader(mesh.uvs[corner]), faceRecord, link)
                                    .finished()
                                    .cast<float>());
            texels.push_back(alongBorder ? bulgeOf(layout, face, mesh.border[corner], frame)
                                         : Texel::Zero());
        }
    }
    return texels;
}

} // namespace selvage
