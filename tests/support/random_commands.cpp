#include "tests/support/random_commands.h"

#include "core/io/native_format.h"
#include "tests/support/shared_files.h"

namespace selvage::test {
namespace {

constexpr std::string_view startScript = R"(
plane sheet -40,-40,0 40,40,0 spans=2
detach sheet
move-points 0,0,12 sheet[2,2]
curve rail -30,0,20 -10,15,25 10,-15,25 30,0,20
circle ring 0,0,30 12
cylinder post 15,10,-20 15,10,30 8
)";

class WordMaker {
public:
    WordMaker(Random& random, const Document& document) : random_(&random), document_(&document) {}

    std::string wordFor(const Parameter& parameter) {
        using enum Parameter::Type;
        switch (parameter.type) {
        case Text:
            return parameter.name == "name" ? fmt::format("n{}", random_->integer(0, 9999))
                                            : anyOf<std::string>({"degree", "radius", "2", "a/b"});
        case Number:
        case Length:
        case Millimetres:
            return !parameter.preset.empty() && sometimes(2) ? std::string(parameter.preset)
                                                             : number();
        case Integer:
            return std::to_string(random_->integer(sometimes(8) ? -1 : 1, 5));
        case Numbers:
            return sometimes(2) ? number() : fmt::format("{},{}", number(), number());
        case Share:
            return share();
        case Uv:
            return fmt::format("{},{}", share(), share());
        case Switch:
            return sometimes(2) ? "yes" : "no";
        case Continuity:
            return fmt::format("g{}", random_->integer(0, 2));
        case Choice:
            return std::string(
                parameter.choices[random_->integer(0, count(parameter.choices) - 1)]);
        case Colour:
            return fmt::format("{:06x}", random_->integer(0, 0xffffff));
        case ControlPoint:
            return controlPoint();
        default:
            return parameter.namesObject() ? reference(parameter.type) : point();
        }
    }

    bool sometimes(int oneIn) { return random_->integer(1, oneIn) == 1; }

private:
    template <class T>
    T anyOf(const std::vector<T>& items) {
        return items.empty() ? T() : items[random_->integer(0, count(items) - 1)];
    }

    std::string share() { return fmt::format("{}", random_->integer(0, 10) / 10.0); }
    std::string number() {
        return sometimes(12) ? anyOf<std::string>({"0", "-3"})
                             : anyOf<std::string>({"0.1", "0.5", "1", "2", "5", "12"});
    }
    /// On a coarse lattice, so that points often coincide or lie in line.
    std::string point() {
        return pointWord(10 * random_->point(sometimes(3) ? 1 : 4).array().round());
    }

    ObjectId objectWhere(const std::function<bool(const Entry&)>& suits) {
        std::vector<ObjectId> ids;
        for (const auto& [id, entry] : document_->entries()) {
            if (suits(*entry) || sometimes(30)) {
                ids.push_back(id);
            }
        }
        return anyOf(ids);
    }

    std::string controlPoint() {
        const ObjectId id =
            objectWhere([](const Entry& entry) { return !entry.controlPoints().empty(); });
        const int size = id == 0 ? 0 : count(document_->at(id).controlPoints());
        return size == 0 ? "none[0]"
                         : controlPointWord(*document_, {id, random_->integer(0, size - 1)});
    }

    std::string reference(Parameter::Type type) {
        using enum Parameter::Type;
        const ObjectId id = objectWhere([&](const Entry& entry) {
            return type == Object || (type != Curve && entry.face) ||
                   (type != Surface && type != Edge && !entry.curves.empty());
        });
        const std::string name = id == 0 ? "none" : asWord(document_->at(id).object.name);
        return type == Object || type == Curve ? name : fmt::format("{}@{}", name, point());
    }

