#include "tests/support/shared_files.h"

#include "core/base/text.h"
#include "core/io/text_input.h"

#include <fstream>
#include <random>

namespace selvage::test {

std::vector<CadFile> cadFiles() {
    std::vector<CadFile> files;
    if (!haveSharedFiles()) {
        return files;
    }
    const std::string index = readText(shared("files/index.tsv"));
    for (const std::string_view line : splitAt(index, "\n")) {
        const std::vector<std::string_view> cells = splitAt(line, "\t");
        if (cells.size() < 4 || !tryNumber(cells.back())) {
            continue;
        }
        const auto last = std::span(cells).last(4);
        files.push_back({std::string(cells[0]), parseInteger(last[0]), parseInteger(last[1]),
                         parseNumber(last[2]), parseNumber(last[3])});
    }
    return files;
}

ScratchFolder::ScratchFolder()
    : path_(std::filesystem::temp_directory_path() /
            fmt::format("selvage-test-{:x}", std::random_device()())) {
    std::filesystem::create_directories(path_);
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(path_, ignored);
}

Path ScratchFolder::write(const std::string& name, std::string_view bytes) const {
    std::ofstream(path_ / name, std::ios::binary) << bytes;
    return path_ / name;
}

} // namespace selvage::test
