#include "ui/object_forms.h"

#include "core/base/overloaded.h"
#include "core/construct/joints.h"
#include "core/document/constructing.h"
#include "ui/fields.h"
#include "ui/qt_text.h"
#include "ui/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>

#include <fmt/format.h>

namespace selvage {
namespace {

std::string valueText(const Value& value, const Parameter& parameter) {
    const std::span<const std::string_view> names = choicesOf(parameter);
    return std::visit(
        Overloaded{
            [](bool on) { return std::string(on ? "yes" : "no"); },
            [&](int number) {
                return names.empty() ? std::to_string(number) : std::string(names[number]);
            },
            [](double number) { return fmt::format("{:.10g}", number); },
            [](const Vec3& v) { return fmt::format("{:.6g},{:.6g},{:.6g}", v.x(), v.y(), v.z()); },
            [](const Reference&) { return std::string(); }},
        value);
}

void addConstructionRows(QFormLayout& form, Controller& controller, const Entry& entry) {
    const Construction& construction = *entry.object.construction();
    const Recipe& recipe = recipeNamed(construction.recipe);
    form.addRow("Made by", textField(recipe.title));
    std::vector<std::string> inputs;
    for (const ObjectId input : inputsOf({.definition = construction})) {
        inputs.push_back(controller.document().nameOf(input));
    }
    if (!inputs.empty()) {
        form.addRow("From", textField(fmt::format("{}", fmt::join(inputs, ", "))));
    }
    for (const Parameter& parameter : recipe.parameters) {
        if (parameter.namesObject() || parameter.repeats()) {
            continue;
        }
        const auto found = construction.arguments.find(parameter.name);
        const auto set = [&controller,
                          start = fmt::format("set {} {}", asWord(entry.object.name),
                                              parameter.name)](const std::string& text) {
            controller.runLater(fmt::format("{} {}", start, asWord(text)));
        };
        std::string shown;
        for (const Value& value :
             found == construction.arguments.end() ? std::vector<Value>() : found->second) {
            shown += (shown.empty() ? "" : ",") + valueText(value, parameter);
        }
        addOptionRow(form, parameter, shown, Typing::WhenDone, set);
    }
}

void addKnotRow(QFormLayout& form, Controller& controller, const std::string& name,
                const Basis& basis, std::string_view direction) {
    const std::string title = fmt::format("knots{}{}", direction.empty() ? "" : "-", direction);
    const Parameter parameter{title, Parameter::Type::Numbers, Parameter::Count::One,
                              "All knots, parted by commas."};
    addOptionRow(form, parameter, fmt::format("{:.10g}", fmt::join(basis.knots(), ",")),
                 Typing::WhenDone, [&controller, name, direction](const std::string& text) {
                     controller.runLater(
                         fmt::format("knots {} {} {}", name, asWord(text), direction));
                 });
}

} // namespace

void addDefinitionRows(QFormLayout& form, Controller& controller, ObjectId id) {
    const Entry& entry = controller.document().at(id);
    const Object& object = entry.object;
    const std::string name = asWord(object.name);
    if (object.construction() != nullptr) {
        addConstructionRows(form, controller, entry);
    }
    if (const NurbsSurface* surface =
            entry.triangle || object.isFill() ? nullptr : entry.sourceNurbs()) {
        form.addRow(surface->control().rational() ? "Rational" : "Surface",
                    textField(fmt::format("degree {} \u00D7 {}, {} \u00D7 {} points",
                                          surface->degree(U), surface->degree(V),
                                          surface->basis(U).size(), surface->basis(V).size())));
    }
    for (const CurvePtr& curve :
         std::span(entry.curves).first(std::min<std::size_t>(entry.curves.size(), 4))) {
        form.addRow(curve->control().rational() ? "Rational" : "Curve",
                    textField(fmt::format("degree {}, {} points", curve->basis().degree(),
                                          curve->basis().size())));
    }
    if (const ReferenceMeshPtr mesh = object.mesh()) {
        form.addRow("Reference",
                    textField(fmt::format("{} points, {} triangles", mesh->positions.size(),
                                          mesh->triangles.size())));
    }
    for (const Figure& figure : entry.figures) {
        form.addRow(capitalised(figure.title()),
                    textField(displayUnit().converted(figure).amount()));
    }
    if (const CurvePtr curve = object.givenCurve()) {
        addKnotRow(form, controller, name, curve->basis(), "");
    } else if (const NurbsSurface* surface = object.nurbs()) {
        addKnotRow(form, controller, name, surface->basis(U), "u");
        addKnotRow(form, controller, name, surface->basis(V), "v");
    }
    for (const auto& [neighbour, join] : object.finish.rows) {

        form.addRow("Rows follow",
                    textField(fmt::format("{}, {}", controller.document().nameOf(neighbour),
                                          rowContinuityNames[static_cast<int>(join.continuity)])));
    }
    std::vector<std::pair<QString, std::string>> buttons;
    const auto offer = [&](bool possible, const char* title, const char* command) {
        if (possible) {
            buttons.emplace_back(title, command);
        }
    };
    offer(object.construction() != nullptr && isDetachable(entry), "Detach", "detach");
    offer(!object.controlPoints().empty(), "Refine", "refine");
    offer(!object.controlPoints().empty() || entry.triangle, "Raise degree", "raise-degree");
    offer(object.finish.trimming.has_value(), "Untrim", "untrim");
    offer(!object.finish.rows.empty() && object.sides().empty(), "Release", "release");
    offer(object.edition() != latestEdition, "Update", "update");
    offer(object.hidden, "Show", "show");
    addButtonRow(form, buttons, [&controller, name](const std::string& command) {
        controller.runLater(fmt::format("{} {}", command, name));
    });
}

void addPointRows(QFormLayout& form, Controller& controller, PointRef point) {
    const Object& object = controller.document().at(point.object).object;
    const std::string word = controlPointWord(controller.document(), point);
    if (!object.controlPoints().empty()) {
        const double weight =
            (object.givenCurve() ? object.givenCurve()->control() : object.nurbs()->control())
                .weight(point.index);
        form.addRow("Weight", numberField("weight", weight, [&controller, word](double value) {
                        controller.runLater(fmt::format("weight {} {}", value, word));
                    }));
    }
    const std::vector<int> joints = object.construction() != nullptr
                                        ? object.construction()->all<int>("joints")
                                        : std::vector<int>();
    if (point.index < count(joints)) {
        form.addRow("Joint",
                    choiceField("joint", jointNames, joints[point.index],
                                [&controller, word](std::string_view joint) {
                                    controller.runLater(fmt::format("joint {} {}", joint, word));
                                }));
    }
}

} // namespace selvage
