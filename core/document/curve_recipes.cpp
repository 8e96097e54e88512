#include "core/base/placed_error.h"
#include "core/construct/cubic_approximation.h"
#include "core/construct/curves.h"
#include "core/construct/extension.h"
#include "core/construct/joints.h"
#include "core/document/recipe.h"
#include "core/spline/arcs.h"

namespace selvage {
namespace {

Product buildThrough(const Ingredients& given) {
    return Product::of(curveThroughPoints(given.all<Vec3>("points"), given.get<int>("degree"),
                                          given.get<bool>("closed")));
}

HandleSpline handleSplineOf(const Construction& given) {
    HandleSpline spline{
        given.all<Vec3>("points"), given.all<Vec3>("handles"), {}, given.get<bool>("closed")};
    for (const int joint : given.all<int>("joints")) {
        spline.joints.push_back(static_cast<Joint>(joint));
    }
    spline.joints.resize(spline.anchors.size(),
                         spline.joints.empty() ? Joint::G1 : spline.joints.back());
    return spline;
}

void settleSpline(const Construction& before, Construction& after) {
    HandleSpline spline = handleSplineOf(after);
    HandleSpline old = handleSplineOf(before);
    if (spline.handles.empty() || spline.closed != old.closed) {
        spline.placeHandles();
        old = spline;
    }
    spline.settle(old);
    after.set("handles", spline.handles);
    std::vector<int> joints;
    joints.reserve(spline.joints.size());
    for (const Joint joint : spline.joints) {
        joints.push_back(static_cast<int>(joint));
    }
    after.set("joints", joints);
}

Product buildSpline(const Ingredients& given) {
    const HandleSpline spline = handleSplineOf(given);
    Product product = Product::of(spline.curve());
    for (int i = 0; i < count(spline.handles); ++i) {
        product.links.push_back({(i + 1) / 2 % count(spline.anchors), count(spline.anchors) + i});
    }
    return product;
}

Product buildLine(const Ingredients& given) {
    return Product::of(NurbsCurve3::line(given.get<Vec3>("from"), given.get<Vec3>("to")));
}

Product buildArc(const Ingredients& given) {
    return Product::of(
        arcThrough(given.get<Vec3>("from"), given.get<Vec3>("through"), given.get<Vec3>("to")));
}

Product buildCircle(const Ingredients& given) {
    const Vec3 x = given.positive("radius") * axisAcross(given.get<Vec3>("normal"));
    return Product::of(
        ArcParameter({0, 2 * pi})
            .curve(given.get<Vec3>("centre"), x, given.get<Vec3>("normal").normalized().cross(x)));
}

Product buildEllipse(const Ingredients& given) {
    const auto centre = given.get<Vec3>("centre");
    const Vec3 x = given.get<Vec3>("axis") - centre;
    const Vec3 toward = given.get<Vec3>("side") - centre;
    const Vec3 y = toward - toward.dot(x.normalized()) * x.normalized();
    if (!(x.norm() > 0 && y.norm() > 1e-9 * x.norm())) {
        fail("the three points of an ellipse must not lie on one line");
    }
    Product product = Product::of(ArcParameter({0, 2 * pi}).curve(centre, x, y));
    product.links = {{0, 1}, {0, 2}};
    return product;
}

Product buildConic(const Ingredients& given) {
    Product product = Product::of(conicArc(given.get<Vec3>("from"), given.get<Vec3>("apex"),
                                           given.get<Vec3>("to"), given.get<double>("rho")));
    product.links = {{0, 1}, {1, 2}};
    return product;
}

Product buildCurveBlend(const Ingredients& given) {
    const auto endAt = [&](std::string_view name, Continuity continuity) {
        const NurbsCurve3 curve =
            given.get<Reference>(name).atEnd ? given.curve(name) : reversed(given.curve(name));
        return BlendEnd{curve.evaluate(curve.domain().to), continuity};
    };
    const auto continuity = given.choice<Continuity>("continuity");
    return Product::of(
        blendCurve(endAt("from", continuity), endAt("to", continuity), given.positive("bulge")));
}

Product buildJoinedCurves(const Ingredients& given) {
    Product product;
    product.curves = chained(given.curves("curves"), given.tolerance());
    if (product.curves.size() > 1) {
        failAt(endOf(product.curves[0]), "the curves do not meet within {:g} mm; one ends",
               given.tolerance());
    }
    return product;
}

Product buildExtension(const Ingredients& given) {
    const auto end = given.get<Reference>("end");
    const auto method = given.choice<Extension>("method");
    if (end.edge == noEdge) {
        return Product::of(
            extended(given.curve("end"), end.atEnd, given.positive("length"), method));
    }
    const EdgeCurve edge = given.edge("end");
    const std::optional<PatchBorder> border = naturalBorder(edge.face(), edge.trim());
    if (!border) {
        fail("only a whole natural edge of an ordinary surface can be extended; untrim it first");
    }
    Product product =
        Product::of(extended(given.nurbs("end"), *border, given.positive("length"), method));
    product.face->flipped = end.flipped;
    return product;
}

Product buildCubics(const Ingredients& given) {
    Product product;
    for (const CurvePtr& curve : given.entry("curve").curves) {
        product.curves.push_back(cubicApproximation(*curve, given.tolerance()));
    }
    if (product.curves.empty()) {
        fail("'{}' has failed", given.entry("curve").object.name);
    }
    return product;
}

} // namespace

std::vector<Recipe> curveRecipes() {
    using enum Parameter::Type;
    using enum Parameter::Count;
    const Parameter from{"from", Point, One, "The start."};
    const Parameter to{"to", Point, One, "The end."};
    const Parameter centre{"centre", Point, One, "The centre."};
    return {
        {"through",
         "Through points",
         "Curve",
         "Draws a B-spline through points.",
         {{"points", Point, Many, "Each point to pass through."},
          {"degree", Integer, Optional, "A closed curve takes the next odd one.", "3"},
          closedOption},
         buildThrough},
        {.name = "spline",
         .title = "Spline with handles",
         .menu = "Curve",
         .help = "Draws cubic Bezier curves from point to point. Its joints hold while it is "
                 "dragged. Its handles are numbered after its points.",
         .parameters = {{"points", Point, Many, "Each point to pass through."},
                        {"handles", Point, Any,
                         "Two for each stretch; by default those of a smooth curve."},
                        {"joints", Choice, Any, "One for each point; the last holds for the rest.",
                         "g1", jointNames},
                        closedOption},
         .build = buildSpline,
         .settle = settleSpline},
        {"line", "Line", "Curve", "Draws a straight line.", {from, to}, buildLine},
        {"arc",
         "Arc",
         "Curve",
         "Draws an exact arc of a circle through three points.",
         {from, {"through", Point, One, "A point on the arc."}, to},
         buildArc},
        {"circle",
         "Circle",
         "Curve",
         "Draws an exact circle.",
         {centre, {"radius", Length, One, "The radius."}, planeOption},
         buildCircle},
        {"ellipse",
         "Ellipse",
         "Curve",
         "Draws an exact ellipse.",
         {centre,
          {"axis", Point, One, "The end of one axis."},
          {"side", Point, One, "A point as far from that axis as the other is long."}},
         buildEllipse},
        {"conic",
         "Conic",
         "Curve",
         "Draws an exact arc of an ellipse, a parabola or a hyperbola.",
         {from,
          {"apex", Point, One, "The point where the end tangents meet."},
          to,
          {"rho", Number, Optional, "From 0 to 1: an ellipse below 0.5, a hyperbola above.",
           "0.5"}},
         buildConic},
        {"blend-curves",
         "Blend curves",
         "Curve",
         "Bridges the ends of two curves or edges.",
         {{"from", EdgeOrCurve, One, "The first curve, near the end to leave."},
          {"to", EdgeOrCurve, One, "The second curve, near the end to reach."},
          {"continuity", Continuity, Optional, "At both ends.", "g2"},
          {"bulge", Number, Optional, "Scales its handles.", "1"}},
         buildCurveBlend},
        {.name = "join-curves",
         .title = "Join curves",
         .menu = "Curve",
         .help = "Makes one curve of several that meet end to end, and hides those.",
         .parameters = {{"curves", Curve, Many, "Each curve, in any order."},
                        {"tolerance", Millimetres, Optional, "The widest gap.", "0.001"}},
         .build = buildJoinedCurves,
         .hidesInputs = true},
        {"cubics",
         "Approximate by cubics",
         "Curve",
         "Replaces a curve of high degree by tangent-continuous cubics.",
         {{"curve", Curve, One, "The curve to approximate."},
          {"tolerance", Millimetres, Optional, "The largest error allowed.", "0.001"}},
         buildCubics},
        {.name = "extend",
         .title = "Extend",
         .menu = "Modify",
         .help = "Makes a longer curve or untrimmed surface, and hides the original.",
         .parameters = {{"end", EdgeOrCurve, One, "The end of a curve, or a natural edge."},
                        {"length", Length, Optional, "From the middle of an edge.", "10"},
                        {"method", Choice, Optional,
                         "By its own formula, straight on, or by its mirror image.", "natural",
                         extensionNames}},
         .build = buildExtension,
         .hidesInputs = true},
    };
}

} // namespace selvage
