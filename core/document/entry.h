#pragma once

#include "core/analysis/annotation.h"
#include "core/base/figure.h"
#include "core/document/object.h"
#include "core/fill/corners.h"
#include "core/spline/bezier_triangle.h"

namespace selvage {

struct Rule;

/// A stretch of a curve that lies in the domain of another object's surface.
struct SurfaceCurve {
    ObjectId surface = 0;
    Cut cut;
};

/// An object with what has been derived from it.
struct Entry {
    Object object;
    // A face in three stages. Each is null for an object that is no face, or failed before then.
    FacePtr source;  ///< As given or built, with its rows matched.
    FacePtr trimmed; ///< After its live trims.
    FacePtr face;    ///< With its edges joined and matched.

    std::vector<CurvePtr> curves; ///< An intersection or a projection may have several.
    std::vector<SurfaceCurve> onSurfaces;
    std::optional<BezierTriangle> triangle;
    std::shared_ptr<const Annotation> annotation;
    std::shared_ptr<const Rule> rule; ///< Of a constraint that is switched on.
    std::vector<std::string> warnings;
    std::vector<Figure> figures; ///< What was measured as it was built.

    std::string error; ///< Why it failed. It keeps its inputs, and recovers when they allow.
    std::optional<Vec3> errorPlace;

    std::vector<Disagreement> corners;
    std::vector<double> widths; ///< Of each side's blend, in mm, whether given or by default.
    double moved = 0;           ///< How far a matched surface lies from its source, in mm.
    bool approximate = false;   ///< Whether a blend needs matching to meet its edges exactly.

    Sculpt sculpt;                      ///< The net of a fill's base.
    std::vector<RibbonHandles> ribbons; ///< A fill's free ones.
    /// Points to drag that are derived: a construction's, a net whose rows are matched, or a fill's
    /// cage followed by its ribbons and its guide points.
    std::vector<Vec3> handles;
    std::vector<std::array<int, 2>> handleLinks; ///< Of a construction.

    /// The points that can be dragged.
    std::span<const Vec3> controlPoints() const {
        return handles.empty() ? object.controlPoints() : handles;
    }
    /// How many of them form a net, as rows and columns; a curve or a construction has one row.
    std::array<int, 2> netSize() const;
    /// From this one on, they are a fill's guide points.
    int firstGuidePoint() const;
    /// The pairs of them between which lines are drawn.
    std::vector<std::array<int, 2>> links() const;
    /// Which of them are worth showing. Much of a fill's base lies outside its border.
    std::vector<bool> shownPoints() const;

    /// The source's surface, if that is a NURBS.
    const NurbsSurface* sourceNurbs() const {
        return source ? dynamic_cast<const NurbsSurface*>(source->surface.get()) : nullptr;
    }
    /// The edges of the face that belong to one of the object's sides.
    std::vector<EdgeId> edgesOfSide(int side) const;

    /// Throws an Error that says that the object has failed, or else has this `flaw`.
    [[noreturn]] void refuse(std::string_view flaw) const;
};

using EntryPtr = std::shared_ptr<const Entry>;

} // namespace selvage
