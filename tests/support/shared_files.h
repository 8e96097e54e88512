#pragma once

#include "core/io/files.h"

#include <vector>

namespace selvage::test {

/// A file of the public test material, which lies beside the checkout where it is present.
inline Path shared(const std::string& name) {
    return Path(SELVAGE_SOURCE_DIR) / ".." / "shared" / name;
}
inline Path inSource(const std::string& name) {
    return Path(SELVAGE_SOURCE_DIR) / name;
}
inline bool haveSharedFiles() {
    return std::filesystem::exists(shared("files/index.tsv"));
}

/// A row of the material's index: a CAD file as Open CASCADE reads it, unsewn.
struct CadFile {
    std::string name;
    int faces = 0;
    int freeEdges = 0;
    double diagonal = 0;
    double area = 0;

    Path path() const { return shared("files/" + name); }
};

/// Empty where the material is absent.
std::vector<CadFile> cadFiles();

/// A new folder that is removed with its contents.
class ScratchFolder {
public:
    ScratchFolder();
    ScratchFolder(const ScratchFolder&) = delete;
    ScratchFolder& operator=(const ScratchFolder&) = delete;
    ~ScratchFolder();

    Path operator/(const std::string& name) const { return path_ / name; }
    Path write(const std::string& name, std::string_view bytes) const;

private:
    Path path_;
};

} // namespace selvage::test

#define REQUIRE_SHARED_FILES()                                                                     \
    if (!selvage::test::haveSharedFiles())                                                         \
    GTEST_SKIP() << "../shared is absent"
