#include "core/command/building.h"
#include "core/document/joining.h"
#include "core/document/trimming.h"

namespace selvage {
namespace {

constexpr std::array<std::string_view, 2> regionChoiceNames{"remove", "keep"};

void runTrim(const Invocation& call) {
    const std::vector<Spot> spots = call.arguments.all<Spot>("regions");
    std::set<ObjectId> ids;
    for (const Spot& spot : spots) {
        ids.insert(onSurface(call.document(), spot).object);
    }
    trimRegions(call.document(), spots, call.arguments.all<ObjectId>("by"),
                call.arguments.choice("action", RegionChoice::Remove));
    for (const ObjectId id : ids) {
        requireBuilt(call, id);
    }
}

void runSplitByCurves(const Invocation& call) {
    const ObjectId id = onSurface(call.document(), call.arguments.get<Spot>("surface")).object;
    const int parts = splitByCurves(call.document(), id, call.arguments.all<ObjectId>("by"));
    requireBuilt(call, id);
    call.report.notes.push_back(
        fmt::format("Split '{}' in {}", call.document().at(id).object.name, parts));
}

void runUntrim(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        untrim(call.document(), id);
    }
}

void runSew(const Invocation& call) {
    const double tolerance = joinSurfaces(
        call.document(), call.arguments.optional<double>("tolerance"), objectSet(call));
    call.report.notes.push_back(fmt::format("Sewn within {:.3g} mm: {} free edges are left",
                                            tolerance,
                                            call.document().faces().model.freeEdgeCount()));
}

void runExplode(const Invocation& call) {
    call.report.notes.push_back(
        fmt::format("Joins opened: {}", explode(call.document(), objectSet(call))));
}

} // namespace

std::vector<Command> trimCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter by{"by", Curve, Any,
                       "Each curve to cut with; by default all visible ones on the surface."};
    const Parameter surfaces{"objects", Object, Many, "Each surface."};
    const Parameter tolerance{"tolerance", Millimetres, Optional, "The widest gap that is sewn."};
    return {
        {"trim",
         "Trim",
         "Trim",
         "T",
         "Removes or keeps regions between the curves on surfaces. The trims follow the curves.",
         Edit,
         {{"regions", Surface, Many, "Each region."},
          {"action", Choice, Optional, "What becomes of those regions.", "remove",
           regionChoiceNames},
          by},
         runTrim},
        {"split-by-curves",
         "Split by curves",
         "Trim",
         "",
         "Makes a joined surface of each region between the curves on a surface.",
         Edit,
         {{"surface", Surface, One, "The surface."}, by},
         runSplitByCurves},
        {"untrim",
         "Untrim",
         "Trim",
         "",
         "Takes back the trims that follow curves; if there are none, all trims.",
         Edit,
         {surfaces},
         runUntrim},
        {"sew",
         "Sew all",
         "Trim",
         "",
         "Joins all free edges that lie close together. No surface moves.",
         Edit,
         {tolerance},
         runSew},
        {"join",
         "Join",
         "Trim",
         "",
         "Sews only these surfaces to each other.",
         Edit,
         {surfaces, tolerance},
         runSew},
        {"explode",
         "Explode",
         "Trim",
         "",
         "Opens the joins of surfaces, but for those of fills and matches.",
         Edit,
         {surfaces},
         runExplode},
    };
}

} // namespace selvage
