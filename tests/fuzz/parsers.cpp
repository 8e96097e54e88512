#include "core/base/quantity.h"
#include "core/command/editor.h"
#include "core/io/native_format.h"
#include "core/io/obj_reader.h"
#include "core/io/patch_list.h"
#include "core/io/ply_reader.h"
#include "core/io/point_file.h"
#include "core/io/stl_reader.h"
#include "core/io/text_input.h"

namespace selvage::test {
namespace {

/// Converts each line's arguments, and runs none.
void parseScript(const std::string& bytes) {
    static const Editor editor = [] {
        Editor made;
        made.execute("plane p 0,0,0 9,9,0");
        made.execute("curve c 0,0,0 1,2,0 3,1,0 4,4,0");
        return made;
    }();
    const std::string text = decodeText(bytes);
    for (Lines lines(text, false); !lines.atEnd();) {
        const std::vector<Word> words = splitWords(lines.take());
        if (!words.empty()) {
            const Arguments converted(commandNamed(words[0].text).parameters,
                                      std::span(words).subspan(1), editor.document(), {});
        }
    }
}

/// What was read must also be written, and read again as the same.
void parseNative(const std::string& bytes) {
    const std::string saved = documentText(parseDocument(decodeText(bytes)));
    try {
        if (documentText(parseDocument(saved)) != saved) {
            std::abort();
        }
    } catch (const Error&) {
        std::abort();
    }
}

const std::map<std::string, std::function<void(const std::string&)>> parsers{
    {"selvage", parseNative},
    {"slv", parseScript},
    {"obj", [](const std::string& bytes) { parseObj(decodeText(bytes), "a"); }},
    {"bpt", [](const std::string& bytes) { parsePatchList(decodeText(bytes), "a"); }},
    {"stl", [](const std::string& bytes) { parseStl(bytes); }},
    {"ply", [](const std::string& bytes) { parsePly(bytes); }},
    {"points", [](const std::string& bytes) { parsePoints(decodeText(bytes)); }},
    {"quantity", [](const std::string& bytes) { tryQuantity(bytes, 10); }}};

} // namespace
} // namespace selvage::test

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer asks for this name.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
    const char* name = std::getenv("SELVAGE_PARSER");
    try {
        selvage::test::parsers.at(name != nullptr ? name : "")({data, size});
        return 0;
    } catch (const selvage::Error&) {
        return 0; // Any other exception is a fault, and ends the run.
    }
}
