#include "ui/analysis_panel.h"

#include "core/base/text.h"
#include "ui/fields.h"

#include "ui/qt_text.h"
#include "ui/units.h"

#include <QComboBox>
#include <QFormLayout>
#include <QLabel>
#include <QLineEdit>
#include <QTimer>
#include <fmt/format.h>

namespace selvage {

AnalysisPanel::AnalysisPanel(Controller& controller, QWidget* parent)
    : QScrollArea(parent), controller_(&controller) {
    setWidgetResizable(true);
    setFrameShape(NoFrame);
    // The light's handle changes the display with each move of the mouse.
    auto* pause = new QTimer(this);
    pause->setSingleShot(true);
    connect(pause, &QTimer::timeout, this, &AnalysisPanel::rebuild);
    for (const auto change : {&Controller::displayChanged, &Controller::documentChanged}) {
        connect(&controller, change, pause, [pause] { pause->start(0); });
    }

    rebuild();
}

void AnalysisPanel::apply(const Change& change) {
    QTimer::singleShot(0, this, [this, change] { controller_->changeDisplay(change); });
}

void AnalysisPanel::addNumber(const QString& title, double value, std::string_view unit,
                              const std::function<void(Display&, double)>& set) {
    const auto changed = [=, this](double entered) {
        apply([=](Display& display) { set(display, entered); });
    };
    form_->addRow(
        unit.empty() ? title : withUnit(title, unit),
        numberField(title.toLower(), value, changed, {}, displayUnit().insteadOf(unit).size));
}

void AnalysisPanel::addDirection(std::string_view name, const Vec3& value,
                                 const std::function<void(Display&, const Vec3&)>& set) {
    const Parameter parameter{name, Parameter::Type::Direction, Parameter::Count::One,
                              "x,y,z, or an axis such as -z."};
    addOptionRow(*form_, parameter, fmt::format("{:.3g}", fmt::join(value, ",")), Typing::WhenDone,
                 [=, this](const std::string& text) {
                     try {
                         const auto way = std::any_cast<Vec3>(argumentFrom(parameter, text, {}));
                         apply([=](Display& display) { set(display, way); });
                     } catch (const Error& error) {
                         emit controller_->failed(toQt(error.what()));
                     }
                 });
}

void AnalysisPanel::addLightRows(const Lights& lights) {
    addDirection("toward", lights.toward,
                 [](Display& display, const Vec3& way) { display.analysis.lights.toward = way; });
    addDirection("tubes", lights.along,
                 [](Display& display, const Vec3& way) { display.analysis.lights.along = way; });
    if (controller_->display().mode != DisplayMode::Studio) {
        addNumber("Count", lights.count, "", [](Display& display, double value) {
            display.analysis.lights.count = roundUp(value);
        });
        addOptionRow(*form_, {"width", Parameter::Type::Share}, fmt::format("{}", lights.width),
                     Typing::WhenDone, [this](const std::string& text) {
                         apply([width = std::clamp(parseNumber(text), 0.02, 0.98)](
                                   Display& display) { display.analysis.lights.width = width; });
                     });
    }
    addButtonRow(*form_, {{"Reset", "reset"}}, [this](const std::string&) {
        apply([](Display& display) { display.analysis.lights = {}; });
    });
}

void AnalysisPanel::addRangeRows() {
    const Display& now = controller_->display();
    const Interval shown = now.range.value_or(controller_->survey().range());
    for (const auto& [title, end] :
         {std::pair("Highest", &Interval::to), std::pair("Lowest", &Interval::from)}) {
        addNumber(title, shown.*end, infoOf(now.mode).unit,
                  [this, shown, end](Display& display, double value) {
                      Interval range = shown;
                      range.*end = value;
                      if (range.length() > 0 &&
                          (display.mode != DisplayMode::Radius || range.from > 0)) {
                          display.range = range;
                      } else {
                          emit controller_->failed(
                              "The lowest value must be below the highest, and a radius positive");
                      }
                  });
    }
    if (now.range) {
        addButtonRow(*form_, {{"Automatic range", "automatic"}}, [this](const std::string&) {
            apply([](Display& display) { display.range.reset(); });
        });
    }
}

void AnalysisPanel::addToleranceRows(const JoinTolerance& tolerance) {
    for (const auto& [title, unit, member] :
         {std::tuple("Gap", "mm", &JoinTolerance::gap),
          std::tuple("Angle", "\u00B0", &JoinTolerance::angle),
          std::tuple("Curvature", "relative", &JoinTolerance::relativeCurvature)}) {
        addNumber(title, tolerance.*member, unit, [member](Display& display, double value) {
            display.analysis.tolerance.*member = std::abs(value);
        });
    }
    addButtonRow(
        *form_, {{"Usual", "usual"}, {"Strict", "strict"}}, [this](const std::string& preset) {
            apply([strict = preset == "strict"](Display& display) {
                display.analysis.tolerance = strict ? strictJoinTolerance : JoinTolerance();
            });
        });
}

void AnalysisPanel::addReferenceRow() {
    auto* box = new QComboBox;
    box->setObjectName("reference");
    box->setPlaceholderText("Choose one");
    for (const auto& [id, entry] : controller_->document().entries()) {
        if (entry->face || entry->object.mesh()) {
            box->addItem(toQt(entry->object.name), static_cast<qlonglong>(id));
        }
    }
    box->setCurrentIndex(
        box->findData(static_cast<qlonglong>(controller_->display().analysis.reference)));
    connect(box, &QComboBox::activated, this, [this, box] {
        apply([id = box->currentData().toLongLong()](Display& display) {
            display.analysis.reference = id;
        });
    });
    form_->addRow("From", box);
    if (box->currentIndex() >= 0) {
        addMeasureButton("deviation " + asWord(box->currentText().toStdString()));
    }
}

void AnalysisPanel::addMeasureButton(const std::string& line) {
    addButtonRow(*form_, {{"Measure", "measure"}},
                 [this, line](const std::string&) { controller_->runLater(line); });
}

void AnalysisPanel::rebuild() {
    auto* page = new QWidget;
    form_ = new QFormLayout(page);
    const DisplayMode mode = controller_->display().mode;
    const AnalysisSettings& settings = controller_->display().analysis;
    form_->addRow(new QLabel(QString("<b>%1</b>").arg(toQt(infoOf(mode).title))));
    if (mode == DisplayMode::Shaded) {
        form_->addRow(textField("The other modes of the View menu have their settings here."));
    } else if (usesLights(mode)) {
        addLightRows(settings.lights);
    } else if (mode == DisplayMode::Joins) {
        addToleranceRows(settings.tolerance);
    } else if (mode == DisplayMode::Draft) {
        addDirection("pull", settings.pull,
                     [](Display& display, const Vec3& way) { display.analysis.pull = way; });
        addNumber("Draft", settings.draft, "\u00B0",
                  [](Display& display, double value) { display.analysis.draft = value; });
        addMeasureButton(
            fmt::format("draft pull={} angle={}", pointWord(settings.pull), settings.draft));
    } else if (mode == DisplayMode::Cutter) {
        addNumber("Radius", settings.cutter, "mm",
                  [](Display& display, double value) { display.analysis.cutter = value; });
        form_->addRow(textField("A negative radius works from the other side."));
        addMeasureButton(fmt::format("cutter radius={}", settings.cutter));
    } else if (mode == DisplayMode::Deviation) {
        addReferenceRow();
    }
    if (!infoOf(mode).unit.empty()) {
        addRangeRows();
    }
    setWidget(page);
}

} // namespace selvage
