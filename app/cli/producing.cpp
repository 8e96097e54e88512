#include "app/cli/subcommands.h"

#include "core/base/stopwatch.h"
#include "core/base/text.h"
#include "core/document/targets.h"
#include "ui/picture.h"

#include <fmt/format.h>

namespace selvage::cli {
namespace {

Json errorJson(const SurfaceError& error) {
    return {{"distance", error.distance}, {"angle", error.angle}, {"curvature", error.curvature}};
}

Json cadJson(const CadReport& report) {
    Json corners = Json::array();
    for (const Vec3& point : report.singularPoints) {
        corners.push_back({point.x(), point.y(), point.z()});
    }
    Json json{{"solids", report.solids},
              {"free_edges", report.freeEdges},
              {"curves", report.curves},
              {"meshes", report.meshes},
              {"approximated_faces", report.approximatedFaces},
              {"flat_faces", report.flatFaces},
              {"control_points", report.controlPoints},
              {"degree", report.highestDegree},
              {"valid", report.valid},
              {"tolerance", errorJson(report.tolerance)},
              {"deviation", errorJson(report.error)},
              {"tolerance_met", report.error.isWithin(report.tolerance)},
              {"joins",
               {{"gap", report.joins.gap},
                {"angle", report.joins.angle},
                {"curvature", report.joins.curvature}}},
              {"singular_corners", std::move(corners)},
              {"singular_radius", report.singularRadius},
              {"warnings", report.warnings}};
    if (report.pieces) {
        json["pieces"] = {{"exact", report.pieces->exact},
                          {"approximated", report.pieces->approximated},
                          {"deviation", report.pieces->error}};
    }
    return json;
}

Result written(const Document& document, const Options& options, double readSeconds) {
    const ExportReport report =
        exportFile(document, options.output, options.exporting, Progress::current());
    Result result{
        {{"faces", report.faces},
         {"seconds",
          {{"read", readSeconds}, {"mesh", report.meshSeconds}, {"write", report.writeSeconds}}}},
        fmt::format("Wrote {}: {} faces", options.output, report.faces)};
    if (report.triangles) {
        result.json["triangles"] = *report.triangles;
        result.json["open_edges"] = report.openEdges;
        result.text +=
            fmt::format(", {} triangles, {} open edges", *report.triangles, report.openEdges);
    }
    if (report.cad) {
        printWarnings({.warnings = report.cad->warnings});
        result.json.update(cadJson(*report.cad));
        result.text =
            fmt::format("Wrote {}: {}", options.output, fmt::join(report.cad->lines(), "\n"));
    }
    result.text += "\n";
    return result;
}

} // namespace

Result convert(const Options& options) {
    requireExportFormat(options.output);
    Stopwatch stopwatch;
    Editor editor;
    const Report report = load(options, editor);
    Result result = written(editor.document(), options, stopwatch.lap());
    result.json["problems"] = report.warnings;
    return result;
}

Result fill(const Options& options) {
    requireExportFormat(options.output);
    Stopwatch stopwatch;
    Editor editor;
    load(options, editor);
    const double readSeconds = stopwatch.lap();
    withContext(options.input, [&] {
        printWarnings(editor.execute(fmt::format("fill {} {} method={}", asWord(options.near),
                                                 options.continuity, asWord(options.method))));
    });
    const double fillSeconds = stopwatch.lap();

    const auto& [id, entry] = *editor.document().entries().rbegin();
    const Faces faces = editor.document().faces();
    JoinError worst;
    for (const Join& join : measureJoins(faces.model, faces.indexOf(id))) {
        worst.include(join.error);
    }
    const std::size_t sides = entry->object.sides().size();
    Result result = written(editor.document(), options, readSeconds);
    result.json.update({{"name", entry->object.name},
                        {"sides", sides},
                        {"gap", worst.gap},
                        {"angle", worst.angle},
                        {"curvature", worst.curvature}});
    result.json["seconds"]["fill"] = fillSeconds;
    result.json["corners"] = Json::array();
    for (const auto& [place, gap, angle, curvature] : entry->corners) {
        result.json["corners"].push_back({{"point", {place.x(), place.y(), place.z()}},
                                          {"gap", gap},
                                          {"angle", degrees(angle)},
                                          {"curvature", curvature}});
    }
    result.text =
        fmt::format("Filled {} sides: gap {:.2g} mm, angle {:.2g} deg, curvature {:.2g} /mm\n{}",
                    sides, worst.gap, worst.angle, worst.curvature, result.text);
    return result;
}

Result run(const Options& options) {
    if (!options.output.empty()) {
        requireExportFormat(options.output);
    }
    Stopwatch stopwatch;
    Editor editor;
    const Report report =
        editor.runScriptFile(options.input, Editor::Writing::Allowed, Progress::current());
    for (const std::string& note : report.notes) {
        fmt::print(stderr, "{}\n", note);
    }
    printWarnings(report);
    Result result = options.output.empty()
                        ? Result{{{"faces", editor.document().faces().owners.size()}}}
                        : written(editor.document(), options, stopwatch.lap());
    result.json["figures"] = Json::array();
    for (const Figure& figure : report.figures) {
        Json& json = result.json["figures"].emplace_back(
            Json{{"name", figure.name}, {"value", figure.value}, {"unit", figure.unit}});
        if (figure.place) {
            json["place"] = {figure.place->x(), figure.place->y(), figure.place->z()};
        }
        result.text += figure.text() + "\n";
    }
    return result;
}

Result render(const Options& options) {
    const std::vector<std::string_view> sides = splitAt(options.size, "xX");
    if (sides.size() != 2) {
        fail("--size is '{}', but must be WIDTHxHEIGHT, such as 1280x800", excerpt(options.size));
    }
    const auto shows = [&](std::string_view part) {
        return std::ranges::count(options.show, part) > 0;
    };
    Editor editor;
    load(options, editor);
    PictureOptions picture{options.display, options.view, parseInteger(sides[0]),
                           parseInteger(sides[1])};
    Display& display = picture.display;
    display.mode = std::ranges::find(displayModes, options.mode, &DisplayModeInfo::name)->mode;
    display.base = shows("base");
    display.ribbons = shows("ribbons");
    display.stripes = shows("stripes");
    display.analysis.directions = shows("directions");
    display.analysis.tolerance = options.tolerances();
    if (!options.range.empty()) {
        if (!(options.range[0] < options.range[1]) ||
            (display.mode == DisplayMode::Radius && options.range[0] <= 0)) {
            fail("--range must run from a lower value to a higher one, and for a radius be "
                 "positive");
        }
        display.range = {options.range[0], options.range[1]};
    }
    for (const auto& [name, text, direction] :
         {std::tuple("--toward", options.toward, &display.analysis.lights.toward),
          std::tuple("--tubes", options.tubes, &display.analysis.lights.along),
          std::tuple("--pull", options.pull, &display.analysis.pull)}) {
        *direction = std::any_cast<Vec3>(
            argumentFrom({name, Parameter::Type::Direction}, text, editor.document()));
    }
    if (options.object) {
        display.analysis.reference = editor.document().named(*options.object);
        targetOf(editor.document().at(display.analysis.reference));
    } else if (display.mode == DisplayMode::Deviation) {
        fail("name what the deviation is measured from with --from");
    }
    writePicture(editor.document(), picture, options.output);
    return {{{"width", picture.width}, {"height", picture.height}},
            fmt::format("Wrote {}\n", options.output)};
}

} // namespace selvage::cli
