#pragma once

#include "core/command/editor.h"
#include "core/document/point_motion.h"
#include "render/exhibit.h"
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
    ~Controller() override;

    const Editor& editor() const { return editor_; }
    const Document& document() const { return editor_.document(); }
    const Exhibit& exhibit() const { return shown_; }
    const Scene& scene() const { return shown_.scene; }
    const Marks& marks() const { return shown_.marks; }
    const Display& display() const { return shown_.display; }
    const Survey& survey() const { return shown_.survey; }
    const std::vector<HoleOutline>& holes() const { return index_->holes(); }
    const std::shared_ptr<const PickIndex>& index() const { return index_; }
    Picker picker(const Camera& camera) const {
        return {scene(), *index_, camera, marks().objects};
    }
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
    /// Adds the objects in the text of a .selvage file, and selects them.
    bool paste(const std::string& text);
    /// Opens an autosaved copy as unsaved work on `original`, which may be empty.
    bool recover(const std::filesystem::path& copy, const std::filesystem::path& original);

    /// Queued, for a widget that the command's result will replace.
    void runLater(std::string line);

    enum class Preview : bool { Dragging, Finished };
    /// Shows the effect of an edit without committing it; an empty line ends the preview.
    /// Returns why the edit fails, if it does.
    std::string preview(const std::string& line, Preview kind = Preview::Dragging);

    /// A step of a drag, which waits for the next frame and gives way to a later one.
    void previewSoon(std::string line);
    void previewWhatWaits();
    /// For an edit that may be slow. `done` hears why it fails, if it does, unless something else
    /// is previewed or run first, which cancels it.
    void previewOnWorker(const std::string& line, std::function<void(const std::string&)> done);
    bool dragging() const { return dragging_; }

    /// What the edit that is previewed has to tell.
    const Report& previewed() const { return previewed_; }

    void setMarks(Marks marks);
    /// As `setMarks`, and counts as a choice by hand even if the same objects stay selected.
    void choose(Marks marks);
    /// False while the selection is just what the last command made.
    bool selectedByHand() const { return selectedByHand_; }
    /// Settings that are invalid, or whose survey is cancelled, change nothing.
    void changeDisplay(const std::function<void(Display&)>& change,
                       Preview kind = Preview::Finished);

signals:
    /// A command was committed.
    void documentChanged();
    /// Another document has taken its place.
    void documentReplaced();
    void previewChanged();
    void previewWaits();
    void workerBusy(bool busy);
    void selectionChanged();
    void hoverChanged();
    void displayChanged();
    void commandStarted(const QString& line);
    void reported(const selvage::Report& report);
    void failed(const QString& message);

private:
    struct PreviewJob;
    using Work = std::function<Report(Editor&, Progress&)>;

    /// With a `newTitle`, the work replaces the document.
    bool perform(const std::string& description, const Work& work,
                 const std::optional<std::string>& newTitle = {});
    void markAllowedRegion();
    void dropStaleMarks();
    void markFailure(const std::exception& error);
    void stopWorker();
    void collectWorker();

    QWidget* window_;
    Editor editor_;
    std::shared_ptr<const PickIndex> index_ = std::make_shared<const PickIndex>();
    Exhibit shown_;
    Report previewed_;
    std::string title_ = "Untitled";
    std::string waitingPreview_;
    std::unique_ptr<PreviewJob> job_;
    bool dragging_ = false;
    bool busy_ = false;
    bool selectedByHand_ = false;
};

} // namespace selvage
