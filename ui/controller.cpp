#include "ui/controller.h"

#include "core/base/placed_error.h"
#include "core/base/text.h"
#include "core/document/shape_group.h"
#include "ui/background_task.h"
#include "ui/qt_text.h"

#include <QScopedValueRollback>
#include <QTimer>
#include <QWidget>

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

} // namespace

Controller::Controller(QWidget* window) : QObject(window), window_(window) {}

const HoleOutline* Controller::selectedHole() const {
    const auto found = std::ranges::find(holes_, shown_.marks.edges, &HoleOutline::edges);
    return found == holes_.end() ? nullptr : &*found;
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
    Editor editor = editor_;
    Scene scene = newTitle ? Scene() : shown_.scene;
    std::vector<HoleOutline> holes;
    Display display = shown_.display;
    display.analysis.reference = newTitle ? 0 : display.analysis.reference;
    Survey survey;
    Report report;
    try {
        const QScopedValueRollback busy(busy_, true);
        runInBackground(window_, toQt(excerpt(description)), [&](Progress& progress) {
            report = work(editor, progress);
            scene = scene.updated(editor.document(), false, progress);
            survey = shown_.survey.updated(scene, display, false, progress);
            holes = holeOutlines(scene);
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
    shown_.scene = std::move(scene);
    holes_ = std::move(holes);
    shown_.display = display;
    shown_.survey = std::move(survey);
    title_ =
        editor_.file().empty() ? newTitle.value_or(title_) : editor_.file().filename().string();
    if (newTitle || !report.made.empty()) {
        shown_.marks = {.objects = {report.made.begin(), report.made.end()}};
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

void Controller::runLater(std::string line) {
    QTimer::singleShot(0, this, [this, line = std::move(line)] { run(line); });
}

std::string Controller::preview(const std::string& line, Preview kind) {
    if (busy_) {
        return {};
    }
    std::string problem;
    previewed_ = {};
    shown_.marks.failure.reset();
    try {
        if (line.empty()) {
            editor_.dropPreview();
        } else {
            previewed_ = editor_.preview(line);
        }
        shown_.scene =
            shown_.scene.updated(editor_.document(), !line.empty() && kind == Preview::Dragging);
    } catch (const Error& error) {
        problem = error.what();
        markFailure(error);
        editor_.dropPreview();
        shown_.scene = shown_.scene.updated(editor_.document());
    }
    shown_.survey = shown_.survey.updated(shown_.scene, shown_.display, !line.empty());
    emit previewChanged();
    return problem;
}

void Controller::changeDisplay(const std::function<void(Display&)>& change, Preview kind) {
    if (busy_) {
        return;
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
    std::erase_if(shown_.marks.objects,
                  [&](ObjectId id) { return !document().entries().contains(id); });
    std::erase_if(shown_.marks.points, [&](PointRef point) {
        return !shown_.marks.objects.contains(point.object) ||
               point.index >= count(document().at(point.object).controlPoints());
    });
    shown_.marks = {shown_.marks.objects, shown_.marks.points,
                    selectedHole() != nullptr ? shown_.marks.edges : std::set<EdgeId>()};
}

void Controller::setMarks(Marks marks) {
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
