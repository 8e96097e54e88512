#pragma once

#include "core/spline/surface.h"

namespace selvage {

/// A surface continued beyond its domain: round again where it is closed, and elsewhere by its
/// second-order Taylor polynomial, since an outer span's own formula may swing wildly.
/// It must not outlive the surface.
class ExtendedSurface final : public Surface {
public:
    explicit ExtendedSurface(const Surface& surface);

    SurfaceJet evaluate(const Vec2& uv) const override;
    const std::vector<double>& breaks(Direction direction) const override {
        return surface_->breaks(direction);
    }
    int degree(Direction direction) const override { return surface_->degree(direction); }

    bool closed(Direction direction) const { return closed_[direction]; }
    /// The same place, within the domain in each closed direction.
    Vec2 wrapped(Vec2 uv) const;

private:
    const Surface* surface_;
    std::array<bool, 2> closed_{};
};

} // namespace selvage
