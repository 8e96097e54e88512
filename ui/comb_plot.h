#pragma once

#include "ui/overlay.h"

namespace selvage {

/// Curvature against length, for the selected comb or else the newest.
class CombPlot : public Overlay {
public:
    using Overlay::Overlay;

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    const Entry* shownEntry() const;
};

} // namespace selvage
