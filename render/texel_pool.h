#pragma once

#include "core/base/linear.h"
#include "render/gl_objects.h"

#include <map>
#include <span>

namespace selvage {

using Texel = Eigen::Vector4f;

/// One texture buffer, shared out in blocks whose addresses are multiples of four texels.
class TexelPool {
public:
    struct Block {
        int at = 0;
        int size = 0;
    };

    TexelPool();

    /// Moves the block if it is too small for `size` texels; its contents are then undefined.
    /// Throws an Error if the driver's buffer cannot hold it.
    void reserve(Block& block, int size);
    void write(Block& block, std::span<const Texel> texels);
    void release(Block& block);

    void bind() const { glBindTexture(GL_TEXTURE_BUFFER, texture_.name()); }
    std::size_t texelsWritten() const { return texelsWritten_; }

private:
    void grow(int capacity);

    GlBuffer buffer_;
    GlTexture texture_;
    int limit_ = 0;
    int capacity_ = 0;
    int used_ = 4; ///< Address 0 stands for nothing.
    std::multimap<int, int> freeBySize_;
    std::size_t texelsWritten_ = 0;
};

} // namespace selvage
