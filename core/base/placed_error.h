#pragma once

#include "core/base/error.h"
#include "core/base/linear.h"

namespace selvage {

inline std::string placeText(const Vec3& place) {
    // Round-off in a coordinate that should be zero would only clutter a message.
    const Vec3 shown = (place.array().abs() < 1e-9 * place.norm()).select(0, place);
    return fmt::format("{:.6g},{:.6g},{:.6g}", shown.x(), shown.y(), shown.z());
}

/// A failure at a point of the model, which the window marks.
class PlacedError : public Error {
public:
    PlacedError(const std::string& message, const Vec3& place) : Error(message), place_(place) {}

    const Vec3& place() const { return place_; }

private:
    Vec3 place_;
};

/// Ends the message with the place.
template <class... Args>
[[noreturn]] void failAt(const Vec3& place, fmt::format_string<Args...> format, Args&&... args) {
    throw PlacedError(fmt::format("{} near {}", fmt::format(format, std::forward<Args>(args)...),
                                  placeText(place)),
                      place);
}

} // namespace selvage
