#include "tests/support/fairness.h"

#include "core/document/fill_sides.h"
#include "core/mesh/mesh.h"
#include "core/shape/integrals.h"
#include "core/shape/nearest_point.h"
#include "tests/support/refill.h"

namespace selvage::test {
namespace {

/// The largest value but for the largest ones that hold 1% of the weight.
double peakOf(std::vector<std::pair<double, double>> valuesAndWeights) {
    double rest = 0;
    for (const auto& [value, weight] : valuesAndWeights) {
        rest += 0.01 * weight;
    }
    std::ranges::sort(valuesAndWeights, std::greater());
    for (const auto& [value, weight] : valuesAndWeights) {
        rest -= weight;
        if (rest < 0) {
            return value;
        }
    }
    return 0;
}

double peakAlong(std::span<const Vec3> border, const std::set<FacePtr>& neighbours, double reach) {
    std::vector<std::pair<double, double>> curvatures;
    for (const FacePtr& neighbour : neighbours) {
        const NearestPointFinder finder({neighbour});
        for (const Vec3& point : border) {
            if (const FacePoint found = finder.nearest(point); found.distance < reach) {
                curvatures.emplace_back(tightness(neighbour->shapeAt(found.uv)), 1);
            }
        }
    }
    return peakOf(std::move(curvatures));
}

} // namespace

Curving curvingOf(const Face& face, double size) {
    const Model model = Model::of(std::array{face});
    const Mesh mesh = meshModel(model, {.distance = size / 30, .longestEdge = size / 24});
    const NearestPointFinder finder(model.faces());
    Curving curving;
    std::vector<std::pair<double, double>> curvatures;
    std::map<std::pair<int, int>, std::vector<double>> means;
    for (const Triangle& own : mesh.parts[0].triangles) {
        const Triangle triangle = mesh.parts[0].positionsOf(own);
        const Vec3& a = mesh.positions[triangle[0]];
        const Vec3& b = mesh.positions[triangle[1]];
        const Vec3& c = mesh.positions[triangle[2]];
        curving.inside.emplace_back((a + b + c) / 3);
        const LocalShape shape = face.shapeAt(finder.nearest(curving.inside.back()).uv);
        curvatures.emplace_back(tightness(shape), (b - a).cross(c - a).norm());
        for (int k = 0; k < 3; ++k) {
            means[std::minmax(triangle[k], triangle[(k + 1) % 3])].push_back(shape.mean());
        }
    }
    curving.peak = peakOf(std::move(curvatures));
    for (const auto& [edge, beside] : means) {
        const Vec3& from = mesh.positions[edge.first];
        const Vec3& to = mesh.positions[edge.second];
        curving.variation += (to - from).norm() * std::abs(beside.front() - beside.back());
        if (beside.size() == 1) {
            curving.border.emplace_back((from + to) / 2);
        }
    }
    return curving;
}

std::vector<Vacancy> vacanciesIn(const Document& document, int most) {
    const Faces faces = document.faces();
    std::vector<int> order;
    std::map<int, std::vector<Join>> joinsOf;
    for (const Join& join : measureJoins(faces.model)) {
        for (const int face : join.faces) {
            if (!joinsOf.contains(face)) {
                order.push_back(face);
            }
            joinsOf[face].push_back(join);
        }
    }
    std::erase_if(order, [&](int face) {
        return std::ranges::any_of(joinsOf[face], [](const Join& join) {
            return !(join.error.angle < 0.5) || join.faces[0] == join.faces[1];
        });
    });
    std::vector<Vacancy> vacancies;
    for (int i = 0; i < count(order); i += roundUp(ratio(count(order), most))) {
        const std::vector<Join>& joins = joinsOf[order[i]];
        const Entry& entry = document.at(faces.owners[order[i]]);
        Vacancy vacancy{entry.object.name, entry.face, document, joins[0].places[1],
                        std::sqrt(integrate(*entry.face).area)};
        vacancy.rest.remove(faces.owners[order[i]]);
        if (vacancy.rest.faces().model.freeEdgeCount() !=
            faces.model.freeEdgeCount() + count(joins)) {
            continue; // It lies on an open border, and leaves no hole.
        }
        std::set<FacePtr> neighbours;
        for (const Join& join : joins) {
            neighbours.insert(faces.model.faces()[join.faces[join.faces[0] == order[i] ? 1 : 0]]);
        }
        const Curving curving = curvingOf(*entry.face, vacancy.size);
        vacancy.curvature =
            std::max({curving.peak, peakAlong(curving.border, neighbours, vacancy.size / 200),
                      0.05 / vacancy.size});
        vacancies.push_back(std::move(vacancy));
    }
    return vacancies;
}

Fairness fairnessOf(const Face& fill, const Vacancy& vacancy) {
    const Curving curving = curvingOf(fill, vacancy.size);
    const NearestPointFinder finder({vacancy.face});
    double farthest = 0;
    for (const Vec3& point : curving.inside) {
        farthest = std::max(farthest, finder.nearest(point).distance);
    }
    return {curving.peak / vacancy.curvature, farthest / vacancy.size,
            curving.variation / (vacancy.curvature * vacancy.size)};
}

FilledVacancy fillVacancy(const Vacancy& vacancy, Continuity continuity) {
    Document document = vacancy.rest;
    try {
        Fill fill{sidesOfHoles(document, std::array{vacancy.near})};
        for (FillSide& side : fill.sides) {
            side.style.continuity = continuity;
        }
        const ObjectId id = document.add({.name = "refill", .definition = fill});
        document.regenerate();
        const Entry& entry = document.at(id);
        if (!entry.face) {
            return {entry.error};
        }
        return {"", fairnessOf(*entry.face, vacancy), errorAlongSides(document, entry)};
    } catch (const Error& error) {
        return {error.what()};
    }
}

} // namespace selvage::test
