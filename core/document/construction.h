#pragma once

#include "core/document/features.h"

#include <map>
#include <variant>

namespace selvage {

/// An object that a construction is made from, or a part of one.
struct Reference {
    ObjectId object = 0;
    EdgeId edge = noEdge; ///< Of its face.
    int curve = 0;        ///< Which of its curves, where it has several.
    Interval shares;      ///< The stretch of the curve that is used.
    bool atEnd = false;   ///< Whether it was picked nearer to its end than to its start.
    bool flipped = false; ///< The face's orientation when it was picked; later flips do not count.

    bool operator==(const Reference&) const = default;
};

/// A choice is its index, and a place in a domain is (u, v, 0).
using Value = std::variant<bool, int, double, Vec3, Reference>;

/// A curve or surface that a recipe makes from its arguments.
struct Construction {
    /// How many edge ids follow `firstEdge`.
    static constexpr EdgeId edgeBlock = 1 << 16;

    std::string recipe;
    std::map<std::string, std::vector<Value>, std::less<>> arguments;
    EdgeId firstEdge = noEdge;
    /// The edges of the face that it copies, in the order of its own, so that those keep their ids.
    std::vector<EdgeId> copiedEdges;
    /// The first of the objects that one command made, and that share their options; or 0.
    ObjectId family = 0;
    /// Where it has been moved since.
    Eigen::Matrix<double, 3, 4> placement = Eigen::Matrix<double, 3, 4>::Identity();

    template <class T>
    std::vector<T> all(std::string_view name) const {
        std::vector<T> values;
        if (const auto found = arguments.find(name); found != arguments.end()) {
            for (const Value& value : found->second) {
                values.push_back(std::get<T>(value));
            }
        }
        return values;
    }

    /// Requires a parameter that is required or has a preset.
    template <class T>
    T get(std::string_view name) const {
        return all<T>(name).at(0);
    }

    template <class T>
    T get(std::string_view name, const T& otherwise) const {
        return all<T>(name).empty() ? otherwise : get<T>(name);
    }

    template <class T>
    void set(std::string_view name, const std::vector<T>& values) {
        arguments[std::string(name)].assign(values.begin(), values.end());
    }

    Motion motion() const {
        Motion motion = Motion::Identity();
        motion.affine() = placement;
        return motion;
    }

    bool operator==(const Construction&) const = default;
};

} // namespace selvage
