#include "render/texel_pool.h"

#include "core/base/error.h"

#include <bit>

namespace selvage {
namespace {

/// Records hold addresses as floats, which are exact up to here.
constexpr int exactInFloat = 1 << 24;

GLsizeiptr bytesOf(int texels) {
    return static_cast<GLsizeiptr>(texels * sizeof(Texel));
}

/// Few distinct sizes, so that released blocks find new owners.
int sizeClass(int size) {
    const int step = std::max(4, static_cast<int>(std::bit_floor(static_cast<unsigned>(size))) / 8);
    return (size + step - 1) / step * step;
}

} // namespace

TexelPool::TexelPool() {
    glGetIntegerv(GL_MAX_TEXTURE_BUFFER_SIZE, &limit_);
    limit_ = std::min(limit_, exactInFloat);
    grow(1 << 16);
}

void TexelPool::grow(int capacity) {
    GlBuffer larger;
    glBindBuffer(GL_TEXTURE_BUFFER, larger.name());
    glBufferData(GL_TEXTURE_BUFFER, bytesOf(capacity), nullptr, GL_DYNAMIC_DRAW);
    if (capacity_ > 0) {
        glBindBuffer(GL_COPY_READ_BUFFER, buffer_.name());
        glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_TEXTURE_BUFFER, 0, 0, bytesOf(capacity_));
    }
    buffer_ = std::move(larger);
    capacity_ = capacity;
    bind();
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32F, buffer_.name());
}

void TexelPool::reserve(Block& block, int size) {
    if (size <= block.size) {
        return;
    }
    release(block);
    size = sizeClass(size);
    if (const auto free = freeBySize_.lower_bound(size);
        free != freeBySize_.end() && free->first <= 2 * size) {
        block = {free->second, free->first};
        freeBySize_.erase(free);
        return;
    }
    if (size > limit_ - used_) {
        fail("the model is too large to draw: its control data exceed {} MiB",
             bytesOf(limit_) >> 20U);
    }
    if (used_ + size > capacity_) {
        grow(std::min(limit_, 2 * (used_ + size)));
    }
    block = {used_, size};
    used_ += size;
}

void TexelPool::write(Block& block, std::span<const Texel> texels) {
    reserve(block, count(texels));
    glBindBuffer(GL_TEXTURE_BUFFER, buffer_.name());
    glBufferSubData(GL_TEXTURE_BUFFER, bytesOf(block.at), bytesOf(count(texels)), texels.data());
    texelsWritten_ += texels.size();
}

void TexelPool::release(Block& block) {
    if (block.size > 0) {
        freeBySize_.emplace(block.size, block.at);
    }
    block = {};
}

} // namespace selvage
