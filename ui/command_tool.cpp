#include "ui/command_tool.h"

#include "ui/units.h"
#include "ui/viewport.h"

#include <QMouseEvent>
#include <ranges>

namespace selvage {

namespace {

bool isStroke(const Parameter& parameter) {
    return parameter.type == Parameter::Type::Position && parameter.repeats();
}

} // namespace

CommandTool::CommandTool(Controller& controller, Viewport& viewport)
    : QObject(&viewport), controller_(&controller), viewport_(&viewport) {
    viewport.attach(this);
    connect(&controller, &Controller::commandStarted, this, &CommandTool::cancel);
    connect(&controller, &Controller::selectionChanged, this, [this] {
        // Only the list of objects selects while a tool is at work.
        const std::set<ObjectId> chosen = controller_->marks().objects;
        for (const ObjectId id : chosen) {
            if (wanted() != nullptr && wanted()->namesObject()) {
                add(picker_->object(id, *wanted()));
            }
        }
        if (command_ != nullptr && !chosen.empty()) {
            QTimer::singleShot(0, this, [this] {
                if (command_ != nullptr) {
                    refresh();
                }
            });
        }
    });
    connect(&viewport, &Viewport::aboutToDraw, this, [this] {
        if (const std::optional<Vec2> pixel = std::exchange(pendingHover_, {});
            pixel && command_ != nullptr) {
            hover(*pixel);
        }
        if (std::exchange(dragPending_, false) && grabbed_) {
            problem_ = controller_->preview(line(picks_));
            emit changed();
        }
    });
}

bool CommandTool::isPicked(const Parameter& parameter) {
    return parameter.required() &&
           (parameter.namesObject() || parameter.isHandle() || isStroke(parameter) ||
            parameter.type == Parameter::Type::Length);
}

bool CommandTool::serves(const Command& command) {
    return std::ranges::any_of(command.parameters, isPicked);
}

void CommandTool::start(const Command& command, const Options& suggested) {
    const std::set<ObjectId> selected = controller_->marks().objects;
    const std::set<PointRef> points = controller_->marks().points;
    const bool byHand = controller_->selectedByHand();
    cancel();
    command_ = &command;
    picker_.emplace(controller_->scene(), controller_->index());
    for (const Parameter& parameter : command.parameters) {
        if (isPicked(parameter)) {
            steps_.insert(parameter.type == Parameter::Type::Object ? steps_.begin() : steps_.end(),
                          &parameter);
        } else if (parameter.type == Parameter::Type::ControlPoint) {
            for (const PointRef point : points) {
                picks_.push_back({&parameter, controlPointWord(picker_->document(), point)});
            }
        } else if (parameter.required()) {
            options_[parameter.name] = parameter.name == "name"
                                           ? picker_->document().freeName(command.name)
                                           : std::string(parameter.preset);
        } else if (suggested.contains(parameter.name)) {
            options_[parameter.name] = suggested.at(parameter.name);
        }
    }
    if (steps_[0]->type == Parameter::Type::Object && !selected.empty()) {
        for (const ObjectId id :
             selected | std::views::take(steps_[0]->repeats() ? count(selected) : 1)) {
            picks_.push_back(picker_->object(id, *steps_[0]));
        }
        step_ = 1;
        if (command.parameters.size() == 1) {
            return confirm();
        }
    } else if (byHand) {
        takeCurves(selected);
    }
    emit started();
    viewport_->setFocus();
    refresh();
}

void CommandTool::takeCurves(const std::set<ObjectId>& selected) {
    const Parameter& first = *steps_[0];
    const auto isOneCurve = [&](ObjectId id) {
        const Entry& entry = picker_->document().at(id);
        return entry.curves.size() == 1 && !entry.face;
    };
    if ((first.type == Parameter::Type::Curve || first.type == Parameter::Type::EdgeOrCurve) &&
        (first.repeats() || selected.size() == 1) && std::ranges::all_of(selected, isOneCurve)) {
        for (const ObjectId id : selected) {
            add(picker_->object(id, first));
        }
    }
}

void CommandTool::cancel() {
    if (command_ == nullptr) {
        return;
    }
    command_ = nullptr;
    picker_.reset();
    steps_.clear();
    picks_.clear();
    options_.clear();
    problem_.clear();
    grabbed_.reset();
    step_ = 0;
    controller_->preview({});
    controller_->setMarks({});
    emit finished();
}

const Parameter* CommandTool::wanted() const {
    return step_ < count(steps_) ? steps_[step_] : nullptr;
}

bool CommandTool::completeWith(std::span<const ToolPick> picks) const {
    return std::ranges::all_of(steps_, [&](const Parameter* parameter) {
        return std::ranges::count(picks, parameter, &ToolPick::parameter) > 0;
    });
}

std::string CommandTool::prompt() const {
    const Parameter* parameter = wanted();
    if (command_ != nullptr && command_->dragged) {
        const std::string_view what = command_->parameters[0].help;
        return fmt::format("Drag {}{} Esc ends.", static_cast<char>(std::tolower(what[0])),
                           what.substr(1));
    }
    if (parameter != nullptr && isStroke(*parameter)) {
        return "Draw with the button held. Enter confirms, Esc cancels.";
    }
    if (parameter == nullptr) {
        return "Adjust the options. Enter confirms, Esc cancels.";
    }
    const std::string_view help = parameter->help;
    const bool chains =
        parameter->type == Parameter::Type::EdgeOrCurve || parameter->type == Parameter::Type::Edge;
    return fmt::format("Click {}{} {}{}", static_cast<char>(std::tolower(help[0])), help.substr(1),
                       parameter->repeats() && chains ? "Shift takes a smooth chain. " : "",
                       parameter->repeats() ? "Backspace takes one back, Enter ends."
                                            : "Esc cancels.");
}

std::string CommandTool::findings() const {
    std::string lines;
    for (const Figure& figure : controller_->previewed().figures) {
        lines += fmt::format("\n{}: {}", figure.title(), displayUnit().converted(figure).amount());
    }
    for (const std::string& warning : controller_->previewed().warnings) {
        lines += "\n" + warning;
    }
    return lines;
}

void CommandTool::setOption(std::string_view name, std::string value) {
    if (command_ != nullptr && options_[name] != value) {
        options_[name] = std::move(value);
        refresh();
    }
}

void CommandTool::setPlane(const ConstructionPlane& plane) {
    plane_ = plane;
    if (command_ != nullptr) {
        refresh();
    }
}

void CommandTool::enter(const QString& text) {
    if (text.trimmed().isEmpty() || wanted() == nullptr) {
        return confirm();
    }
    const std::string word = wordFromField(*wanted(), text);
    try {
        const std::any value = argumentFrom(*wanted(), word, picker_->document());
        const auto* point = std::any_cast<Vec3>(&value);
        add({wanted(), asWord(word), {}, point != nullptr ? std::optional(*point) : std::nullopt});
        refresh();
    } catch (const Error& error) {
        problem_ = error.what();
        emit changed();
    }
}

void CommandTool::confirm() {
    if (command_ != nullptr && complete()) {
        // A command that is known to fail keeps its picks, so that they can be put right.
        if (const std::string command = line(picks_); problem_.empty()) {
            cancel();
            controller_->runLater(command);
        }
    } else if (!picks_.empty() && picks_.back().parameter == wanted()) {
        ++step_;
        refresh();
    }
}

bool CommandTool::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (command_ == nullptr) {
        return false;
    }
    if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
        if (event->type() == QEvent::MouseMove && mouse->buttons() == Qt::NoButton) {
            pendingHover_ = toVec(mouse->position());
            viewport_->redraw();
            return true;
        }
        if (command_->dragged) {
            return drag(*mouse);
        }
        if (wanted() != nullptr && isStroke(*wanted())) {
            return sketch(*mouse);
        }
        if (mouse->button() == Qt::LeftButton && event->type() == QEvent::MouseButtonRelease) {
            click(*mouse);
        }
        return mouse->button() == Qt::LeftButton;
    }
    if (event->type() == QEvent::Leave && !grabbed_) {
        pendingHover_.reset();
        refresh();
    }
    const int key = event->type() == QEvent::KeyPress ? dynamic_cast<QKeyEvent&>(*event).key() : 0;
    if (key == Qt::Key_Escape) {
        cancel();
    } else if (key == Qt::Key_Return || key == Qt::Key_Enter) {
        confirm();
    } else if (key == Qt::Key_Backspace) {
        takeBack();
    }
    return key != 0;
}

