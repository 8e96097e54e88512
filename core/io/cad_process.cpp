#include "core/io/cad_process.h"

#include "core/base/text.h"
#include "core/io/child_process.h"
#include "core/io/native_format.h"

namespace selvage {
namespace {

/// Each on a new line, and then an empty one.
std::string replyLines(const std::vector<std::string>& messages) {
    std::string lines;
    for (const std::string& message : messages) {
        lines += "\n" + onOneLine(message);
    }
    return lines + "\n\n";
}

} // namespace

Import readCadInChildProcess(const Path& path, const std::string& format, const std::string& name,
                             Progress& progress) {
    // Sound files take under a second for each MiB.
    const std::chrono::seconds limit(60 + 20 * (std::filesystem::file_size(path) >> 20U));
    progress.begin(0);
    const ChildResult child =
        runChild(programFolder() / "selvage-cad", {format, path.string(), name}, limit, progress);
    if (child.end == ChildResult::End::TimedOut) {
        fail("the reader was stopped after {} seconds without a result; the file may be damaged",
             limit.count());
    }
    if (child.end == ChildResult::End::Crashed) {
        fail("the reader crashed (signal {}); the file may be damaged", child.status);
    }
    if (child.status != 0) {
        fail("{}", child.output.empty()
                       ? fmt::format("the reader ended with status {}", child.status)
                       : child.output);
    }

    const std::size_t gap = child.output.find("\n\n");
    if (gap == std::string::npos) {
        fail("the reader gave no result");
    }
    const std::string_view reply = child.output;
    Import import{.document = parseDocument(reply.substr(gap))};
    for (const std::string_view problem : splitAt(reply.substr(0, gap), "\n")) {
        import.problems.emplace_back(problem);
    }
    return import;
}

std::string cadReply(const Import& import) {
    return replyLines(import.problems) + documentText(import.document);
}

CadText writeCadInChildProcess(const Document& document, const std::string& format,
                               const std::string& fileName, double tolerance, Progress& progress) {
    const std::string text = documentText(document);
    // A mesh is the slowest, with a face for each few dozen bytes.
    const std::chrono::seconds limit(120 + 120 * (text.size() >> 20U));
    progress.begin(0);
    ChildResult child =
        runChild(programFolder() / "selvage-cad",
                 {"write", format, fileName, fmt::format("{}", tolerance)}, limit, progress, text);
    if (child.end == ChildResult::End::TimedOut) {
        fail("the writer was stopped after {} seconds without a result", limit.count());
    }
    if (child.end == ChildResult::End::Crashed) {
        fail("the writer crashed (signal {})", child.status);
    }
    const std::size_t gap = child.output.find("\n\n");
    if (child.status != 0 || gap == std::string::npos) {
        fail("{}", child.output.empty()
                       ? fmt::format("the writer ended with status {}", child.status)
                       : child.output);
    }
    const std::string head = child.output.substr(0, gap);
    const auto lines = splitAt(head, "\n");
    child.output.erase(0, gap + 2);
    return {std::move(child.output), parseInteger(lines.at(0)), {lines.begin() + 1, lines.end()}};
}

std::string cadReply(const CadText& written) {
    return fmt::format("{}{}{}", written.solids, replyLines(written.faults), written.text);
}

} // namespace selvage
