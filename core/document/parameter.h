#pragma once

#include <span>
#include <string_view>

namespace selvage {

/// One argument of a command or a recipe.
struct Parameter {
    /// Each says what a command's `Arguments` give for it.
    enum class Type : int {
        Text,         ///< A std::string.
        File,         ///< A Path, relative to the script's folder.
        Number,       ///< A double.
        Length,       ///< A double that scales with its object. The mouse measures a required one.
        Millimetres,  ///< A length that does not scale, such as a tolerance. A double.
        Integer,      ///< An int.
        Numbers,      ///< a,b,c,... A std::vector<double>.
        Point,        ///< x,y,z. A Vec3, and in a recipe a point to drag.
        Position,     ///< The same, but not shown to be dragged.
        Share,        ///< A double from 0 to 1, set with a slider.
        Uv,           ///< u,v in shares of a surface's domain, or x,y,z near it. As Numbers.
        Direction,    ///< x,y,z, not zero, or an axis such as -z. A Vec3.
        Switch,       ///< yes or no. A bool.
        Continuity,   ///< g0, g1 or g2.
        Choice,       ///< One of `choices`. Its index.
        Colour,       ///< RRGGBB.
        ControlPoint, ///< name[i,j], or name[i]. A PointRef.
        Object,       ///< A name. An ObjectId.
        Curve,        ///< The name of a curve. An ObjectId.
        Surface,      ///< name, name@x,y,z or x,y,z, on a surface. A Spot.
        Edge,         ///< The same, near a free edge.
        EdgeOrCurve,  ///< The same, near a free edge or a curve.
        Place,        ///< The same, on a surface or a curve.
    };
    enum class Count : int { One, Optional, Many, Any };

    std::string_view name;
    Type type;
    Count count;
    std::string_view help;
    /// What the window shows at first: an option's default, or a suggestion for a required value.
    std::string_view preset;
    std::span<const std::string_view> choices;

    bool required() const { return count == Count::One || count == Count::Many; }
    bool repeats() const { return count == Count::Many || count == Count::Any; }
    bool namesObject() const { return type >= Type::Object; }
    bool isHandle() const { return type == Type::Point || type == Type::Uv; }
};

} // namespace selvage
