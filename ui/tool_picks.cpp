#include "ui/tool_picks.h"

#include "core/command/arguments.h"
#include "render/guides.h"
#include "ui/preferences.h"

namespace selvage {
namespace {

// In pixels. Nothing else competes for a click on an edge, so that is generous.
constexpr double edgeReach = 12;
constexpr double snapReach = 9;
constexpr double curveSnapReach = 5;

Marks marksOf(const PickedEdge& edge) {
    return edge.neighbour().curve ? Marks{.picked = {edge.object}}
                                  : Marks{.edges = {edge.neighbour().trim.edge}};
}

std::optional<Vec3> lastPoint(std::span<const ToolPick> picks) {
    std::optional<Vec3> last;
    for (const ToolPick& pick : picks) {
        last = pick.point ? pick.point : last;
    }
    return last;
}

std::optional<Vec3> onPlane(const Vec2& pixel, const ToolPicker::Context& context,
                            bool rounds = true) {
    const int axis = context.plane.axisIn(context.camera);
    const double offset =
        context.plane.offset.value_or(lastPoint(context.earlier).value_or(Vec3::Zero())[axis]);
    const Ray ray = context.camera.ray(pixel);
    const double distance = (offset - ray.origin[axis]) / ray.direction[axis];
    if (!(std::abs(ray.direction[axis]) > 1e-3 && distance > ray.start)) {
        return std::nullopt;
    }
    Vec3 point = ray.at(distance).unaryExpr(
        [&](double value) { return rounds ? roundedForView(value, context.camera) : value; });
    point[axis] = offset;
    return point;
}

} // namespace

ToolPicker::ToolPicker(Scene scene, std::shared_ptr<const PickIndex> index)
    : scene_(std::move(scene)), index_(std::move(index)), snapper_(scene_),
      edges_(scene_.document()) {
    std::vector<Box3> boxes;
    for (const PickedEdge& edge : edges_.all()) {
        std::vector<Vec3>& points = edgeLines_.emplace_back();
        for (const double t : edge.side.path.samples(48)) {
            points.push_back(edge.side.path.point(t));
        }
        boxes.push_back(boundsOf(points));
    }
    edgeTree_ = BoxTree(boxes);
}

std::optional<PickedEdge> ToolPicker::edgeAt(const Vec2& pixel, Lines lines, double reach,
                                             const Context& context) const {
    std::optional<PickedEdge> best;
    double least = infinity;
    for (const int i : edgeTree_.passing(context.camera.nearness(pixel, reach))) {
        const PickedEdge& edge = edges_.all()[i];
        const bool isCurve = edge.neighbour().curve != nullptr;
        if (lines == (isCurve ? Lines::Edges : Lines::Curves)) {
            continue;
        }
        const LineHit hit = hitLine(context.camera, pixel, edgeLines_[i]);
        // Of edges that lie together, as two that are to be matched may, the one not yet picked.
        const bool taken = std::ranges::count(context.earlier, marksOf(edge), &ToolPick::marks) > 0;
        const double miss = hit.miss + (taken ? 2 : 0) + (isCurve ? 0.5 : 0);
        if (hit.miss < reach && miss < least) {
            least = miss;
            best = {edge.object, {edge.side.path, edge.side.path.nearest(hit.point)}, edge.curve};
        }
    }
    return best;
}

ToolPick ToolPicker::object(ObjectId id, const Parameter& parameter) const {
    return {&parameter, asWord(document().at(id).object.name), {.picked = {id}}};
}

ToolPick ToolPicker::pickOf(const PickedEdge& edge, const Parameter& parameter) const {
    if (parameter.type == Parameter::Type::Curve || parameter.type == Parameter::Type::Object) {
        return object(edge.object, parameter);
    }
    return {&parameter, spotWord(document(), {edge.object, edge.side.path.point(edge.side.at)}),
            marksOf(edge)};
}

std::optional<Spot> ToolPicker::spotAt(const Vec2& pixel, const Camera& camera) const {
    const Ray ray = camera.ray(pixel);
    const FaceHit hit = scene_.castRay(ray);
    return hit.face < 0 ? std::nullopt
                        : std::optional(Spot{scene_.ownerOf(hit.face), ray.at(hit.distance)});
}

std::optional<Snap> ToolPicker::snapped(const Vec2& pixel, const Context& context) const {
    const std::optional<Vec3> first =
        context.earlier.empty() ? std::nullopt : context.earlier[0].point;
    const std::optional<Vec2> seen = first ? context.camera.project(*first) : std::nullopt;
    return seen && (*seen - pixel).norm() < snapReach ? Snap{*first, "Start"}
                                                      : snapper_.at(context.camera, pixel);
}

std::optional<ToolPick> ToolPicker::pointAt(const Vec2& pixel, const Parameter& parameter,
                                            const Context& context) const {
    // A plane that was asked for holds every point, so that one can draw over other curves.
    const std::optional<Snap> snap = snapped(pixel, context);
    std::optional<Vec3> point = snap ? snap->point : onPlane(pixel, context);
    if (!point) {
        return std::nullopt;
    }
    const int axis = context.plane.axisIn(context.camera);
    (*point)[axis] = context.plane.offset.value_or((*point)[axis]);
    const auto onGridLine = [&](int turn) {
        return std::abs(std::remainder((*point)[(axis + turn) % 3] / gridSpacing(context.camera),
                                       1)) < 1e-9;
    };
    const std::string_view kind = snap                                              ? snap->kind
                                  : snapGrid.on() && onGridLine(1) && onGridLine(2) ? snapGrid.title
                                                                                    : "";
    const double length = (*point - lastPoint(context.earlier).value_or(Vec3::Zero())).norm();
    return ToolPick{&parameter,
                    parameter.type == Parameter::Type::Point
                        ? pointWord(*point)
                        : fmt::format("{:.10g}", roundedForView(length, context.camera)),
                    {},
                    point,
                    kind};
}

std::optional<ToolPick> ToolPicker::pointOnSurface(const Vec2& pixel, const Parameter& parameter,
                                                   const Context& context) const {
    const std::optional<Snap> snap = snapped(pixel, context);
    std::optional<Vec3> point = snap ? std::optional(snap->point) : std::nullopt;
    const std::optional<Spot> spot = spotAt(pixel, context.camera);
    if (const auto edge =
            point || spot ? std::nullopt : edgeAt(pixel, Lines::Edges, edgeReach, context)) {
        point = edge->side.path.point(edge->side.at);
    }
    if (!point && spot && context.earlier[0].marks.picked.contains(spot->object)) {
        point = spot->point;
    }
    return point ? std::optional(
                       ToolPick{&parameter, pointWord(*point), {}, point, snap ? snap->kind : ""})
                 : std::nullopt;
}

std::optional<ToolPick> ToolPicker::at(const Vec2& pixel, const Parameter& parameter,
                                       const Context& context) const {
    using enum Parameter::Type;
    const Parameter::Type type = parameter.type;
    if (type == Point || type == Length) {
        return pointAt(pixel, parameter, context);
    }
    if (type == Position) {
        const std::optional<Vec3> point = onPlane(pixel, context, false);
        return point ? std::optional(ToolPick{&parameter, placeText(*point), {}, point})
                     : std::nullopt;
    }
    if (type == Uv) {
        return pointOnSurface(pixel, parameter, context);
    }
    if (type == Object) {
        const std::optional<ObjectId> id =
            Picker{scene_, *index_, context.camera, {}, false}.pick(pixel).object;
        return id ? std::optional(object(*id, parameter)) : std::nullopt;
    }
    const Lines lines = type == Edge          ? Lines::Edges
                        : type == EdgeOrCurve ? Lines::Both
                                              : Lines::Curves;
    if (const auto edge =
            type == Surface
                ? std::nullopt
                : edgeAt(pixel, lines, type == Place ? curveSnapReach : edgeReach, context)) {
        return pickOf(*edge, parameter);
    }
    if (const auto spot =
            type == Surface || type == Place ? spotAt(pixel, context.camera) : std::nullopt) {
        return ToolPick{&parameter, spotWord(document(), *spot), {.picked = {spot->object}}};
    }
    return std::nullopt;
}

std::vector<ToolPick> ToolPicker::chainAt(const Vec2& pixel, const Parameter& parameter,
                                          const Context& context) const {
    using enum Parameter::Type;
    std::vector<ToolPick> picks;
    if (parameter.type != Edge && parameter.type != EdgeOrCurve && parameter.type != Curve) {
        return picks;
    }
    const Lines lines = parameter.type == Edge    ? Lines::Edges
                        : parameter.type == Curve ? Lines::Curves
                                                  : Lines::Both;
    if (const std::optional<PickedEdge> start = edgeAt(pixel, lines, edgeReach, context)) {
        const std::vector<PickedEdge> chain = edges_.chain(*start);
        for (const PickedEdge& edge : std::span(chain).subspan(1)) {
            picks.push_back(pickOf(edge, parameter));
        }
    }
    return picks;
}

} // namespace selvage
