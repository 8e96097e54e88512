#pragma once

#include "core/base/polygon.h"
#include "core/shape/arrangement.h"

namespace selvage {

/// A short, nearly straight stretch of one source.
struct Chord {
    int source;
    Interval range;
    Segment2 ends;
};

std::vector<Chord> chordsOf(int source, const Curve2& curve, Interval range);

/// Gives an arrangement its vertices and pieces, by cutting its sources wherever they cross or
/// touch. `nextTrim` tells which trim follows each in its loop.
void splitSources(Arrangement& arrangement, const std::vector<int>& nextTrim, double tolerance);

} // namespace selvage