std::optional<ToolPick> CommandTool::pickAt(const Vec2& pixel) const {
    return wanted() == nullptr
               ? std::nullopt
               : picker_->at(pixel, *wanted(), {viewport_->camera(), plane_, picks_});
}

void CommandTool::click(const QMouseEvent& event) {
    const Vec2 pixel = toVec(event.position());
    const std::optional<ToolPick> pick = pickAt(pixel);
    if (!pick) {
        return;
    }
    pendingHover_.reset();
    const bool backAtStart = picks_.size() > 2 && pick->point && pick->point == picks_[0].point;
    if (backAtStart && std::ranges::count(command_->parameters, "closed", &Parameter::name) > 0) {
        setOption("closed", "yes");
        return confirm();
    }
    const std::vector<ToolPick> chain =
        event.modifiers().testFlag(Qt::ShiftModifier) && pick->parameter->repeats()
            ? picker_->chainAt(pixel, *pick->parameter, {viewport_->camera(), plane_, picks_})
            : std::vector<ToolPick>();
    // A click on a curve that came from the selection takes its place.
    std::erase_if(picks_, [&](const ToolPick& taken) {
        return taken.parameter == pick->parameter && pick->word.starts_with(taken.word + "@");
    });
    add(*pick);
    picks_.insert(picks_.end(), chain.begin(), chain.end());
    refresh();
}

