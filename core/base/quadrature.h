#pragma once

#include <array>

namespace selvage {

struct QuadratureNode {
    double at;
    double weight;
};

/// Six-point Gauss-Legendre rule on [0, 1]: exact up to degree 11.
inline constexpr std::array<QuadratureNode, 6> gaussRule{{
    {0.03376524289842399, 0.08566224618958517},
    {0.16939530676686774, 0.18038078652406930},
    {0.38069040695840156, 0.23395696728634552},
    {0.61930959304159844, 0.23395696728634552},
    {0.83060469323313226, 0.18038078652406930},
    {0.96623475710157601, 0.08566224618958517},
}};

} // namespace selvage
