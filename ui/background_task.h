#pragma once

#include "core/base/progress.h"

#include <functional>

class QString;
class QWidget;

namespace selvage {

/// Runs `work` on another thread, and returns when it has ended; its exception is rethrown.
/// Meanwhile the window keeps drawing, and after a moment shows progress and a Cancel button.
void runInBackground(QWidget* window, const QString& title,
                     const std::function<void(Progress&)>& work);

} // namespace selvage