bool CommandTool::drag(const QMouseEvent& event) {
    const Vec2 pixel = toVec(event.position());
    const Camera& camera = viewport_->camera();
    if (event.type() == QEvent::MouseButtonPress && event.button() == Qt::LeftButton) {
        if (const std::optional<ToolPick> pick = pickAt(pixel)) {
            grabbed_ =
                std::any_cast<Spot>(argumentFrom(*pick->parameter, splitWords(pick->word)[0].text,
                                                 picker_->document()))
                    .point;
            add(*pick);
            controller_->setMarks({});
        }
    }
    if (!grabbed_) {
        return event.button() == Qt::LeftButton;
    }
    Vec3 to = camera.unproject(pixel, *grabbed_);
    if (command_->parameters[0].type == Parameter::Type::Surface) { // It slides over the surface.
        to = picker_->spotAt(pixel, camera).value_or(Spot{0, to}).point;
    }
    options_["by"] = fmt::format("{:.6g}", fmt::join(to - *grabbed_, ","));
    viewport_->setGesture(event.type() != QEvent::MouseButtonRelease);
    if (event.type() == QEvent::MouseMove) {
        dragPending_ = true;
        viewport_->redraw();
    } else if (event.type() == QEvent::MouseButtonRelease) {
        const Command& again = *command_;
        const Options options = options_;
        if (problem_.empty() && (camera.project(*grabbed_).value_or(pixel) - pixel).norm() > 3) {
            controller_->run(line(picks_));
        }
        start(again, options);
    }
    return true;
}

