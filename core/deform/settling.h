#pragma once

#include "core/deform/response.h"

#include <functional>

namespace selvage {

/// At most three numbers that are to be zero, in mm.
using Miss = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, 3, 1>;

/// Something that is asked of a run of gauges.
struct Condition {
    int first = 0;
    int gauges = 0;
    std::function<Miss(const Eigen::Ref<const Triples>& readings)> miss;
    bool yields = false; ///< It is met only as far as the others allow.
};

/// Finds the displacement of least energy that meets conditions. Where they conflict it is the best
/// compromise, and where the net is too coarse for them it stays within bounds.
/// It keeps its factorisation for as long as the conditions' derivatives stay the same.
class Settler {
public:
    explicit Settler(const Response& response);
    Settler(const Settler&) = delete;
    Settler& operator=(const Settler&) = delete;
    ~Settler();

    /// What the energy is counted from where conditions are not linear.
    enum class From : bool { Start, LastStep };

    /// `readings` are the gauges' before the move, and `size` is the model's.
    Triples solve(std::span<const Condition> conditions, const Triples& readings, double size,
                  From from);

private:
    class Linearised;
    struct State;

    void approach(std::span<const Condition> conditions, State& state, From from);

    const Response* response_;
    std::unique_ptr<Linearised> linearised_;
};

} // namespace selvage
