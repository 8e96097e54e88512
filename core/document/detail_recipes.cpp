#include "core/base/placed_error.h"
#include "core/construct/curves.h"
#include "core/construct/surface_curves.h"
#include "core/document/recipe.h"
#include "core/fit/geodesic_offset.h"
#include "core/fit/pasting.h"
#include "core/fit/tube.h"
#include "core/spline/descent.h"

namespace selvage {
namespace {

Pasting pastingOf(const Ingredients& given) {
    return {given.get<Vec3>("at").head<2>(), radians(given.get<double>("turn")),
            given.positive("scale")};
}

Product buildPaste(const Ingredients& given) {
    if (&given.entry("surface") == &given.entry("detail")) {
        fail("a surface cannot be pasted on itself");
    }
    PastedDetail detail = pasted(*given.face("detail"), *given.face("surface"), pastingOf(given),
                                 given.get<int>("refine"));
    Product product{.face = std::move(detail.face), .copiesEdges = true, .links = {{0, 1}}};
    for (const Cut& cut : detail.outline) {
        product.onSurfaces.push_back({given.get<Reference>("surface").object, cut});
    }
    product.figures = {{"gap", detail.gap, "mm"}, {"angle", detail.angle, "\u00B0"}};
    product.handles = {detail.centre, detail.rim};
    return product;
}

/// The first handle slides the detail, and the second turns and scales it.
void dragPaste(Construction& construction, const Ingredients& given, int handle, const Vec3& to) {
    const FacePtr base = given.face("surface");
    const Pasting old = pastingOf(given);
    const Vec2 centre = base->surface->atShares(old.at);
    if (handle == 0) {
        const Vec2 shares = base->surface->sharesOf(descendOnSurface(*base->surface, to, centre));
        return construction.set("at", std::vector{Vec3(shares.x(), shares.y(), 0)});
    }
    const SurfaceJet jet = base->surface->evaluate(centre);
    const auto reach = [&](const Vec3& point) {
        return jet.first(descendOnSurface(*base->surface, point, centre) - centre);
    };
    const Vec3 before = reach(pasted(*given.face("detail"), *base, old, 0).rim);
    const Vec3 after = reach(to);
    const double turn =
        std::atan2(base->shapeAt(centre).normal.dot(before.cross(after)), before.dot(after));
    construction.set("turn", std::vector{degrees(std::remainder(old.turn + turn, 2 * pi))});
    construction.set("scale", std::vector{old.scale * after.norm() / before.norm()});
}

/// One radius stands for all.
std::vector<double> radiiOf(const Ingredients& given, std::size_t wanted) {
    std::vector<double> radii = given.all<double>("radii");
    if (std::ranges::min(radii) <= 0) {
        fail("each radius must be positive");
    }
    if (radii.size() == 1) {
        radii.resize(wanted, radii[0]);
    }
    return radii;
}

Product tubeProduct(const NurbsCurve3& spine, const std::vector<double>& radii, bool closed,
                    double tolerance) {
    ControlPoints<3> control;
    for (const double radius : radii) {
        control.points.emplace_back(radius, count(control.points), 0);
    }
    Tube tube = tubeAlong(spine, curveByControlPoints(control, 3, closed), tolerance);
    Product product = Product::of(std::move(tube.surface));
    product.annotation.emplace();
    for (const auto& [place, what] : {std::pair(tube.swallowed, "the spheres have no envelope"),
                                      {tube.crossing, "the tube crosses itself"}}) {
        if (place) {
            product.warnings.push_back(fmt::format("{} near {}", what, placeText(*place)));
            product.annotation->lines.push_back({Annotation::Role::Unmet, {*place}});
        }
    }
    return product;
}

Product buildTube(const Ingredients& given) {
    const std::vector<Vec3> centres = given.all<Vec3>("centres");
    const std::vector<double> radii = radiiOf(given, centres.size());
    if (radii.size() != centres.size()) {
        fail("there are {} radii for {} spheres", radii.size(), centres.size());
    }
    const auto closed = given.get<bool>("closed");
    Product product = tubeProduct(curveByControlPoints({centres, {}}, 3, closed), radii, closed,
                                  given.tolerance());
    product.handles = centres;
    for (int i = 0; i < count(centres); ++i) {
        const Vec3 along =
            centres[std::min(i + 1, count(centres) - 1)] - centres[std::max(i - 1, 0)];
        const Vec3 side = along.cross(Vec3(1e-3, 0, 1)).normalized();
        product.handles.emplace_back(centres[i] + radii[i] * side);
        product.links.push_back({i, count(centres) + i});
        if (i > 0 || closed) {
            product.links.push_back({i, (i + count(centres) - 1) % count(centres)});
        }
        for (int axis = 0; axis < 3; ++axis) {
            std::vector<Vec3>& circle =
                product.annotation->lines.emplace_back(Annotation::Line{Annotation::Role::Handle})
                    .points;
            for (const double angle : subdivided({0, 2 * pi}, 40)) {
                circle.emplace_back(centres[i] + Eigen::AngleAxisd(angle, Vec3::Unit(axis)) *
                                                     (radii[i] * Vec3::Unit((axis + 1) % 3)));
            }
        }
    }
    return product;
}

void dragTube(Construction& construction, const Ingredients& given, int handle, const Vec3& to) {
    std::vector<Vec3> centres = construction.all<Vec3>("centres");
    if (handle < count(centres)) {
        centres[handle] = to;
        return construction.set("centres", centres);
    }
    std::vector<double> radii =
        radiiOf(Ingredients(construction, given.document(), Stage::Source), centres.size());
    radii.at(handle - centres.size()) = (to - centres[handle - centres.size()]).norm();
    construction.set("radii", radii);
}

Product buildPipe(const Ingredients& given) {
    const NurbsCurve3 spine = given.curve("curve");
    const std::vector<double> radii = radiiOf(given, 3);
    return tubeProduct(withSmoothParameter(spine, given.tolerance() / 4), radii,
                       isClosed(spine) && radii.size() > 2, given.tolerance() / 2);
}

Product buildGeodesicOffset(const Ingredients& given) {
    const auto reference = given.get<Reference>("curve");
    const Entry& input = given.entry("curve");
    if (reference.edge == noEdge && input.onSurfaces.empty()) {
        fail("'{}' lies on no surface; draw it on one, or project it", input.object.name);
    }
    const ObjectId id = reference.edge != noEdge ? reference.object : input.onSurfaces[0].surface;
    const FacePtr face = inputEntry(given.document(), id).source;
    std::vector<Cut> cuts;
    for (const auto& [surface, cut] :
         reference.edge == noEdge ? input.onSurfaces : std::vector<SurfaceCurve>()) {
        if (surface == id) {
            cuts.push_back(cut);
        }
    }
    auto distance = given.get<double>("distance");
    if (reference.edge != noEdge) {
        const Trim* trim = face ? face->trimOn(reference.edge) : nullptr;
        if (trim == nullptr) {
            fail("that edge was made by a trim or a join; offset the curve that made it");
        }
        cuts.push_back({trim->curve, {trim->range.low(), trim->range.high()}});
        distance = ((trim->range.length() > 0) != face->flipped ? 1 : -1) *
                   std::abs(distance); // Into the face.
    }
    const double tolerance = 1e-7 * diagonalOf(roughBounds(*face));
    const auto inSpace = [&](const std::vector<Cut>& own) {
        std::vector<NurbsCurve3> curves;
        curves.reserve(own.size());
        for (const Cut& cut : own) {
            curves.push_back(curveInSpace(face, cut, tolerance));
        }
        return chained(std::move(curves), 1e3 * tolerance);
    };
    const std::vector<Cut> found =
        distance == 0 ? std::vector<Cut>()
                      : geodesicOffset(*face, cuts,
                                       reference.edge == noEdge ? std::vector{given.curve("curve")}
                                                                : inSpace(cuts),
                                       distance);
    if (found.empty()) {
        fail("the surface has no place at {:g} mm on that side of the curve", std::abs(distance));
    }
    Product product{.curves = inSpace(found)};
    for (const Cut& cut : found) {
        product.onSurfaces.push_back({id, cut});
    }
    return product;
}

} // namespace

std::vector<Recipe> detailRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter fitted{"tolerance", Millimetres, Optional, "The largest error allowed.",
                           "0.001"};
    return {
        {.name = "paste",
         .title = "Paste a detail",
         .menu = "Surface",
         .help = "Lays a surface with a flat border on another. One handle slides it, and one "
                 "turns and scales it.",
         .parameters = {{"surface", Surface, One, "The base."},
                        {"detail", Surface, One, "The detail."},
                        {"at", Uv, One, "Its place on the base."},
                        {"turn", Number, Optional, "In degrees.", "0"},
                        {"scale", Number, Optional, "Of the detail.", "1"},
                        {"refine", Integer, Optional,
                         "How often its spans are halved, for a smaller gap.", "1"},
                        {"joined", Switch, Optional, "Trims the base, and closes the join exactly.",
                         "no"},
                        {"continuity", Continuity, Optional, "Of that join.", "g1"}},
         .build = buildPaste,
         .needs = Stage::Source,
         .drag = dragPaste},
        {.name = "tube",
         .title = "Tube",
         .menu = "Surface",
         .help = "Makes the envelope of a sphere that follows control spheres, whose centres and "
                 "radii can be dragged.",
         .parameters = {{"centres", Point, Many, "Each centre."},
                        {"radii", Numbers, Optional, "One for each, or one for all.", "5"},
                        closedOption,
                        fitted},
         .build = buildTube,
         .drag = dragTube},
        {"pipe",
         "Tube along a curve",
         "Surface",
         "Makes the envelope of a sphere that runs along a curve.",
         {{"curve", EdgeOrCurve, One, "The curve."},
          {"radii", Numbers, Optional, "From its start to its end.", "5"},
          fitted},
         buildPipe},
        {.name = "offset-on",
         .title = "Offset along a surface",
         .menu = "Trim",
         .help = "Makes the curve at a distance from another, as measured along their surface. It "
                 "can trim.",
         .parameters = {{"curve", EdgeOrCurve, One, "A curve on a surface, or an edge."},
                        {"distance", Length, Optional,
                         "To the left of a curve, or negative to its right.", "5"}},
         .build = buildGeodesicOffset,
         .needs = Stage::Source},
    };
}

} // namespace selvage
