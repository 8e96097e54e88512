#pragma once

#include "core/document/edge_picking.h"
#include "ui/controller.h"

class QMouseEvent;

namespace selvage {

class Viewport;

/// Gathers a command's arguments with the mouse, as its parameters' types ask, and previews it
/// until it is confirmed. While it is active it has the left button to itself.
class CommandTool : public QObject {
    Q_OBJECT

public:
    CommandTool(Controller& controller, Viewport& viewport);

    /// Whether the command needs something pointed at.
    static bool serves(const Command& command);
    /// Whether a parameter is given by pointing, rather than in a field.
    static bool isPicked(const Parameter& parameter);

    void start(const Command& command);
    /// Null unless it is active.
    const Command* command() const { return command_; }
    /// What it wants next.
    std::string prompt() const;
    /// Why the preview failed, if it did.
    const std::string& problem() const { return problem_; }
    bool complete() const;

    std::string option(std::string_view name) const {
        return options_.contains(name) ? options_.at(name) : "";
    }
    /// An empty value leaves the option at its default.
    void setOption(std::string_view name, std::string value);
    /// Goes on from a list of picks to the next parameter, or else runs the command.
    void confirm();
    void cancel();

signals:
    void started();
    void changed();
    void finished();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// One argument, and what to highlight for it.
    struct Picked {
        const Parameter* parameter;
        std::string word;
        Marks marks;
    };

    /// Null once every pick has been made.
    const Parameter* wanted() const;
    std::optional<Picked> pickAt(const Vec2& pixel) const;
    Picked pickOf(const PickedEdge& edge) const;
    std::optional<PickedEdge> edgeAt(const Vec2& pixel) const;
    void click(const QMouseEvent& event);
    void takeBack();
    std::string line() const;
    void showMarks(const std::optional<Picked>& hovered);
    void refresh();

    Controller* controller_;
    Viewport* viewport_;
    const Command* command_ = nullptr;
    Scene scene_; ///< As it was at the start, which is what picks refer to.
    std::optional<EdgePicker> edges_;
    std::vector<std::vector<Vec3>> edgeLines_;
    std::vector<Picked> picks_;
    int step_ = 0; ///< The index of the first parameter that may still want picks.
    std::map<std::string_view, std::string> options_;
    std::string problem_;
};

} // namespace selvage
