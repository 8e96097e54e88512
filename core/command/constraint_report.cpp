#include "core/command/constraint_report.h"

#include "core/document/nets.h"

#include <fmt/format.h>

namespace selvage {
namespace {

double worstMiss(const Document& document) {
    double worst = 0;
    for (const ObjectId id : unmetConstraints(document)) {
        worst = std::max(worst, document.at(id).rule->miss);
    }
    return worst;
}

/// Empty unless refining the object, at most twice, takes away most of the miss.
std::string refinementThatHelps(const Document& document, const Entry& entry) {
    std::string line = fmt::format("{} {}", entry.object.isFill() ? "refine-base" : "refine",
                                   asWord(entry.object.name));
    const std::vector<Word> words = splitWords(line);
    const Command& command = commandNamed(words[0].text);
    Workspace trial{document};
    try {
        for (int round = 0; round < 2 && entry.controlPoints().size() < 2000; ++round) {
            Report unread;
            const Document before = trial.document;
            command.run({command,
                         Arguments(command.parameters, std::span(words).subspan(1), before, {}),
                         trial, unread, Progress::unwatched()});
            trial.document.regenerate();
            trial.shaper->enforce(trial.document, before);
            if (worstMiss(trial.document) < 0.3 * worstMiss(document)) {
                return line;
            }
        }
        return {};
    } catch (const Error&) {
        return {}; // It cannot be refined any further.
    }
}

} // namespace

void reportUnmetConstraints(const Document& before, const Document& after, bool offer,
                            Report& report) {
    const std::vector<ObjectId> unmet = unmetConstraints(after);
    if (unmet.empty() || (unmet == unmetConstraints(before) &&
                          std::abs(worstMiss(after) / worstMiss(before) - 1) < 1e-6)) {
        return;
    }
    std::vector<std::string> names;
    names.reserve(unmet.size());
    for (const ObjectId id : unmet) {
        names.push_back(fmt::format("'{}'", after.at(id).object.name));
    }
    const Entry& shaped = after.at(after.at(unmet[0]).rule->object);
    report.offer = offer ? refinementThatHelps(after, shaped) : "";
    report.warnings.push_back(fmt::format(
        "{} cannot {}be met, and {} missed by up to {:.3g} mm{}", fmt::join(names, ", "),
        names.size() > 1 ? "all " : "", names.size() > 1 ? "are" : "is", worstMiss(after),
        report.offer.empty() ? ""
                             : fmt::format("; '{}' has too few control points, so try: {}",
                                           shaped.object.name, report.offer)));
}

} // namespace selvage
