#include "app/cli/progress_line.h"
#include "app/cli/subcommands.h"
#include "render/camera.h"
#include "render/display.h"

#include <CLI/CLI.hpp>

namespace selvage::cli {

void printWarnings(const Report& report) {
    for (const std::string& warning : report.warnings) {
        fmt::print(stderr, "{}warning: {}\n", progressEraser(), warning);
    }
}

Report load(const Options& options, Editor& editor) {
    Report report = editor.open(options.input, options.sew, Progress::current());
    printWarnings(report);
    return report;
}

namespace {

using Subcommand = std::function<Result(const Options&)>;

template <class Table>
CLI::IsMember oneOf(const Table& table) {
    std::vector<std::string> names;
    names.reserve(table.size());
    for (const auto& row : table) {
        names.emplace_back(row.name);
    }
    return CLI::IsMember(names, CLI::ignore_case);
}

void addExportOptions(CLI::App& command, ExportOptions& options) {
    command.add_option("--tolerance", options.tolerance,
                       "Largest distance from the exact surface, in mm");
    command.add_option(
        "--angle", options.angle,
        "In degrees: the normal's largest turn along a mesh edge, or its error in STEP or IGES");
    command.add_option("--longest-edge", options.longestEdge, "In mm");
    command.add_flag("--well-shaped", options.wellShaped,
                     "Near-equilateral triangles, for analysis");
    command.add_flag("--text", options.text, "Text STL or PLY instead of binary");
    command.add_flag("--split-creases", options.splitCreases,
                     "In PLY, one vertex for each normal at a crease");
    command.add_flag("--texture", options.texture, "In OBJ, PLY or glTF, texture coordinates");
    command.add_flag("--exact", options.exact,
                     "In STEP or IGES, ABC-surfaces as exact rational pieces");
}

void addToleranceOptions(CLI::App& command, Options& options) {
    command.add_flag("--strict", options.strict, "Start from 0.001 mm and 0.016 degrees");
    command.add_option("--max-gap", options.maxGap, "In mm; 0.01 by default");
    command.add_option("--max-angle", options.maxAngle, "In degrees; 0.1 by default");
    command.add_option("--max-curvature", options.maxCurvature,
                       "As a share of the join's largest; 0.01 by default");
}

void addRenderOptions(CLI::App& command, Options& options) {
    command.option_defaults()->always_capture_default();
    command.add_option("--mode", options.mode)->transform(oneOf(displayModes));
    command.add_option("--size", options.size, "WIDTHxHEIGHT");
    command.add_option("--view", options.view,
                       "A saved view, or a standard one such as top, front or iso");
    command.add_option("--range", options.range, "LOW,HIGH of a legend")
        ->expected(2)
        ->delimiter(',');
    command.add_option("--show", options.show, "Parts of ABC-surfaces, or principal directions")
        ->delimiter(',')
        ->transform(CLI::IsMember({"base", "ribbons", "stripes", "directions"}, CLI::ignore_case));
    command.add_flag("--free-edges", options.display.freeEdges, "Mark free edges");
    command.add_flag("--grid", options.display.grid, "Draw the grid");
    AnalysisSettings& analysis = options.display.analysis;
    command.add_option("--toward", options.toward, "From the model to the middle light");
    command.add_option("--tubes", options.tubes, "The direction of the lights");
    command.add_option("--count", analysis.lights.count, "Of lights in half a turn");
    command.add_option("--width", analysis.lights.width, "Of lights, as a share of their spacing");
    command.add_option("--pull", options.pull, "The way a mould is drawn off");
    command.add_option("--draft", analysis.draft, "The draft that is needed, in degrees");
    command.add_option("--cutter", analysis.cutter, "The ball's radius, in mm");
    command.add_option("--from", options.object, "The object from which deviation is measured");
    addToleranceOptions(command, options);
}

void declare(CLI::App& app, Options& options, Subcommand& chosen) {
    const auto add = [&](const char* name, const char* help, const Subcommand& subcommand) {
        CLI::App* command = app.add_subcommand(name, help)->callback([&chosen, subcommand] {
            chosen = subcommand;
        });
        command->add_flag("--json")->description("Print one JSON object");
        return command;
    };
    const auto addReader = [&](const char* name, const char* help, const Subcommand& subcommand,
                               const char* output = nullptr) {
        CLI::App* command = add(name, help, subcommand);
        command->add_option("IN", options.input, "A document, script, CAD file, patch list or mesh")
            ->required();
        if (output != nullptr) {
            command->add_option("OUT", options.output, output)->required();
        }
        command->add_option("--sew", options.sew, "Widest gap that is sewn, in mm; 0 for none");
        return command;
    };
    const CLI::IsMember continuity({"g0", "g1", "g2"}, CLI::ignore_case);
    const char* modelOutput = "A .selvage, .step, .iges, .stl, .obj, .ply, .3mf or .glb file";

    addReader("info", "Describe a model", info);
    addExportOptions(*addReader("convert", "Write a model as a document, a CAD file or a mesh",
                                convert, modelOutput),
                     options.exporting);

    CLI::App* command = addReader("fill", "Fill a hole with an ABC-surface", fill, modelOutput);
    command
        ->add_option("--near", options.near,
                     "X,Y,Z: the loop of free edges nearest to it is filled")
        ->required();
    command->add_option("--continuity", options.continuity, "g2 by default")->transform(continuity);
    command->add_option("--method", options.method, "abc or fitted")->capture_default_str();
    addExportOptions(*command, options.exporting);

    command = addReader("probe", "Find nearest points, with normals and curvatures", probe);
    command->add_option("--points", options.points, "A file of x y z lines")->required();
    command->add_option("--object", options.object, "Only this object or group");

    command = addReader("check", "Measure every join", check);
    command->add_option("--continuity", options.continuity, "g0 by default")->transform(continuity);
    addToleranceOptions(*command, options);

    addRenderOptions(*addReader("render", "Draw a model", render, "A .png file"), options);

    command = add("run", "Run a script of modelling commands", run);
    command->add_option("SCRIPT", options.input, "A .slv file")->required();
    command->add_option("--save", options.output, modelOutput);
    addExportOptions(*command, options.exporting);

    add("commands", "Print the reference of script commands", [](const Options&) {
        return Result{{{"reference", commandReference()}}, commandReference()};
    });
}

void printJson(const Json& json) {
    fmt::print("{}\n", json.dump(-1, ' ', false, Json::error_handler_t::replace));
}

int runProgram(std::span<char*> words) {
    const bool asJson = std::ranges::find(words, std::string_view("--json")) != words.end();
    CLI::App app("Selvage without its window. Lengths are in mm, angles in degrees.",
                 "selvage-cli");
    try {
        Options options;
        Subcommand chosen;
        declare(app, options, chosen);
        app.require_subcommand(0, 1);
        app.set_version_flag("--version", SELVAGE_VERSION);
        app.parse(count(words), words.data());
        if (!chosen) {
            fail("name a command; --help lists them");
        }
        const Result result = withProgressLine(app.get_subcommands().front()->get_name(),
                                               [&] { return chosen(options); });
        if (asJson) {
            printJson(result.json);
        } else {
            fmt::print("{}", result.text);
        }
        return result.passed ? 0 : 1;
    } catch (const CLI::Success& request) {
        return app.exit(request);
    } catch (const std::exception& error) {
        fmt::print(stderr, "selvage-cli: {}\n", error.what());
        if (asJson) {
            printJson({{"error", error.what()}});
        }
        return 2;
    }
}

} // namespace
} // namespace selvage::cli

int main(int argc, char** argv) try {
    return selvage::cli::runProgram({argv, static_cast<std::size_t>(argc)});
} catch (const std::exception& error) {
    std::fputs(error.what(), stderr); // Printing the result or a message has failed.
    return 2;
}
