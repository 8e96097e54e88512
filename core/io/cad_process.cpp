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

} // namespace selvage
