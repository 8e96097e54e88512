#pragma once

#include "core/document/point_edit.h"
#include "core/document/spot.h"

#include <any>
#include <filesystem>

namespace selvage {

struct Parameter {
    enum class Type : int {
        Text,         ///< Gives a std::string.
        File,         ///< Gives a Path, relative to the script's folder.
        Number,       ///< Gives a double.
        Integer,      ///< Gives an int.
        Numbers,      ///< a,b,c,... Gives a std::vector<double>.
        Point,        ///< x,y,z. Gives a Vec3.
        Switch,       ///< yes or no. Gives a bool.
        Continuity,   ///< g0, g1 or g2.
        Colour,       ///< RRGGBB.
        Object,       ///< A name. Gives an ObjectId.
        ControlPoint, ///< name[i,j], or name[i] on a curve. Gives a PointRef.
        Choice,       ///< One of `choices`. Gives its index.
        Direction,    ///< x,y,z, not zero. Gives a Vec3.
        Curve,        ///< The name of a curve. Gives an ObjectId.
        Surface,      ///< name@x,y,z or x,y,z, on a surface. Gives a Spot.
        Edge,         ///< The same, near a free edge.
        EdgeOrCurve,  ///< The same, near a free edge or a curve.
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
};

/// One word of a command line, without its quotes. In `name=value` the name is the key.
struct Word {
    std::string key;
    std::string text;
};

/// Splits at blanks. Double quotes keep blanks, with \" and \\ inside; a # between words begins a
/// comment.
std::vector<Word> splitWords(std::string_view line);

/// `text` as one word of a command line.
std::string asWord(std::string_view text);
std::string pointWord(const Vec3& point);
std::string spotWord(const Document& document, const Spot& spot);
std::string controlPointWord(const Document& document, PointRef point);

/// The words after a command's name, checked and converted by its parameters.
class Arguments {
public:
    /// Words without a key fill the parameters in order. Throws an Error that names the parameter.
    Arguments(std::span<const Parameter> parameters, std::span<const Word> words,
              const Document& document, const std::filesystem::path& folder);

    template <class T>
    std::vector<T> all(std::string_view name) const {
        std::vector<T> result;
        for (const auto& [key, value] : values_) {
            if (key == name) {
                result.push_back(std::any_cast<T>(value));
            }
        }
        return result;
    }

    template <class T>
    std::optional<T> optional(std::string_view name) const {
        const std::vector<T> values = all<T>(name);
        return values.empty() ? std::nullopt : std::optional<T>(values.front());
    }

    template <class T>
    T get(std::string_view name) const {
        return all<T>(name).at(0);
    }

    template <class Enum>
    Enum choice(std::string_view name, Enum otherwise) const {
        return static_cast<Enum>(optional<int>(name).value_or(static_cast<int>(otherwise)));
    }

    /// Throws an Error if the number is given and not above zero.
    std::optional<double> positive(std::string_view name) const;

private:
    bool has(std::string_view name) const;

    std::vector<std::pair<std::string_view, std::any>> values_;
};

} // namespace selvage
