#pragma once

#include "core/analysis/joins.h"
#include "core/command/editor.h"
#include "core/io/export.h"
#include "render/display.h"

#include <nlohmann/json.hpp>

namespace selvage::cli {

using Json = nlohmann::ordered_json;

/// The flags of all subcommands; each reads its own.
struct Options {
    std::string input;
    std::string output;
    std::optional<double> sew;
    ExportOptions exporting;
    std::string near;
    std::string continuity;
    std::string method = "abc";
    std::string points;
    std::optional<std::string> object;
    bool strict = false;
    std::optional<double> maxGap;
    std::optional<double> maxAngle;
    std::optional<double> maxCurvature;
    std::string mode = "shaded";
    std::string size = "1280x800";
    std::string view = "perspective";
    std::vector<double> range;
    std::vector<std::string> show;
    Display display{.freeEdges = false, .grid = false};
    std::string toward = "z";
    std::string tubes = "x";
    std::string pull = "z";

    JoinTolerance tolerances() const {
        const JoinTolerance start = strict ? strictJoinTolerance : JoinTolerance();
        return {maxGap.value_or(start.gap), maxAngle.value_or(start.angle),
                maxCurvature.value_or(start.relativeCurvature)};
    }
};

/// The result in both its forms. Subcommands throw an Error for bad input.
struct Result {
    Json json = Json::object();
    std::string text;
    bool passed = true;
};

Result info(const Options& options);
Result probe(const Options& options);
Result check(const Options& options);
Result convert(const Options& options);
Result fill(const Options& options);
Result run(const Options& options);
Result render(const Options& options);

/// Opens the input, and prints its warnings on standard error.
Report load(const Options& options, Editor& editor);
void printWarnings(const Report& report);

} // namespace selvage::cli
