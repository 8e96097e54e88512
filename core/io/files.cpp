#include "core/io/files.h"

#include "core/base/error.h"
#include "core/base/text.h"

#include <fcntl.h>
#include <unistd.h>

#include <fstream>
#include <random>

namespace selvage {
namespace {

namespace fs = std::filesystem;

std::string lastSystemError() {
    return lowercase(std::generic_category().message(errno));
}

void flushToDisk(const Path& path) {
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    const bool flushed = descriptor >= 0 && (fsync(descriptor) == 0 || errno == EINVAL);
    const std::string cause = lastSystemError();
    if (descriptor >= 0) {
        close(descriptor);
    }
    if (!flushed) {
        fail("cannot write the file: {}", cause);
    }
}

void writeThenRename(const Path& draft, const Path& target,
                     const std::function<void(std::ostream&)>& write) {
    std::ofstream out(draft, std::ios::binary);
    if (!out) {
        fail("cannot write the file: {}", lastSystemError());
    }
    write(out);
    out.close();
    if (!out) {
        fail("cannot write the file: {}", lastSystemError());
    }
    flushToDisk(draft);
    std::error_code error;
    if (const fs::file_status old = fs::status(target, error); fs::exists(old)) {
        fs::permissions(draft, old.permissions(), error);
    }
    fs::rename(draft, target, error);
    if (error) {
        fail("cannot write the file: {}", lowercase(error.message()));
    }
}

} // namespace

std::string extensionOf(const Path& path) {
    return lowercase(path.extension().string());
}

void requireReadable(const Path& path) {
    std::error_code error;
    const fs::file_status status = fs::status(path, error);
    if (status.type() == fs::file_type::not_found) {
        fail("there is no such file");
    }
    if (fs::is_directory(status)) {
        fail("this is a folder, not a file");
    }
    if (access(path.c_str(), R_OK) != 0) {
        fail("cannot read the file: {}", lastSystemError());
    }
    if (!fs::is_regular_file(status)) {
        return;
    }
    const std::uintmax_t size = fs::file_size(path, error);
    if (size == 0) {
        fail("the file is empty");
    }
    if (size > maxFileSize) {
        fail("the file has {} MiB, and the limit is {} MiB", size >> 20U, maxFileSize >> 20U);
    }
}

std::string readBytes(const Path& path) {
    requireReadable(path);
    std::ifstream in(path, std::ios::binary);
    std::string bytes;
    std::string block(1U << 16U, '\0');
    while (in.read(block.data(), std::ssize(block)) || in.gcount() > 0) {
        bytes.append(block, 0, in.gcount());
        if (bytes.size() > maxFileSize) {
            fail("the input is larger than the limit of {} MiB", maxFileSize >> 20U);
        }
    }
    if (!in.eof()) {
        fail("cannot read the file: {}", lastSystemError());
    }
    return bytes;
}

void writeAtomically(const Path& path, const std::function<void(std::ostream&)>& write) {
    std::error_code error;
    const Path target = fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : path;
    if (const fs::file_status old = fs::status(target, error); fs::exists(old)) {
        if (!fs::is_regular_file(old)) {
            fail("cannot write the file: a folder or device has that name");
        }
        if (access(target.c_str(), W_OK) != 0) {
            fail("cannot write the file: {}", lastSystemError());
        }
    }
    const Path draft =
        target.parent_path() / fmt::format(".selvage-{:08x}.part", std::random_device()());
    try {
        writeThenRename(draft, target, write);
    } catch (...) {
        fs::remove(draft, error);
        throw;
    }
}

} // namespace selvage
