#pragma once

#include "ui/document_actions.h"

#include <QScrollArea>

namespace selvage {

/// Offers the examples and the recent files, in front of an empty document.
class StartView : public QScrollArea {
public:
    /// It covers `over` until it is hidden.
    StartView(DocumentActions& actions, Viewport& over);

    void setVisible(bool visible) override;

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    Viewport* over_;
};

} // namespace selvage
