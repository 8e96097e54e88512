#pragma once

#include "core/command/words.h"
#include "core/document/parameter.h"
#include "core/document/point_edit.h"
#include "core/document/spot.h"

#include <any>
#include <filesystem>

namespace selvage {

std::string spotWord(const Document& document, const Spot& spot);
std::string controlPointWord(const Document& document, PointRef point);

/// One word as the value of a parameter. Throws an Error that names the parameter.
std::any argumentFrom(const Parameter& parameter, const std::string& text, const Document& document,
                      const std::filesystem::path& folder = {});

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
                if constexpr (std::is_same_v<T, std::any>) {
                    result.push_back(value);
                } else {
                    result.push_back(std::any_cast<T>(value));
                }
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

    bool has(std::string_view name) const;
    /// Whether a switch is given, and on.
    bool isOn(std::string_view name) const { return optional<bool>(name).value_or(false); }

private:
    std::vector<std::pair<std::string_view, std::any>> values_;
};

} // namespace selvage
