#include "app/cli/subcommands.h"

#include "core/analysis/curvature.h"
#include "core/analysis/measures.h"
#include "core/base/parallel.h"
#include "core/document/extent.h"
#include "core/io/point_file.h"
#include "core/io/text_input.h"
#include "core/shape/nearest_point.h"

#include <fmt/format.h>

namespace selvage::cli {
namespace {

Json toJson(const Vec3& v) {
    return {v.x(), v.y(), v.z()};
}

std::vector<FacePtr> facesToProbe(const Document& document,
                                  const std::optional<std::string>& name) {
    std::vector<FacePtr> faces;
    const bool isObject = name && document.find(*name);
    for (const auto& [id, entry] : document.entries()) {
        const std::string path = "/" + entry->object.group + "/";
        const bool wanted = !name || (isObject ? entry->object.name == *name
                                               : path.find("/" + *name + "/") != std::string::npos);
        if (wanted && entry->face && (isObject || !entry->object.hidden)) {
            faces.push_back(entry->face);
        }
    }
    if (faces.empty() && name) {
        fail("'{}' has no surface to probe", document.at(document.named(*name)).object.name);
    }
    if (faces.empty()) {
        fail("the model has no surface to probe");
    }
    return faces;
}

} // namespace

Result info(const Options& options) {
    Editor editor;
    const Report report = load(options, editor);
    const Model model = editor.document().faces().model;
    Box3 bounds = exactBounds(model).merged(boundsOfCurvesAndMeshes(editor.document()));
    if (bounds.isEmpty()) {
        bounds.extend(Vec3::Zero());
    }
    const double area = totalArea(model);
    std::size_t points = 0;
    for (const auto& [id, entry] : editor.document().entries()) {
        points += entry->object.type() == "points" ? entry->object.mesh()->positions.size() : 0;
    }
    Result result{{{"faces", model.faces().size()},
                   {"points", points},
                   {"free_edges", model.freeEdgeCount()},
                   {"area", area},
                   {"bounds", {toJson(bounds.min()), toJson(bounds.max())}},
                   {"objects", Json::array()},
                   {"problems", report.warnings}}};
    for (const std::string& note : report.notes) {
        result.text += note + "\n";
    }
    if (points > 0) {
        result.text += fmt::format("points: {}\n", points);
    }
    if (!model.faces().empty() && model.freeEdgeCount() == 0) {
        result.json["volume"] = enclosedVolume(model);
        result.text += fmt::format("volume: {:.8g} mm3\n", result.json["volume"].get<double>());
    }
    result.text += fmt::format(
        "faces: {}\nfree edges: {}\narea: {:.8g} mm2\nbounds: {:.8g} to {:.8g}\nobjects:\n",
        model.faces().size(), model.freeEdgeCount(), area, fmt::join(bounds.min(), ","),
        fmt::join(bounds.max(), ","));
    for (const auto& [id, entry] : editor.document().entries()) {
        const Object& object = entry->object;
        Json json{{"name", object.name}, {"type", object.type()}};
        if (!object.group.empty()) {
            json["group"] = object.group;
        }
        if (object.colour) {
            json["colour"] = colourText(*object.colour);
        }
        if (object.hidden) {
            json["hidden"] = true;
        }
        if (!entry->error.empty()) {
            json["error"] = entry->error;
        }
        result.json["objects"].push_back(std::move(json));
        result.text += fmt::format("  {} ({}{})\n", object.name,
                                   entry->error.empty() ? "" : "failed ", object.type());
    }
    return result;
}

Result probe(const Options& options) {
    const std::vector<Vec3> targets =
        withContext(options.points, [&] { return parsePoints(readText(options.points), 3); });
    Editor editor;
    load(options, editor);
    const std::vector<FacePtr> faces = facesToProbe(editor.document(), options.object);
    const NearestPointFinder finder(faces);
    std::vector<LocalShape> shapes(targets.size());
    parallelFor(count(targets), [&](int i) {
        const FacePoint nearest = finder.nearest(targets[i]);
        shapes[i] = faces[nearest.face]->shapeAt(nearest.uv);
    });
    Result result{{{"points", Json::array()}}, "x y z nx ny nz k1 k2 distance\n"};
    for (int i = 0; i < count(shapes); ++i) {
        const LocalShape& shape = shapes[i];
        const Vec2 k = shape.principal();
        const double distance = (shape.point - targets[i]).norm();
        result.json["points"].push_back({{"point", toJson(shape.point)},
                                         {"direction", toJson(principalDirection(shape))},
                                         {"normal", toJson(shape.normal)},
                                         {"k1", k[0]},
                                         {"k2", k[1]},
                                         {"distance", distance}});
        result.text += fmt::format("{} {} {} {} {}\n", fmt::join(shape.point, " "),
                                   fmt::join(shape.normal, " "), k[0], k[1], distance);
    }
    return result;
}

Result check(const Options& options) {
    const Continuity continuity =
        continuityNamed(options.continuity.empty() ? "g0" : options.continuity);
    Editor editor;
    load(options, editor);
    const Document& document = editor.document();
    const Faces faces = document.faces();
    Result result;
    result.passed = std::ranges::all_of(
        document.entries(), [](const auto& item) { return item.second->error.empty(); });
    Json joins = Json::array();
    for (const Join& join : measureJoins(faces.model)) {
        const bool passed = options.tolerances().accepts(join, continuity);
        const std::string_view reached = joinClassNames[options.tolerances().classOf(join)];
        const std::string& first = document.at(faces.owners[join.faces[0]]).object.name;
        const std::string& second = document.at(faces.owners[join.faces[1]]).object.name;
        const JoinError& error = join.error;
        joins.push_back({{"faces", Json::array({first, second})},
                         {"gap", error.gap},
                         {"angle", error.angle},
                         {"curvature", error.curvature},
                         {"relative_curvature", join.relativeCurvature()},
                         {"continuity", reached},
                         {"worst",
                          {{"gap", toJson(join.places[0])},
                           {"angle", toJson(join.places[1])},
                           {"curvature", toJson(join.places[2])}}},
                         {"passed", passed}});
        result.text +=
            fmt::format("{:4} {} | {}: {}, gap {:.2g} mm, angle {:.2g} deg, curvature {:.2g} /mm\n",
                        passed ? "ok" : "FAIL", first, second, reached, error.gap, error.angle,
                        error.curvature);
        result.passed = result.passed && passed;
    }
    result.text +=
        fmt::format("{} joins, {} free edges: {} {}\n", joins.size(), faces.model.freeEdgeCount(),
                    nameOf(continuity), result.passed ? "passed" : "not passed");
    result.json = {{"passed", result.passed},
                   {"free_edges", faces.model.freeEdgeCount()},
                   {"joins", std::move(joins)}};
    return result;
}

} // namespace selvage::cli
