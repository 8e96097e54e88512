#include "core/analysis/curvature.h"
#include "core/analysis/line_bending.h"
#include "core/analysis/machining.h"
#include "core/analysis/measures.h"
#include "core/base/parallel.h"
#include "core/base/placed_error.h"
#include "core/command/building.h"
#include "core/document/light_options.h"
#include "core/document/targets.h"
#include "core/io/files.h"
#include "core/io/join_table.h"

#include <numeric>

namespace selvage {
namespace {

std::vector<FacePtr> facesGiven(const Invocation& call) {
    return facesOf(call.document(), objectSet(call));
}

JoinTolerance toleranceGiven(const Invocation& call) {
    const Arguments& given = call.arguments;
    const JoinTolerance start = given.isOn("strict") ? strictJoinTolerance : JoinTolerance();
    return {given.positive("gap").value_or(start.gap),
            given.positive("angle").value_or(start.angle),
            given.positive("curvature").value_or(start.relativeCurvature)};
}

void tell(const Invocation& call, const std::vector<Figure>& figures) {
    call.report.figures.insert(call.report.figures.end(), figures.begin(), figures.end());
}

/// The share of the area, in percent, on which something holds.
double percentWhere(std::span<const FacePtr> faces,
                    const std::function<bool(const LocalShape&)>& holds, Progress& progress) {
    std::vector<Vec2> areas(faces.size(), Vec2::Zero());
    progress.begin(count(faces));
    parallelFor(count(faces), [&](int i) {
        FaceGrid(faces[i], faces.size() > 50 ? 16 : 64)
            .forEachInside([&](const LocalShape& shape, double area) {
                areas[i] += Vec2(holds(shape) ? area : 0, area);
            });
        progress.step();
    });
    const Vec2 sums = std::accumulate(areas.begin(), areas.end(), Vec2(0, 1e-300));
    return 100 * sums[0] / sums[1];
}

void runMeasure(const Invocation& call) {
    for (const ObjectId id : objectSet(call)) {
        tell(call, call.document().at(id).figures);
    }
    const auto isFace = [&](ObjectId id) { return call.document().at(id).face != nullptr; };
    if (!call.report.figures.empty() && std::ranges::none_of(objectSet(call), isFace)) {
        return;
    }
    const Model model(facesGiven(call));
    tell(call, {{"area", totalArea(model), "mm\u00B2"}});
    if (model.freeEdgeCount() == 0) {
        tell(call, {{"volume", enclosedVolume(model), "mm\u00B3"}});
    } else {
        call.report.notes.push_back(
            fmt::format("There is no volume, since {} edges are free", model.freeEdgeCount()));
    }
}

void runProbe(const Invocation& call) {
    const Spot spot = onSurface(call.document(), call.arguments.get<Spot>("place"));
    const std::vector<FacePtr> faces = facesOf(call.document(), {spot.object});
    const LocalShape shape = faces[0]->shapeAt(NearestPointFinder(faces).nearest(spot.point).uv);
    for (const CurvatureInfo& info : curvatureKinds) {
        tell(call, {{std::string(info.name), curvatureOf(info.kind, shape.principal()), info.unit,
                     shape.point}});
    }
    call.report.notes.push_back(
        fmt::format("The normal is {}, and the largest curvature runs along {}",
                    placeText(shape.normal), placeText(principalDirection(shape))));
}

void runCurvatures(const Invocation& call) {
    const std::vector<FacePtr> faces = facesGiven(call);
    for (const CurvatureInfo& info : std::span(curvatureKinds).first(4)) {
        for (const double sign : {-1.0, 1.0}) {
            call.progress.throwIfCancelled();
            const FaceValue found = largestOn(faces, [&](const LocalShape& shape) {
                return sign * curvatureOf(info.kind, shape.principal());
            });
            tell(call, {{fmt::format("{}_{}", info.name, sign < 0 ? "from" : "to"),
                         sign * found.value, info.unit, found.point}});
        }
    }
    const FaceValue tightest = largestOn(faces, tightness);
    tell(call, {{"smallest_radius", 1 / tightest.value, "mm", tightest.point}});
}

void runSmoothness(const Invocation& call) {
    const LineBending sums = silhouetteBending(facesGiven(call), lightsGiven(call));
    tell(call, {{"score", sums.score(), "/mm\u00B2"}, {"length", sums.length, "mm"}});
}

void runJoins(const Invocation& call) {
    const JoinTolerance tolerance = toleranceGiven(call);
    std::array<double, joinClassNames.size()> counts{};
    std::array<Figure, 3> worst{
        {{"gap", 0, "mm"}, {"angle", 0, "\u00B0"}, {"curvature", 0, "/mm"}}};
    for (const Join& join : measureJoins(call.document().faces().model)) {
        ++counts[tolerance.classOf(join)];
        for (int i = 0; i < count(worst); ++i) {
            if (join.error.*joinMeasures[i] > worst[i].value) {
                worst[i].value = join.error.*joinMeasures[i];
                worst[i].place = join.places[i];
            }
        }
    }
    for (int i = 0; i < count(counts); ++i) {
        tell(call, {{std::string(joinClassNames[i]), counts[i]}});
    }
    tell(call, {worst.begin(), worst.end()});
}

void runJoinTable(const Invocation& call) {
    const auto path = call.arguments.get<Path>("file");
    if (extensionOf(path) != ".csv") {
        fail("{}: the table's name must end in .csv", path.string());
    }
    const std::string text = joinTableText(call.document(), toleranceGiven(call));
    withContext(path.string(),
                [&] { writeAtomically(path, [&](std::ostream& out) { out << text; }); });
    call.report.notes.push_back("Wrote " + path.filename().string());
}

void runDraft(const Invocation& call) {
    const std::vector<FacePtr> faces = facesGiven(call);
    const Vec3 pull = call.arguments.optional<Vec3>("pull").value_or(Vec3::UnitZ());
    const double needed = call.arguments.positive("angle").value_or(3);
    const auto draft = [&](const LocalShape& shape) { return draftAngle(shape, pull); };
    const FaceValue least =
        largestOn(faces, [&](const LocalShape& shape) { return -draft(shape); });
    const auto share = [&](const char* name, const std::function<bool(double)>& holds) {
        return Figure{
            name,
            percentWhere(
                faces, [&](const LocalShape& shape) { return holds(draft(shape)); }, call.progress),
            "%"};
    };
    tell(call, {{"least_draft", -least.value, "\u00B0", least.point},
                share("too_steep", [&](double angle) { return std::abs(angle) < needed; }),
                share("facing_away", [&](double angle) { return angle <= -needed; })});
}

void runCutter(const Invocation& call) {
    const std::vector<FacePtr> faces = facesGiven(call);
    const BallCutter cutter{call.arguments.optional<double>("radius").value_or(5)};
    if (cutter.radius == 0) {
        fail("the cutter's radius must not be zero");
    }
    std::vector<FacePtr> all = call.document().faces().model.faces();
    all.insert(all.end(), faces.begin(), faces.end());
    const NearestPointFinder obstacles(all);
    const FaceValue hollow = largestOn(faces, [&](const LocalShape& shape) {
        return (std::copysign(1, cutter.radius) * shape.principal()).maxCoeff();
    });
    const auto tooTight = [&](const LocalShape& shape) { return cutter.gougesLocally(shape); };
    const auto blocked = [&](const LocalShape& shape) {
        return !tooTight(shape) && cutter.interference(shape, obstacles) > BallCutter::slack;
    };
    tell(call, {{"too_tight", percentWhere(faces, tooTight, call.progress), "%"},
                {"blocked", percentWhere(faces, blocked, call.progress), "%"},
                {"tightest_hollow", 1 / std::max(hollow.value, 0.0), "mm", hollow.point}});
}

void runDeviation(const Invocation& call) {
    const auto id = call.arguments.get<ObjectId>("from");
    const Target target = targetOf(call.document().at(id));
    std::vector<FacePtr> faces = facesGiven(call);
    std::erase(faces, call.document().at(id).face);
    if (faces.empty()) {
        fail("there is no other surface to compare with '{}'", call.document().at(id).object.name);
    }
    const Target own(std::move(faces));
    const FaceValue out = farthest(own, target);
    const FaceValue back = farthest(target, own);
    tell(call, {{"farthest_of_surfaces", out.value, "mm", out.point},
                {"farthest_of_reference", back.value, "mm", back.point}});
}

std::vector<Parameter> withJoinTolerances(std::vector<Parameter> parameters) {
    using enum Parameter::Type;
    using enum Parameter::Count;
    parameters.insert(
        parameters.end(),
        {{"strict", Switch, Optional, "Starts from 0.001 mm and 0.016 degrees.", "no"},
         {"gap", Millimetres, Optional, "The widest for G0.", "0.01"},
         {"angle", Number, Optional, "The largest for G1, in degrees.", "0.1"},
         {"curvature", Number, Optional, "The largest relative difference for G2.", "0.01"}});
    return parameters;
}

} // namespace

std::vector<Command> analysisCommands() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    using enum Command::Effect;
    const Parameter objects{"objects", Object, Any, "By default all surfaces."};
    return {
        {"measure",
         "Area and volume",
         "Analyse",
         "",
         "Gives the area of surfaces, the volume if they are closed, and the objects' own figures.",
         Query,
         {objects},
         runMeasure},
        {"curvatures",
         "Curvature extremes",
         "Analyse",
         "",
         "Searches for the range of each kind of curvature, and for the smallest radius.",
         Query,
         {objects},
         runCurvatures},
        {"probe",
         "Probe",
         "",
         "",
         "Gives the curvatures and principal direction at a place.",
         Query,
         {{"place", Surface, One, "The place."}},
         runProbe},
        {"smoothness", "Smoothness score", "", "",
         "Gives Higashi's H: the mean squared curvature of the silhouette pattern's lines.", Query,
         withLightOptions({objects}), runSmoothness},
        {"joins", "Joins", "", "",
         "Counts the joins by the continuity that they reach, and gives the worst differences.",
         Query, withJoinTolerances({}), runJoins},
        {"join-table", "Save join table", "", "", "Writes each join's worst differences as CSV.",
         Write, withJoinTolerances({{"file", File, One, "A .csv file."}}), runJoinTable},
        {"draft",
         "Draft angle",
         "",
         "",
         "Gives the least draft, and the shares of the area that lack it.",
         Query,
         {objects,
          {"pull", Direction, Optional, "The way the mould is drawn off.", "z"},
          {"angle", Number, Optional, "The draft that is needed, in degrees.", "3"}},
         runDraft},
        {"cutter",
         "Ball cutter",
         "",
         "",
         "Gives the shares of the area that are too hollow for a ball, or blocked by other parts.",
         Query,
         {objects, {"radius", Millimetres, Optional, "Negative to work against the normals.", "5"}},
         runCutter},
        {"deviation",
         "Deviation",
         "",
         "",
         "Searches for the largest distance between surfaces and a reference, both ways.",
         Query,
         {{"from", Object, One, "A surface, a mesh or points."}, objects},
         runDeviation},
    };
}

} // namespace selvage
