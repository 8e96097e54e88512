#include "render/headless_context.h"

#include "core/base/error.h"

#include <epoxy/egl.h>

#include <array>

namespace selvage {

HeadlessContext::HeadlessContext() {
    if (!epoxy_has_egl()) {
        fail("drawing needs OpenGL 4.1 through EGL, and libEGL is not installed");
    }
    constexpr std::array<EGLint, 7> core41{EGL_CONTEXT_MAJOR_VERSION,
                                           4,
                                           EGL_CONTEXT_MINOR_VERSION,
                                           1,
                                           EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                           EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                           EGL_NONE};
    for (const bool surfaceless : {true, false}) {
        if (surfaceless &&
            !epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless")) {
            continue;
        }
        display_ = surfaceless
                       ? eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, nullptr, nullptr)
                       : eglGetDisplay(EGL_DEFAULT_DISPLAY);
        if (eglInitialize(display_, nullptr, nullptr) == EGL_FALSE ||
            eglBindAPI(EGL_OPENGL_API) == EGL_FALSE) {
            continue;
        }
        context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, core41.data());
        if (context_ != EGL_NO_CONTEXT &&
            eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_TRUE) {
            return;
        }
    }
    fail("drawing needs OpenGL 4.1, which this machine's graphics driver does not offer");
}

HeadlessContext::~HeadlessContext() {
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display_, context_);
}

} // namespace selvage
