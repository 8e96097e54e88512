#pragma once

#include "core/analysis/joins.h"
#include "core/document/document.h"

// The measure of ../shared/tools/refill.py: a real face is deleted, and the fill compared with it.

namespace selvage::test {

/// How a face curves, from the middles of triangles a 24th of `size` long.
struct Curving {
    double peak = 0;      ///< The largest curvature in all but 1% of the area, per mm.
    double variation = 0; ///< The integral of the mean curvature's slope.
    std::vector<Vec3> inside;
    std::vector<Vec3> border;
};

Curving curvingOf(const Face& face, double size);

/// A face whose joins are all tangent, and the hole that it leaves.
struct Vacancy {
    std::string name;
    FacePtr face;
    Document rest;
    Vec3 near;
    double size = 0;      ///< The root of the face's area.
    double curvature = 0; ///< The largest of the face, and of its neighbours along the border.
};

/// At most `most` of them, evenly spread.
std::vector<Vacancy> vacanciesIn(const Document& document, int most);

/// A fill against the face that it replaces.
struct Fairness {
    double peak = infinity;  ///< Its peak over the vacancy's curvature.
    double off = infinity;   ///< Its largest distance from the old face, over the size.
    double waves = infinity; ///< Its variation over the vacancy's curvature and size.

    bool fair() const { return peak <= 2 && off <= 0.05; }
};

Fairness fairnessOf(const Face& fill, const Vacancy& vacancy);

struct FilledVacancy {
    std::string refusal; ///< Empty if a surface was built.
    Fairness fairness;
    JoinError error; ///< Along the sides, but for 2% of each round every corner.
};

FilledVacancy fillVacancy(const Vacancy& vacancy, Continuity continuity);

} // namespace selvage::test
