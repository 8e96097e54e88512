#pragma once

namespace selvage {

/// An OpenGL 4.1 context without a window or a display, through EGL. It is current on the thread
/// that made it, for as long as it lives.
class HeadlessContext {
public:
    /// Throws an Error that says what is missing.
    HeadlessContext();
    HeadlessContext(const HeadlessContext&) = delete;
    HeadlessContext& operator=(const HeadlessContext&) = delete;
    ~HeadlessContext();

private:
    void* display_ = nullptr;
    void* context_ = nullptr;
};

} // namespace selvage