bool CommandTool::sketch(const QMouseEvent& event) {
    if (event.button() != Qt::LeftButton && !event.buttons().testFlag(Qt::LeftButton)) {
        return false;
    }
    if (event.type() == QEvent::MouseButtonPress) {
        picks_.clear();
    }
    const std::optional<ToolPick> pick = pickAt(toVec(event.position()));
    const double pixel = viewport_->camera().pixelSize();
    if (pick && (picks_.empty() || (*pick->point - *picks_.back().point).norm() > 2 * pixel)) {
        add(*pick);
        showMarks({});
    }
    if (event.type() == QEvent::MouseButtonRelease) {
        strokeTolerance_ = fmt::format("{:.2g}", 4 * pixel); // A hand wavers by about so much.
        refresh();
    }
    return true;
}

void CommandTool::add(ToolPick pick) {
    step_ += pick.parameter->repeats() ? 0 : 1;
    picks_.push_back(std::move(pick));
}

void CommandTool::takeBack() {
    if (!picks_.empty()) {
        step_ =
            static_cast<int>(std::ranges::find(steps_, picks_.back().parameter) - steps_.begin());
        picks_.pop_back();
        refresh();
    }
}

std::string CommandTool::line(std::span<const ToolPick> picks) const {
    std::string text(command_->name);
    bool inOrder = true; // Words need no names until one is left out, or a list has begun.
    for (const Parameter& parameter : command_->parameters) {
        std::vector<std::string> words;
        for (const ToolPick& pick : picks) {
            if (pick.parameter == &parameter) {
                words.push_back(pick.word);
            }
        }
        if (!option(parameter.name).empty()) {
            words.push_back(asWord(option(parameter.name)));
        } else if (parameter.name == "within" && isStroke(*steps_[0])) {
            words.push_back(strokeTolerance_);
        } else if (parameter.type == Parameter::Type::Direction && parameter.preset == "z") {
            words.emplace_back(1, "xyz"[plane_.axisIn(viewport_->camera())]);
        }
        inOrder = inOrder && parameter.required();
        for (const std::string& word : words) {
            text +=
                inOrder ? fmt::format(" {}", word) : fmt::format(" {}={}", parameter.name, word);
        }
        inOrder = inOrder && !parameter.repeats();
    }
    return text;
}

void CommandTool::hover(const Vec2& pixel) {
    const std::optional<ToolPick> hovered = pickAt(pixel);
    if (hovered && hovered->point && !isStroke(*hovered->parameter)) {
        std::vector<ToolPick> trial = picks_;
        trial.push_back(*hovered);
        if (completeWith(trial) &&
            !controller_->preview(line(trial), Controller::Preview::Finished).empty()) {
            controller_->preview(complete() ? line(picks_) : "", Controller::Preview::Finished);
        }
    }
    showMarks(hovered);
}

void CommandTool::showMarks(const std::optional<ToolPick>& hovered) {
    Marks marks{.failure = controller_->marks().failure, .coveredCurves = true};
    for (const ToolPick& pick : picks_) {
        marks.edges.insert(pick.marks.edges.begin(), pick.marks.edges.end());
        marks.picked.insert(pick.marks.picked.begin(), pick.marks.picked.end());
        if (pick.point) {
            marks.placed.push_back(*pick.point);
        }
    }
    if (hovered) {
        marks.hoveredEdges = hovered->marks.edges;
        if (!hovered->marks.picked.empty()) {
            marks.hoveredObject = *hovered->marks.picked.begin();
        }
        if (hovered->point) {
            marks.placed.push_back(*hovered->point);
            marks.snapped = hovered->snapKind.empty() ? std::nullopt : hovered->point;
            marks.snapKind = hovered->snapKind;
        }
    }
    controller_->setMarks(std::move(marks));
}

void CommandTool::refresh() {
    showMarks({});
    problem_.clear();
    controller_->previewOnWorker(complete() ? line(picks_) : "",
                                 [this](const std::string& problem) {
                                     problem_ = problem;
                                     emit changed();
                                 });
    emit changed();
}

} // namespace selvage
