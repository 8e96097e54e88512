#pragma once

#include "core/command/editor.h"
#include "render/survey.h"
#include "ui/picking.h"

#include <QObject>

class QWidget;

namespace selvage {

/// The state that all parts of the window share: the editor, its scene and the selection. Every
/// change to the document goes through here, as a command.
class Controller : public QObject {
    Q_OBJECT

public:
    explicit Controller(QWidget* window);

    const Editor& editor() const { return editor_; }
    const Document& document() const { return editor_.document(); }
    const Exhibit& exhibit() const { return shown_; }
    const Scene& scene() const { return shown_.scene; }
    const Marks& marks() const { return shown_.marks; }
    const Display& display() const { return shown_.display; }
    const Survey& survey() const { return shown_.survey; }
    const std::vector<HoleOutline>& holes() const { return holes_; }
    /// Null unless a hole is selected.
    const HoleOutline* selectedHole() const;
    /// Each as a word of a command, after a blank.
    std::string selectedNames() const;
    /// The file or example that the document came from.
    const std::string& title() const { return title_; }

    // These run on a worker and return whether they succeeded. On failure nothing has changed.
    bool run(const std::string& line);
    bool open(const std::filesystem::path& path);
    bool runScript(const std::filesystem::path& path);
    bool openExample(const std::string& name, const std::string& script);

    /// Queued, for a widget that the command's result will replace.
    void runLater(std::string line);

    enum class Preview : bool { Dragging, Finished };
    /// Shows the effect of an edit without committing it; an empty line ends the preview.
    /// Returns why the edit fails, if it does.
    std::string preview(const std::string& line, Preview kind = Preview::Dragging);

    /// What the edit that is previewed has to tell.
    const Report& previewed() const { return previewed_; }

    void setMarks(Marks marks);
    /// Settings that are invalid, or whose survey is cancelled, change nothing.
    void changeDisplay(const std::function<void(Display&)>& change,
                       Preview kind = Preview::Finished);

signals:
    /// A command was committed.
    void documentChanged();
    /// Another document has taken its place.
    void documentReplaced();
    void previewChanged();
    void selectionChanged();
    void hoverChanged();
    void displayChanged();
    void commandStarted(const QString& line);
    void reported(const selvage::Report& report);
    void failed(const QString& message);

private:
    using Work = std::function<Report(Editor&, Progress&)>;

    /// With a `newTitle`, the work replaces the document.
    bool perform(const std::string& description, const Work& work,
                 const std::optional<std::string>& newTitle = {});
    void markAllowedRegion();
    void dropStaleMarks();
    void markFailure(const std::exception& error);

    QWidget* window_;
    Editor editor_;
    std::vector<HoleOutline> holes_;
    Exhibit shown_;
    Report previewed_;
    std::string title_ = "Untitled";
    bool busy_ = false;
};

} // namespace selvage
