#include "tests/support/refill.h"

#include "core/shape/holes.h"
#include "core/shape/trim_region.h"

namespace selvage::test {
namespace {

/// The points of the loops that `face` leaves, the longest first.
std::vector<Vec3> loopsLeftBy(const Face& face, const Model& model) {
    std::vector<std::pair<double, Vec3>> loops;
    for (const Hole& hole : HoleFinder(model).all()) {
        if (face.trimOn(model.trim(hole[0].trim).edge) == nullptr) {
            continue;
        }
        double length = 0;
        for (const HoleSide& side : hole) {
            length += model.path(side.trim).roughLength();
        }
        const TrimPath first = model.path(hole[0].trim);
        loops.emplace_back(-length, first.point(first.range().at(0.5)));
    }
    std::ranges::sort(loops, {}, &std::pair<double, Vec3>::first);
    std::vector<Vec3> points;
    points.reserve(loops.size());
    for (const auto& [length, point] : loops) {
        points.push_back(point);
    }
    return points;
}

JoinError errorAlongSides(const Document& document, const Entry& fill) {
    JoinError worst;
    for (const Side* side : fill.object.sides()) {
        const Face& neighbour = *document.at(side->neighbour).face;
        const TrimPath path(neighbour, *neighbour.trimOn(side->edge));
        const SampledPath own(TrimPath(*fill.face, *fill.face->trimOn(side->edge)));
        for (const double s : subdivided({0.0213, 0.9771}, 40)) {
            const LocalShape theirs = path.shape(path.range().at(s));
            if (std::ranges::any_of(fill.corners, [&](const Disagreement& corner) {
                    return (corner.place - theirs.point).norm() < 0.02 * own.length();
                })) {
                continue;
            }
            LocalShape ours = own.path().shape(own.nearest(theirs.point));
            ours = side->againstTrim ? ours : ours.flipped();
            worst.include({(ours.point - theirs.point).norm(),
                           degrees(angleBetween(ours.normal, theirs.normal)),
                           curvatureDifference(ours, theirs)});
        }
    }
    return worst;
}

} // namespace

std::vector<std::string> smoothlyJoinedFaces(const Document& document) {
    const Faces faces = document.faces();
    std::vector<int> smoothJoins(faces.owners.size());
    std::vector<bool> rough(faces.owners.size());
    for (const Edge& edge : faces.model.edges()) {
        rough[edge.uses[0].face] = rough[edge.uses[0].face] || edge.free();
    }
    for (const Join& join : measureJoins(faces.model)) {
        for (int i = 0; i < 2 && join.faces[0] != join.faces[1]; ++i) {
            rough[join.faces[i]] = rough[join.faces[i]] || join.error.angle > 1;
            ++smoothJoins[join.faces[i]];
        }
    }
    std::vector<std::string> names;
    for (int face = 0; face < count(rough); ++face) {
        if (!rough[face] && smoothJoins[face] > 0) {
            names.push_back(document.at(faces.owners[face]).object.name);
        }
    }
    return names;
}

Refill refill(Editor& editor, const std::string& face) {
    const FacePtr old = editor.document().at(editor.document().named(face)).face;
    editor.execute("delete " + asWord(face));
    std::string line = "fill name=refill";
    for (const char* key = "near";
         const Vec3& point : loopsLeftBy(*old, editor.document().faces().model)) {
        line += fmt::format(" {}={}", std::exchange(key, "inner"), pointWord(point));
    }
    try {
        editor.execute(line);
    } catch (const Error& error) {
        return {error.what()};
    }
    const Entry& fill = editor.document().at(editor.document().named("refill"));
    return {"", isFolded(*fill.face), errorAlongSides(editor.document(), fill)};
}

bool isFolded(const Face& face) {
    constexpr int steps = 120;
    const TrimRegion region(face);
    const Box2 box = trimBounds(face);
    std::vector<Vec3> above(steps, Vec3::Zero());
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            const Vec2 uv = box.min() + box.sizes().cwiseProduct(Vec2(i + 0.5, j + 0.5)) / steps;
            const SurfaceJet jet = face.surface->evaluate(uv);
            const Vec3 normal = region.contains(uv) ? jet.du.cross(jet.dv) : Vec3::Zero();
            if (normal.dot(above[j]) < 0 || (j > 0 && normal.dot(above[j - 1]) < 0)) {
                return true;
            }
            above[j] = normal;
        }
    }
    return false;
}

} // namespace selvage::test
