#include "ui/controller.h"

#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/document/shape_group.h"
#include "ui/background_task.h"
#include "ui/qt_text.h"

#include <QScopedValueRollback>
#include <QTimer>
#include <QWidget>
#include <future>

namespace selvage {
namespace {

/// The title of the document that a command line opens or starts, if it does either.
std::optional<std::string> titleAfter(const std::string& line) {
    try {
        const std::vector<Word> words = splitWords(line);
        const std::string command = words.empty() ? "" : lowercase(words[0].text);
        if (command == "new") {
            return "Untitled";
        }
        if (command == "open" && words.size() > 1) {
            return std::filesystem::path(words[1].text).filename().string();
        }
        return std::nullopt;
    } catch (const Error&) {
        return std::nullopt; // Running the line reports it.
    }
}

/// An empty line ends the preview. Returns why the edit fails, if it does.
std::string showPreview(Editor& editor, Exhibit& shown, Report& report, const std::string& line,
                        bool dragging, Progress& progress) {
    std::string problem;
    report = {};
    shown.marks.failure.reset();
    try {
        if (dragging) {
            report = shown.showDrag(editor, line);
            return {};
        }
        editor.dropPreview();
        report = line.empty() ? Report() : editor.preview(line, progress);
        shown.show(editor.document(), !line.empty(), progress);
        return {};
    } catch (const PlacedError& error) {
        shown.marks.failure = error.place();
        problem = error.what();
    } catch (const Error& error) {
        problem = error.what();
    }
    editor.dropPreview();
    shown.show(editor.document(), true, progress);
    return problem;
}

} // namespace

/// A preview that works on copies.
struct Controller::PreviewJob {
    Editor editor;
    Exhibit shown;
    std::function<void(const std::string&)> done;
    Report report;
    Progress progress;
    QTimer poll;
    std::future<std::string> problem; ///< Comes last, since its destructor waits for the worker.
};

Controller::Controller(QWidget* window) : QObject(window), window_(window) {}

Controller::~Controller() {
    if (job_) {
        job_->progress.cancel();
    }
}

const HoleOutline* Controller::selectedHole() const {
    const auto found = std::ranges::find(holes(), shown_.marks.edges, &HoleOutline::edges);
    return found == holes().end() ? nullptr : &*found;
}

std::string Controller::selectedNames() const {
    std::string names;
    for (const ObjectId id : shown_.marks.objects) {
        names += " " + asWord(document().at(id).object.name);
    }
    return names;
}

bool Controller::perform(const std::string& description, const Work& work,
                         const std::optional<std::string>& newTitle) {
    if (busy_) {
        return false;
    }
    emit commandStarted(toQt(description));
    stopWorker();
    waitingPreview_.clear();
    dragging_ = false;
    Editor editor = editor_;
    Exhibit shown = newTitle ? Exhibit{.display = shown_.display} : shown_;
    shown.display.analysis.reference = newTitle ? 0 : shown.display.analysis.reference;
    std::shared_ptr<const PickIndex> index;
    Report report;
    try {
        const QScopedValueRollback busy(busy_, true);
        runInBackground(window_, toQt(excerpt(description)), [&](Progress& progress) {
            report = work(editor, progress);
            editor.dropPreview();
            shown.show(editor.document(), false, progress);
            index = std::make_shared<const PickIndex>(shown.scene, *index_);
        });
    } catch (const Cancelled&) {
        preview({});
        emit reported({.notes = {"Cancelled"}});
        return false;
    } catch (const std::exception& error) {
        preview({});
        markFailure(error);
        emit failed(toQt(error.what()));
        return false;
    }
    editor_ = std::move(editor);
    shown_ = std::move(shown);
    index_ = std::move(index);
    title_ =
        editor_.file().empty() ? newTitle.value_or(title_) : editor_.file().filename().string();
    if (newTitle || !report.made.empty()) {
        shown_.marks = {.objects = {report.made.begin(), report.made.end()}};
        selectedByHand_ = false;
    }
    dropStaleMarks();
    markAllowedRegion();
    for (const Figure& figure : report.made.empty() ? report.figures : std::vector<Figure>()) {
        shown_.marks.found = figure.place ? figure.place : shown_.marks.found;
    }
    emit documentChanged();
    if (newTitle) {
        emit documentReplaced();
    }
    emit reported(report);
    return true;
}

bool Controller::run(const std::string& line) {
    return perform(
        line, [&](Editor& editor, Progress& progress) { return editor.execute(line, progress); },
        titleAfter(line));
}

bool Controller::open(const std::filesystem::path& path) {
    return perform(
        "open " + asWord(path.string()),
        [&](Editor& editor, Progress& progress) { return editor.open(path, {}, progress); },
        path.filename().string());
}

bool Controller::runScript(const std::filesystem::path& path) {
    return perform("# " + path.string(), [&](Editor& editor, Progress& progress) {
        return editor.runScriptFile(path, Editor::Writing::Allowed, progress);
    });
}

bool Controller::openExample(const std::string& name, const std::string& script) {
    const Work work = [&](Editor& editor, Progress& progress) {
        editor = {};
        Report report = editor.runScript(script, {}, Editor::Writing::Refused, progress);
        editor.forgetHistory();
        return report;
    };
    return perform("# " + name, work, name);
}

bool Controller::paste(const std::string& text) {
    return perform("# Paste", [&](Editor& editor, Progress&) { return editor.paste(text); });
}

bool Controller::recover(const std::filesystem::path& copy, const std::filesystem::path& original) {
    const Work work = [&](Editor& editor, Progress& progress) {
        editor.open(copy, {}, progress);
        editor.markRecovered(original);
        return Report{.notes = {"Recovered unsaved work"}};
    };
    return perform("# Recover", work, "Recovered");
}

void Controller::runLater(std::string line) {
    QTimer::singleShot(0, this, [this, line = std::move(line)] { run(line); });
}

std::string Controller::preview(const std::string& line, Preview kind) {
    if (busy_) {
        return {};
    }
    stopWorker();
    waitingPreview_.clear();
    dragging_ = kind == Preview::Dragging && !line.empty();
    std::string problem =
        showPreview(editor_, shown_, previewed_, line, dragging_, Progress::unwatched());
    emit previewChanged();
    return problem;
}

void Controller::previewSoon(std::string line) {
    waitingPreview_ = std::move(line);
    emit previewWaits();
}

void Controller::previewWhatWaits() {
    if (!waitingPreview_.empty()) {
        preview(std::exchange(waitingPreview_, {}));
    }
}

void Controller::previewOnWorker(const std::string& line,
                                 std::function<void(const std::string&)> done) {
    using namespace std::chrono_literals;
    if (busy_) {
        return;
    }
    stopWorker();
    dragging_ = false;
    job_ = std::make_unique<PreviewJob>(editor_, shown_, std::move(done));
    job_->problem = std::async(std::launch::async, [&job = *job_, line] {
        const Progress::Scope scope(job.progress);
        return showPreview(job.editor, job.shown, job.report, line, false, job.progress);
    });
    if (job_->problem.wait_for(100ms) == std::future_status::ready) {
        return collectWorker();
    }
    emit workerBusy(true);
    connect(
        &job_->poll, &QTimer::timeout, this,
        [this] {
            if (job_ && job_->problem.wait_for(0ms) == std::future_status::ready) {
                collectWorker();
            }
        },
        Qt::QueuedConnection);
    job_->poll.start(20);
}

void Controller::collectWorker() {
    const std::unique_ptr<PreviewJob> job = std::move(job_);
    emit workerBusy(false);
    std::string problem;
    try {
        problem = job->problem.get();
    } catch (const std::exception& error) {
        return job->done(error.what());
    }
    const std::optional<Vec3> failure = job->shown.marks.failure;
    job->shown.marks = shown_.marks;
    job->shown.marks.failure = failure;
    editor_ = std::move(job->editor);
    shown_ = std::move(job->shown);
    previewed_ = std::move(job->report);
    emit previewChanged();
    job->done(problem);
}

void Controller::stopWorker() {
    if (job_) {
        job_->progress.cancel();
        job_.reset();
        emit workerBusy(false);
    }
}

void Controller::changeDisplay(const std::function<void(Display&)>& change, Preview kind) {
    if (busy_) {
        return;
    }
    if (job_) {
        job_->problem.wait();
        collectWorker();
    }
    Display display = shown_.display;
    change(display);
    if (display.mode != shown_.display.mode) {
        display.range.reset();
    }
    try {
        const QScopedValueRollback busy(busy_, true);
        Survey survey;
        runInBackground(window_, toQt(infoOf(display.mode).title), [&](Progress& progress) {
            survey =
                shown_.survey.updated(shown_.scene, display, kind == Preview::Dragging, progress);
        });
        shown_.survey = std::move(survey);
        shown_.display = display;
    } catch (const Cancelled&) {
        emit reported({.notes = {"Cancelled"}});
    } catch (const Error& error) {
        emit failed(toQt(error.what()));
    }
    emit displayChanged();
}

void Controller::markFailure(const std::exception& error) {
    if (const auto* placed = dynamic_cast<const PlacedError*>(&error)) {
        shown_.marks.failure = placed->place();
        emit hoverChanged();
    }
}

void Controller::markAllowedRegion() {
    Marks& marks = shown_.marks;
    marks.region.clear();
    if (marks.points.size() != 1) {
        return;
    }
    const auto [id, index] = *marks.points.begin();
    const CurvePtr curve = editor_.committed().at(id).object.givenCurve();
    if (const std::vector<ShapeLock> locks = locksOn(editor_.committed(), id);
        curve && !locks.empty()) {
        marks.region = allowedRegion(*curve, locks, index);
    }
}

void Controller::dropStaleMarks() {
    std::erase_if(shown_.marks.objects, [&](ObjectId id) { return !document().contains(id); });
    std::erase_if(shown_.marks.points, [&](PointRef point) {
        return !shown_.marks.objects.contains(point.object) ||
               point.index >= count(document().at(point.object).controlPoints());
    });
    shown_.marks = {shown_.marks.objects, shown_.marks.points,
                    selectedHole() != nullptr ? shown_.marks.edges : std::set<EdgeId>()};
}

void Controller::choose(Marks marks) {
    selectedByHand_ = true;
    setMarks(std::move(marks));
}

void Controller::setMarks(Marks marks) {
    selectedByHand_ = selectedByHand_ || marks.objects != shown_.marks.objects;
    std::erase_if(marks.points,
                  [&](PointRef point) { return !marks.objects.contains(point.object); });
    if (marks == shown_.marks) {
        return;
    }
    const bool sameSelection = marks.objects == shown_.marks.objects &&
                               marks.points == shown_.marks.points &&
                               marks.edges == shown_.marks.edges;
    const bool samePoints = marks.points == shown_.marks.points;
    shown_.marks = std::move(marks);
    if (!samePoints) {
        markAllowedRegion();
    }
    if (sameSelection) {
        emit hoverChanged();
    } else {
        emit selectionChanged();
    }
}

} // namespace selvage
