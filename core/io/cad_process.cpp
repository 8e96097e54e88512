#include "core/io/cad_process.h"

#include "core/base/text.h"
#include "core/io/child_process.h"
#include "core/io/native_format.h"

namespace selvage {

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
    std::string reply;
    for (const std::string& problem : import.problems) {
        reply += "\n" + onOneLine(problem);
    }
    return reply + "\n\n" + documentText(import.document);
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
    const std::size_t lineEnd = child.output.find('\n');
    if (child.status != 0 || lineEnd == std::string::npos) {
        fail("{}", child.output.empty()
                       ? fmt::format("the writer ended with status {}", child.status)
                       : child.output);
    }
    const int solids = parseInteger(std::string_view(child.output).substr(0, lineEnd));
    child.output.erase(0, lineEnd + 1);
    return {std::move(child.output), solids};
}

std::string cadReply(const CadText& written) {
    return fmt::format("{}\n{}", written.solids, written.text);
}

} // namespace selvage
