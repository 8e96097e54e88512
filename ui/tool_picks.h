#pragma once

#include "core/document/edge_picking.h"
#include "core/document/parameter.h"
#include "ui/picking.h"
#include "ui/snapping.h"

namespace selvage {

/// One argument that was given by pointing, and what to highlight for it.
struct ToolPick {
    const Parameter* parameter = nullptr;
    std::string word;
    Marks marks;
    std::optional<Vec3> point; ///< Where a point was placed.
    std::string_view snapKind; ///< Empty unless it snapped.
};

/// Where points go that snap to nothing.
struct ConstructionPlane {
    std::optional<int> axis;      ///< Its normal; by default z, or what an orthographic view faces.
    std::optional<double> offset; ///< By default it passes through the last point, or the origin.

    int axisIn(const Camera& camera) const { return axis.value_or(camera.facedAxis()); }
};

/// Turns the pointer's place into arguments. It refers to the scene as it was when the tool
/// started.
class ToolPicker {
public:
    ToolPicker(Scene scene, std::shared_ptr<const PickIndex> index);

    struct Context {
        const Camera& camera;
        const ConstructionPlane& plane;
        std::span<const ToolPick> earlier;
    };

    const Document& document() const { return scene_.document(); }
    std::optional<ToolPick> at(const Vec2& pixel, const Parameter& parameter,
                               const Context& context) const;
    /// The edges or curves that continue the one at `pixel` smoothly.
    std::vector<ToolPick> chainAt(const Vec2& pixel, const Parameter& parameter,
                                  const Context& context) const;
    std::optional<Spot> spotAt(const Vec2& pixel, const Camera& camera) const;
    ToolPick object(ObjectId id, const Parameter& parameter) const;

private:
    enum class Lines : int { Edges, Curves, Both };

    std::optional<PickedEdge> edgeAt(const Vec2& pixel, Lines lines, double reach,
                                     const Context& context) const;
    ToolPick pickOf(const PickedEdge& edge, const Parameter& parameter) const;
    std::optional<Snap> snapped(const Vec2& pixel, const Context& context) const;
    std::optional<ToolPick> pointAt(const Vec2& pixel, const Parameter& parameter,
                                    const Context& context) const;
    std::optional<ToolPick> pointOnSurface(const Vec2& pixel, const Parameter& parameter,
                                           const Context& context) const;

    Scene scene_;
    std::shared_ptr<const PickIndex> index_;
    Snapper snapper_;
    EdgePicker edges_;
    std::vector<std::vector<Vec3>> edgeLines_;
    BoxTree edgeTree_;
};

} // namespace selvage
