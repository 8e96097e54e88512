#pragma once

#include "core/command/command.h"

namespace selvage {

/// The one place where commands are committed or rolled back, and recorded for undo. A copy is
/// cheap and independent, so a worker can run a command on one while the window shows the other.
class Editor {
public:
    /// The preview while there is one.
    const Document& document() const { return preview_ ? *preview_ : workspace_.document; }
    const Document& committed() const { return workspace_.document; }
    const History& history() const { return workspace_.history; }
    const std::filesystem::path& file() const { return workspace_.file; }

    /// Runs one command line. If it throws, nothing has changed.
    Report execute(std::string_view line, Progress& progress = Progress::unwatched());

    /// Shows what an edit would do to the committed document, until the next call or command.
    Report preview(std::string_view line, Progress& progress = Progress::unwatched());
    /// A preview that is coarse and quick, for a moving mouse. A step in which an object begins to
    /// fail is made in full, in case coarseness is the cause.
    Report draft(std::string_view line);
    /// Until the preview is dropped, further ones see only these objects, with their inputs.
    void narrowPreviews(const std::set<ObjectId>& ids) { excerpt_ = committed().subset(ids); }
    void dropPreview() { preview_ = excerpt_ = std::nullopt; }

    enum class Writing : bool { Refused, Allowed };

    /// Runs a script's lines. If one fails, the Error names it and nothing has changed.
    Report runScript(std::string_view text, const std::filesystem::path& folder, Writing writing,
                     Progress& progress = Progress::unwatched());
    Report runScriptFile(const std::filesystem::path& path, Writing writing,
                         Progress& progress = Progress::unwatched());

    /// Replaces the document with a file's contents. A .slv script is run to make them, but may
    /// write no files.
    Report open(const std::filesystem::path& path, std::optional<double> sewingTolerance = {},
                Progress& progress = Progress::unwatched());

    /// Adds the objects in the text of a .selvage file, as one step of undo.
    Report paste(std::string_view text);

    /// Makes the document as it stands the starting point: unmodified, with nothing to undo.
    void forgetHistory() { workspace_.history = {}; }
    /// Takes the document for unsaved work on `file`, which may be empty.
    void markRecovered(std::filesystem::path file);

private:
    Report run(std::string_view line, const std::filesystem::path& folder, Writing writing,
               Progress& progress);

    /// What an edit would make of the committed document, or of its excerpt.
    std::pair<Document, Report> tried(std::string_view line, std::shared_ptr<Shaper> shaper,
                                      Progress& progress) const;

    Workspace workspace_;
    std::optional<Document> preview_;
    std::optional<Document> excerpt_;
    /// A shaper remembers, so drafts have their own.
    std::shared_ptr<Shaper> draftShaper_ = std::make_shared<Shaper>();
    bool trial_ = false; ///< Whether it only runs a preview.
};

} // namespace selvage
