#include "ui/command_tool.h"

#include "core/mesh/ray_cast.h"
#include "ui/viewport.h"

#include <QMouseEvent>

namespace selvage {
namespace {

/// In pixels. Nothing else competes for the click, so it is generous.
constexpr double edgeReach = 12;

} // namespace

CommandTool::CommandTool(Controller& controller, Viewport& viewport)
    : QObject(&viewport), controller_(&controller), viewport_(&viewport) {
    viewport.installEventFilter(this);
    connect(&controller, &Controller::commandStarted, this, &CommandTool::cancel);
}

bool CommandTool::isPicked(const Parameter& parameter) {
    using enum Parameter::Type;
    return parameter.required() && (parameter.type == Curve || parameter.type == Surface ||
                                    parameter.type == Edge || parameter.type == EdgeOrCurve);
}

bool CommandTool::serves(const Command& command) {
    return std::ranges::any_of(command.parameters, isPicked);
}

void CommandTool::start(const Command& command) {
    cancel();
    command_ = &command;
    scene_ = controller_->scene();
    edges_.emplace(scene_.document());
    for (const PickedEdge& edge : edges_->all()) {
        std::vector<Vec3>& points = edgeLines_.emplace_back();
        for (const double t : edge.side.path.samples(32)) {
            points.push_back(edge.side.path.point(t));
        }
    }
    for (const Parameter& parameter : command.parameters) {
        if (parameter.required() && parameter.type == Parameter::Type::Direction) {
            const Vec3 view = -viewport_->camera().axes().col(2);
            options_[parameter.name] = pointWord((1e6 * view).array().round() / 1e6 + 0.0);
        }
    }
    emit started();
    viewport_->setFocus();
    refresh();
}

void CommandTool::cancel() {
    if (command_ == nullptr) {
        return;
    }
    command_ = nullptr;
    edgeLines_.clear();
    picks_.clear();
    options_.clear();
    step_ = 0;
    controller_->preview({});
    controller_->setMarks({});
    emit finished();
}

const Parameter* CommandTool::wanted() const {
    const auto rest = std::span(command_->parameters).subspan(step_);
    const auto found = std::ranges::find_if(rest, isPicked);
    return found == rest.end() ? nullptr : &*found;
}

bool CommandTool::complete() const {
    return std::ranges::all_of(command_->parameters, [&](const Parameter& parameter) {
        return !isPicked(parameter) ||
               std::ranges::count(picks_, &parameter, &Picked::parameter) > 0;
    });
}

std::string CommandTool::prompt() const {
    const Parameter* parameter = wanted();
    if (parameter == nullptr) {
        return "Adjust the options. Enter confirms, Esc cancels.";
    }
    const std::string_view help = parameter->help;
    return fmt::format("Click {}{} {}", static_cast<char>(std::tolower(help[0])), help.substr(1),
                       parameter->repeats()
                           ? "Shift takes a smooth chain, Backspace takes one back, Enter ends."
                           : "Esc cancels.");
}

void CommandTool::setOption(std::string_view name, std::string value) {
    if (command_ != nullptr && options_[name] != value) {
        options_[name] = std::move(value);
        refresh();
    }
}

void CommandTool::confirm() {
    if (complete()) {
        const std::string command = line();
        cancel();
        controller_->runLater(command);
    } else if (!picks_.empty() && picks_.back().parameter == wanted()) {
        step_ = static_cast<int>(wanted() - command_->parameters.data()) + 1;
        refresh();
    }
}

bool CommandTool::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (command_ == nullptr) {
        return false;
    }
    if (const auto* mouse = dynamic_cast<QMouseEvent*>(event)) {
        if (event->type() == QEvent::MouseMove && mouse->buttons() == Qt::NoButton) {
            showMarks(pickAt(toVec(mouse->position())));
            return true;
        }
        if (mouse->button() == Qt::LeftButton && event->type() == QEvent::MouseButtonRelease) {
            click(*mouse);
        }
        return mouse->button() == Qt::LeftButton;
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

std::optional<PickedEdge> CommandTool::edgeAt(const Vec2& pixel) const {
    const Parameter::Type type = wanted()->type;
    std::optional<PickedEdge> best;
    double least = infinity;
    for (int i = 0; i < count(edgeLines_); ++i) {
        const PickedEdge& edge = edges_->all()[i];
        const bool isCurve = edge.neighbour().curve != nullptr;
        if (type == (isCurve ? Parameter::Type::Edge : Parameter::Type::Curve)) {
            continue;
        }
        const LineHit hit = hitLine(viewport_->camera(), pixel, edgeLines_[i]);
        // Of edges that lie together, as two that are to be matched may, the one not yet picked.
        const bool taken = std::ranges::any_of(
            picks_, [&](const Picked& pick) { return pick.marks == pickOf(edge).marks; });
        const double miss = hit.miss + (taken ? 2 : 0) + (isCurve ? 0.5 : 0);
        if (hit.miss < edgeReach && miss < least) {
            least = miss;
            best = {edge.object, {edge.side.path, edge.side.path.nearest(hit.point)}};
        }
    }
    return best;
}

CommandTool::Picked CommandTool::pickOf(const PickedEdge& edge) const {
    const Document& document = scene_.document();
    return {wanted(),
            wanted()->type == Parameter::Type::Curve
                ? asWord(document.at(edge.object).object.name)
                : spotWord(document, {edge.object, edge.side.path.point(edge.side.at)}),
            edge.neighbour().curve ? Marks{.picked = {edge.object}}
                                   : Marks{.edges = {edge.neighbour().trim.edge}}};
}

std::optional<CommandTool::Picked> CommandTool::pickAt(const Vec2& pixel) const {
    if (wanted() == nullptr) {
        return std::nullopt;
    }
    if (wanted()->type != Parameter::Type::Surface) {
        const std::optional<PickedEdge> edge = edgeAt(pixel);
        return edge ? std::optional(pickOf(*edge)) : std::nullopt;
    }
    const Ray ray = viewport_->camera().ray(pixel);
    const FaceHit hit = castRay(scene_.layout(), ray);
    if (hit.face < 0) {
        return std::nullopt;
    }
    const ObjectId id = scene_.ownerOf(hit.face);
    return Picked{
        wanted(), spotWord(scene_.document(), {id, ray.at(hit.distance)}), {.picked = {id}}};
}

void CommandTool::click(const QMouseEvent& event) {
    const Vec2 pixel = toVec(event.position());
    const std::optional<Picked> pick = pickAt(pixel);
    if (!pick) {
        return;
    }
    const Parameter& parameter = *pick->parameter;
    picks_.push_back(*pick);
    if (!parameter.repeats()) {
        step_ = static_cast<int>(&parameter - command_->parameters.data()) + 1;
    } else if (event.modifiers().testFlag(Qt::ShiftModifier) &&
               parameter.type != Parameter::Type::Surface) {
        const std::vector<PickedEdge> chain = edges_->chain(*edgeAt(pixel));
        for (const PickedEdge& edge : std::span(chain).subspan(1)) {
            picks_.push_back(pickOf(edge));
        }
    }
    refresh();
}

void CommandTool::takeBack() {
    if (!picks_.empty()) {
        step_ = static_cast<int>(picks_.back().parameter - command_->parameters.data());
        picks_.pop_back();
        refresh();
    }
}

std::string CommandTool::line() const {
    std::string text(command_->name);
    for (const Picked& pick : picks_) {
        text += fmt::format(" {}={}", pick.parameter->name, pick.word);
    }
    for (const auto& [name, value] : options_) {
        text += value.empty() ? "" : fmt::format(" {}={}", name, asWord(value));
    }
    return text;
}

void CommandTool::showMarks(const std::optional<Picked>& hovered) {
    Marks marks{.failure = controller_->marks().failure};
    for (const Picked& pick : picks_) {
        marks.edges.insert(pick.marks.edges.begin(), pick.marks.edges.end());
        marks.picked.insert(pick.marks.picked.begin(), pick.marks.picked.end());
    }
    if (hovered) {
        marks.hoveredEdges = hovered->marks.edges;
        if (!hovered->marks.picked.empty()) {
            marks.hoveredObject = *hovered->marks.picked.begin();
        }
    }
    controller_->setMarks(std::move(marks));
}

void CommandTool::refresh() {
    showMarks({});
    problem_ = controller_->preview(complete() ? line() : "", Controller::Preview::Finished);
    emit changed();
}

} // namespace selvage