    Random* random_;
    const Document* document_;
};

std::string faultOfFace(const Face& face) {
    if (face.loops.empty() || std::ranges::any_of(face.loops, &Loop::empty)) {
        return "has no border";
    }
    for (const Loop& loop : face.loops) {
        for (int i = 0; i < count(loop); ++i) {
            const Trim& next = loop[(i + 1) % loop.size()];
            const Vec2 end = loop[i].curve->evaluate(loop[i].range.to).value;
            if (!((end - next.curve->evaluate(next.range.from).value).norm() <
                  1e-3 * face.surface->domain().sizes().norm()) ||
                !face.surface->evaluate(end).value.allFinite()) {
                return "has an open or undefined loop";
            }
        }
    }
    return {};
}

/// Throws an Error if the file holds another document, or one in which other objects fail.
void saveAndReopen(Editor editor, const Path& file) {
    editor.execute("save " + asWord(file.string()));
    Editor reopened;
    reopened.open(file);
    if (documentText(reopened.document()) != documentText(editor.document())) {
        fail("the reopened document differs");
    }
    for (const auto& [id, entry] : editor.document().entries()) {
        if (entry->error.empty() != reopened.document().at(id).error.empty()) {
            fail("'{}' has failed either before or after reopening: {}{}", entry->object.name,
                 entry->error, reopened.document().at(id).error);
        }
    }
}

/// Returns whether the line was accepted. Throws an Error if it has left something wrong.
bool runChecked(Editor& editor, const std::string& line) {
    const Document before = editor.document();
    try {
        editor.execute(line);
    } catch (const Error&) {
        if (editor.document().entries() != before.entries()) {
            fail("a refused command has changed the document");
        }
        return false;
    }
    if (const std::string fault = faultOf(editor.document()); !fault.empty()) {
        fail("{}", fault);
    }
    return true;
}

} // namespace

std::string randomCommand(Random& random, const Document& document) {
    const Command* command = nullptr;
    while (
        command == nullptr || command->name == "import" ||
        (command->effect != Command::Effect::Edit && command->effect != Command::Effect::Query)) {
        command = &commands()[random.integer(0, count(commands()) - 1)];
    }
    WordMaker maker(random, document);
    std::string line(command->name);
    for (const Parameter& parameter : command->parameters) {
        const int most = !parameter.repeats() ? 1 : parameter.namesObject() ? 2 : 6;
        for (int words = parameter.required() || maker.sometimes(4) ? random.integer(1, most) : 0;
             words > 0; --words) {
            line += fmt::format(" {}={}", parameter.name, maker.wordFor(parameter));
        }
    }
    return line;
}

std::string faultOf(const Document& document) {
    const auto finite = [](std::span<const Vec3> points) {
        return std::ranges::all_of(points, &Vec3::allFinite);
    };
    for (const auto& [id, entry] : document.entries()) {
        std::string fault = entry->face ? faultOfFace(*entry->face) : "";
        if (document.find(entry->object.name) != id) {
            fault = "is not found by its name";
        }
        if (!finite(entry->controlPoints()) ||
            !std::ranges::all_of(entry->curves, [&](const CurvePtr& curve) {
                return finite(curve->control().points);
            })) {
            fault = "has a point that is no number";
        }
        if (!entry->face && entry->curves.empty() && !entry->annotation && !entry->object.mesh() &&
            entry->error.empty()) {
            fault = "has neither a shape nor a message";
        }
        if (!fault.empty()) {
            return fmt::format("'{}' {}", entry->object.name, fault);
        }
    }
    return {};
}

Monkeying monkeyWith(unsigned seed, int steps, const std::function<void(const std::string&)>& log) {
    Random random(seed);
    const ScratchFolder folder;
    Editor editor;
    editor.runScript(startScript, {}, Editor::Writing::Refused);
    editor.forgetHistory();
    const Document first = editor.document();
    Monkeying result;
    std::string script(startScript);
    std::string line;
    try {
        for (int step = 0; step < steps; ++step) {
            const int die = random.integer(1, 20);
            line = die <= 2 ? "undo" : die == 3 ? "redo" : randomCommand(random, editor.document());
            if (log) {
                log(line);
            }
            if (runChecked(editor, line)) {
                ++result.accepted;
                result.kinds.insert(splitWords(line)[0].text);
                script += std::exchange(line, {}) + "\n";
            }
            if (step % 25 == 24) {
                line = "# save and reopen";
                saveAndReopen(editor, folder / "random.selvage");
            }
        }
        while (!editor.history().undoTitle().empty()) {
            editor.execute("undo");
        }
        if (editor.document().entries() != first.entries() ||
            documentText(editor.document()) != documentText(first)) {
            fail("undoing everything has not restored the start");
        }
    } catch (const std::exception& error) {
        result.fault = fmt::format("{}{}\nSeed {}: {}", script, line, seed, error.what());
    }
    return result;
}

} // namespace selvage::test
