#pragma once

#include "ui/controller.h"
#include "ui/tool_picks.h"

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

    using Options = std::map<std::string_view, std::string>;
    /// Selected objects count as picked. It takes those of the `suggested` options that it has.
    void start(const Command& command, const Options& suggested = {});
    /// Null unless it is active.
    const Command* command() const { return command_; }
    /// Null once every pick has been made, or if it is not active.
    const Parameter* wanted() const;
    /// What it wants next.
    std::string prompt() const;
    /// The figures and warnings of the preview, a line each.
    std::string findings() const;
    /// Why the preview failed, if it did.
    const std::string& problem() const { return problem_; }
    bool complete() const { return completeWith(picks_); }

    std::string option(std::string_view name) const {
        return options_.contains(name) ? options_.at(name) : "";
    }
    /// An empty value leaves the option at its default.
    void setOption(std::string_view name, std::string value);
    const ConstructionPlane& plane() const { return plane_; }
    void setPlane(const ConstructionPlane& plane);

    /// Gives the wanted parameter a value as text, in place of a click. Without text it confirms.
    void enter(const QString& text);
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
    bool completeWith(std::span<const ToolPick> picks) const;
    std::optional<ToolPick> pickAt(const Vec2& pixel) const;
    void click(const QMouseEvent& event);
    /// For a command that is dragged. Returns whether it takes the event.
    bool drag(const QMouseEvent& event);
    /// The same for a freehand stroke.
    bool sketch(const QMouseEvent& event);
    void add(ToolPick pick);
    /// Gives the first step the selection, if that is curves and the step wants as many.
    void takeCurves(const std::set<ObjectId>& selected);
    void takeBack();
    std::string line(std::span<const ToolPick> picks) const;
    void hover(const Vec2& pixel);
    void showMarks(const std::optional<ToolPick>& hovered);
    void refresh();

    Controller* controller_;
    Viewport* viewport_;
    const Command* command_ = nullptr;
    std::optional<ToolPicker> picker_;
    ConstructionPlane plane_;
    std::vector<const Parameter*> steps_; ///< Those that are picked, objects first.
    int step_ = 0;
    std::vector<ToolPick> picks_;
    std::optional<Vec2> pendingHover_;
    Options options_;
    std::string problem_;
    std::optional<Vec3> grabbed_;
    std::string strokeTolerance_;
    bool dragPending_ = false;
};

} // namespace selvage
