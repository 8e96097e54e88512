#include "core/command/editor.h"

#include "core/base/effort.h"
#include "core/command/constraint_report.h"
#include "core/io/native_format.h"
#include "core/io/text_input.h"

#include <fmt/format.h>

namespace selvage {
namespace {

void reportNewFailures(const Document& before, const Document& after, Report& report) {
    for (const auto& [id, entry] : after.entries()) {
        if (entry->error.empty() && entry->warnings.empty()) {
            continue;
        }
        const auto old = before.entries().find(id);
        const bool isNew = old == before.entries().end();
        if (!entry->warnings.empty() && (isNew || old->second->warnings != entry->warnings)) {
            report.warnings.push_back(
                fmt::format("'{}': {}", entry->object.name, fmt::join(entry->warnings, "; ")));
        }
        if (!entry->error.empty() && (isNew || old->second->error != entry->error)) {
            report.warnings.push_back(
                fmt::format("'{}' has failed: {}", entry->object.name, entry->error));
        }
    }
}

bool hasNewFailure(const Document& before, const Document& after) {
    return std::ranges::any_of(after.derived(), [&](ObjectId id) {
        return !after.at(id).error.empty() && (!before.contains(id) || before.at(id).error.empty());
    });
}

/// Others may still be joined to a locked surface, which changes the names of its edges.
void requireLockedKept(const Document& before, const Document& after) {
    for (const auto& [id, entry] : before.entries()) {
        const Object& old = entry->object;
        if (!old.locked) {
            continue;
        }
        const Object* now = after.contains(id) ? &after.at(id).object : nullptr;
        if (now == nullptr || now->finish.trimming != old.finish.trimming ||
            now->sides().size() != old.sides().size() || now->finish.rows != old.finish.rows ||
            (old.nurbs() != nullptr ? now->nurbs() != old.nurbs()
                                    : now->definition != old.definition)) {
            fail("'{}' is locked", old.name);
        }
    }
}

} // namespace

Report Editor::run(std::string_view line, const Path& folder, Writing writing, Progress& progress) {
    const std::vector<Word> words = splitWords(line);
    Report report;
    if (words.empty()) {
        return report;
    }
    const Command& command =
        commandNamed(words[0].key.empty() ? words[0].text : words[0].key + "=");
    if (command.effect == Command::Effect::Write && writing == Writing::Refused) {
        fail("a script that is opened may not write files; run it with 'selvage-cli run' or File > "
             "Run script");
    }
    const Arguments arguments = withContext(command.name, [&] {
        return Arguments(command.parameters, std::span(words).subspan(1), workspace_.document,
                         folder);
    });

    const Progress::Scope scope(progress);
    Workspace copy = workspace_;
    command.run({command, arguments, copy, report, progress});
    if (command.effect == Command::Effect::Edit) {
        copy.document.regenerate();
        copy.shaper->enforce(copy.document, workspace_.document);
        requireLockedKept(workspace_.document, copy.document);
        reportUnmetConstraints(workspace_.document, copy.document, !trial_, report);
        copy.history.record(std::string(command.title), workspace_.document, copy.document);
    }
    reportNewFailures(workspace_.document, copy.document, report);
    workspace_ = std::move(copy);
    dropPreview();
    return report;
}

Report Editor::execute(std::string_view line, Progress& progress) {
    return run(line, {}, Writing::Allowed, progress);
}

Report Editor::paste(std::string_view text) {
    Document pasted = committed();
    pasted.merge(parseDocument(text));
    pasted.regenerate();
    Report report;
    for (const auto& [id, entry] : pasted.entries()) {
        if (!committed().contains(id) && !entry->object.hidden) {
            report.made.push_back(id);
        }
    }
    reportNewFailures(committed(), pasted, report);
    workspace_.history.record("Paste", committed(), pasted);
    workspace_.document = std::move(pasted);
    dropPreview();
    return report;
}

void Editor::markRecovered(Path file) {
    workspace_.file = std::move(file);
    workspace_.history.markUnsaved();
}

Report Editor::preview(std::string_view line, Progress& progress) {
    auto [previewed, report] = tried(line, workspace_.shaper, progress);
    preview_ = std::move(previewed);
    return report;
}

Report Editor::draft(std::string_view line) {
    try {
        const EffortScope effort(Effort::Draft);
        auto [drafted, report] = tried(line, draftShaper_, Progress::unwatched());
        if (!hasNewFailure(document(), drafted)) {
            preview_ = std::move(drafted);
            return report;
        }
    } catch (const Error&) { // NOLINT(bugprone-empty-catch): the full preview has the last word.
    }
    return preview(line);
}

std::pair<Document, Report> Editor::tried(std::string_view line, std::shared_ptr<Shaper> shaper,
                                          Progress& progress) const {
    Editor trial;
    trial.workspace_ = {.document = excerpt_ ? *excerpt_ : committed(),
                        .shaper = std::move(shaper)};
    trial.trial_ = true;
    Report report = trial.run(line, {}, Writing::Refused, progress);
    return {std::move(trial.workspace_.document), std::move(report)};
}

Report Editor::runScript(std::string_view text, const Path& folder, Writing writing,
                         Progress& progress) {
    Editor copy = *this;
    Report all;
    Lines lines(text, false);
    lines.withLineNumber([&] {
        while (!lines.atEnd()) {
            progress.throwIfCancelled();
            Report report = copy.run(lines.take(), folder, writing, progress);
            std::ranges::move(report.notes, std::back_inserter(all.notes));
            std::ranges::move(report.warnings, std::back_inserter(all.warnings));
            std::ranges::move(report.figures, std::back_inserter(all.figures));
        }
    });
    *this = std::move(copy);
    return all;
}

Report Editor::runScriptFile(const Path& path, Writing writing, Progress& progress) {
    return withContext(path.string(), [&] {
        return runScript(readText(path), path.parent_path(), writing, progress);
    });
}

Report Editor::open(const Path& path, std::optional<double> sewingTolerance, Progress& progress) {
    if (extensionOf(path) != ".slv") {
        return execute(fmt::format("open {} {}", asWord(path.string()),
                                   sewingTolerance ? fmt::format("sew={}", *sewingTolerance) : ""),
                       progress);
    }
    Editor fresh;
    Report report = fresh.runScriptFile(path, Writing::Refused, progress);
    *this = {};
    workspace_.document = std::move(fresh.workspace_.document);
    return report;
}

} // namespace selvage
