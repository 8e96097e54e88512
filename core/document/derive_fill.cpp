#include "core/document/derive_fill.h"

#include "core/abc/abc_fill.h"
#include "core/base/effort.h"
#include "core/base/placed_error.h"
#include "core/deform/net.h"
#include "core/document/needs.h"
#include "core/fill/side_order.h"
#include "core/fit/subdivision_fill.h"

namespace selvage {
namespace {

Neighbour curveOf(const FillSide& side, const Document& document) {
    const CurvePtr curve = inputCurve(document, side.neighbour, side.curve);
    const Interval domain = curve->domain();
    const Interval range{domain.clamp(side.stretch->from), domain.clamp(side.stretch->to)};
    if (!(range.length() > 0)) {
        fail("the curve '{}' no longer has the stretch that was used",
             document.at(side.neighbour).object.name);
    }
    return {nullptr, {nullptr, range, side.edge}, side.againstTrim, side.style, 0, curve};
}

FillGuides guidesOf(const Fill& fill, const Document& document) {
    FillGuides guides{fill.guidePoints};
    for (const ObjectId id : fill.guides) {
        const Entry& entry = inputEntry(document, id);
        if (entry.object.type() == "points") {
            std::ranges::copy(entry.object.mesh()->positions, std::back_inserter(guides.points));
        } else if (entry.curves.empty()) {
            entry.refuse("is neither a curve nor loose points, and cannot guide a fill");
        }
        std::ranges::copy(entry.curves, std::back_inserter(guides.curves));
    }
    if (!guides.empty() && fill.method == FillMethod::Subdivision) {
        fail("the subdivision method takes no guides");
    }
    return guides;
}

bool isShapedByHand(const Fill& fill) {
    return (fill.sculpt && !fill.sculpt->offsets.empty()) || !fill.centre.isZero(0) ||
           !fill.guides.empty() || !fill.guidePoints.empty() ||
           std::ranges::any_of(fill.sides,
                               [](const FillSide& side) { return !side.style.ribbon.empty(); });
}

std::string remedyFor(const Bulge& bulge, const Fill& fill) {
    const FillSide& side = fill.sides[bulge.side];
    if (fill.method == FillMethod::Abc && fill.abc.weights == Weights::Plain) {
        return "local weights would help";
    }
    if (side.edition != latestEdition) {
        return "'update' would build it more fairly";
    }
    if (side.style != SideStyle{side.style.continuity}) {
        return fmt::format("the default width and tension on side {} would help", bulge.side + 1);
    }
    if (side.style.continuity == Continuity::G0) {
        return "a guide there, or a smoother border, would help";
    }
    return fmt::format("{} on side {} would help",
                       side.style.continuity == Continuity::G2 ? "G1" : "G0", bulge.side + 1);
}

void reportBulge(const Bulge& bulge, const Fill& fill, Entry& entry) {
    entry.figures.push_back({"peak_curvature", bulge.peak, "/mm"});
    entry.figures.push_back({"neighbour_curvature", bulge.neighbours, "/mm"});
    if (bulge.excessive() && !isShapedByHand(fill)) {
        entry.warnings.push_back(fmt::format(
            "it bulges near {}, with a curvature of {:.3g} /mm against its neighbours' {:.3g}; {}",
            placeText(bulge.place), bulge.peak, bulge.neighbours, remedyFor(bulge, fill)));
    }
}

void reportGuides(const FillGuides& guides, double tolerance, Entry& entry) {
    const GuideMiss miss = worstMiss(guides, entry.source);
    entry.figures.push_back({"guide_distance", miss.distance, "mm"});
    if (miss.distance > tolerance) {
        entry.warnings.push_back(
            fmt::format("it misses a guide by {:.2g} mm near {}; a guide must bend gently, and "
                        "reach a side as smoothly as the fill does",
                        miss.distance, placeText(miss.place)));
    }
}

} // namespace

Neighbour neighbourOf(const Side& side, const Document& document) {
    const Entry& entry = inputEntry(document, side.neighbour);
    if (!entry.face) {
        fail("its neighbour '{}' has no surface", entry.object.name);
    }
    const Trim* trim = entry.face->trimOn(side.edge);
    if (trim == nullptr) {
        fail("its neighbour '{}' no longer has the edge that it joined", entry.object.name);
    }
    return {entry.face, *trim, side.againstTrim, side.style};
}

void deriveFill(const Fill& fill, const Document& document, Entry& entry) {
    entry.handles = fill.guidePoints; // If it fails, they can still be dragged back.
    std::vector<Neighbour> neighbours;
    for (const FillSide& side : fill.sides) {
        neighbours.push_back(side.stretch ? curveOf(side, document) : neighbourOf(side, document));
        neighbours.back().loop = side.loop;
    }
    settleCorners(neighbours);
    const BaseDesign design{entry.object.edition(), fill.sculpt, guidesOf(fill, document)};
    Filling filling;
    std::vector<Vec3> handles;
    if (fill.method == FillMethod::Subdivision) {
        SubdivisionFilling made = subdivisionFill(neighbours, fill.centre, design.edition);
        filling = std::move(made.filling);
        handles = {made.centre};
        entry.figures = {{"deviation", made.deviation, "mm"}};
    } else if (fill.method == FillMethod::Fitted) {
        filling = fittedFill(neighbours, fill.tolerance, design);
    } else {
        filling = abcFill(neighbours, fill.abc, design);
        handles = Net(std::make_shared<const Face>(filling.face)).control().points;
    }
    for (const RibbonHandles& ribbon : filling.ribbons) {
        handles.insert(handles.end(), ribbon.points.begin(), ribbon.points.end());
    }
    entry.handles.insert(entry.handles.begin(), handles.begin(), handles.end());
    entry.widths = std::move(filling.widths);
    entry.source = std::make_shared<const Face>(std::move(filling.face));
    entry.corners = std::move(filling.corners);
    entry.sculpt = std::move(filling.sculpt);
    entry.ribbons = std::move(filling.ribbons);
    if (filling.bulge) {
        reportBulge(*filling.bulge, fill, entry);
    }
    if (!design.guides.empty() && !drafting()) {
        reportGuides(design.guides, fill.tolerance, entry);
    }
}

} // namespace selvage
