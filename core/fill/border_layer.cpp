#include "core/fill/border_layer.h"

#include "core/base/effort.h"
#include "core/fill/corners.h"
#include "core/fill/fair_shape.h"
#include "core/fill/side_graph.h"

namespace selvage {
namespace {

constexpr double mostCellsInside = 1300;
constexpr int mostCells = 5200;
/// A layer's l, over the radius of the jump in curvature. It then turns the surface by 6 degrees.
constexpr double layerOverRadius = 0.45;
/// A layer's width over its l. Beyond that, little of it is left.
constexpr double layerWidthOverDecay = 4;
/// How many cells a layer's l needs at the least, and how many will do. With fewer the grid shows.
constexpr Interval cellsOverDecay{1.5, 2.5};
/// Of the largest curvature along the border: how much the ribbons may add.
constexpr double ribbonShare = 0.03;

/// The least energy of an operator (1 - l^2 Laplacian)^3, with l changing along the border.
class Screening {
public:
    explicit Screening(double cell) : cell_(cell) {}

    void add(const Vec2& uv, double length, double rate) { sources_.push_back({uv, length, rate}); }

    Stiffness operator()(const Vec2& uv) const {
        double sum = 0;
        double total = 0;
        for (const Source& source : sources_) {
            const double weight =
                source.length / square((source.uv - uv).squaredNorm() + square(2 * cell_));
            sum += weight * source.rate;
            total += weight;
        }
        const double s = square(cell_ * sum / total);
        return {s * s * s, 3 * s * s, 3 * s, 1};
    }

private:
    struct Source {
        Vec2 uv;
        double length;
        double rate; ///< 1 / l.
    };

    double cell_;
    std::vector<Source> sources_;
};

/// Of a side in the domain, where it turns toward the hole. Ribbons that reached so far would all
/// end in one focus, with a star of creases.
double tightestRadius(const FlatSide& side) {
    double curvature = 0;
    for (int i = 1; i < count(side.samples); ++i) {
        const FlatSample& before = side.samples[i - 1];
        const FlatSample& after = side.samples[i];
        curvature =
            std::max(curvature, cross(before.inward, after.inward) / (after.uv - before.uv).norm());
    }
    return 1 / curvature;
}

/// A layer on one grid: what it is asked for along the border, and how fast it dies away.
class Layer {
public:
    Layer(const Grid& grid, const FlatBorder& flat)
        : grid_(grid), outline_(&flat.outline), trust_(flat, grid.cell), screening_(grid.cell),
          // Across a hole that is narrower than a few cells, one cell's polynomial will do.
          fastest_(1 / std::min(cellsOverDecay.from * grid.cell, 0.1 * flat.outline.breadth())) {
        const double usual = ribbonWidthOn(grid, flat.outline);
        for (const FlatSide& side : flat.sides) {
            ribbonWidths_.push_back(std::clamp(tightestRadius(side) / 2, usual / 4, usual));
        }
    }

    double ribbonWidth(int piece) const { return ribbonWidths_[piece]; }
    /// The largest 1 / l that the grid can follow.
    double fastest() const { return fastest_; }

    void ask(int piece, const FlatSample& sample, double length, std::span<const Vec3> changes,
             double rate) {
        const double width = ribbonWidths_[piece];
        const Vec3 weights = borderWeights(width / grid_.cell);
        // A miss also waves along the border, about once in two cells.
        const Vec3 factors(6 / square(width) + square(pi / grid_.cell), 4 / width, 1);
        for (int order = 0; order < count(changes); ++order) {
            wishes_.push_back({sample.uv, sample.inward, order, changes[order],
                               trust_.at(sample.uv) * weights[order] * length / grid_.cell});
            bendings_.push_back(factors[order]);
        }
        screening_.add(sample.uv, length, std::min(rate, fastest_));
    }
    void ask(Wish guide, const Vec3& change) {
        guide.target = change;
        wishes_.push_back(guide);
        bendings_.push_back(0);
    }

    GridSpline solve() const {
        return GridFit(grid_, *outline_, wishes_, std::cref(screening_),
                       GridFit::Unknowns::ActingInside)
            .solve();
    }

    /// About the most curvature that a ribbon would add, to make up what `solution` misses.
    /// A miss along the `shape` does little more than shift its parameters.
    double leftOver(const GridSpline& solution, const GridSpline& shape) const {
        double most = 0;
        for (int i = 0; i < count(wishes_); ++i) {
            const Wish& wish = wishes_[i];
            const SurfaceJet jet = shape.evaluate(wish.uv);
            const Vec3 miss = bendings_[i] * wish.missedBy(solution.evaluate(wish.uv));
            most = std::max(
                {most, std::abs(miss.dot(jet.du.cross(jet.dv).normalized())), 0.01 * miss.norm()});
        }
        return most;
    }

private:
    Grid grid_;
    const Outline* outline_;
    CornerTrust trust_;
    Screening screening_;
    double fastest_;
    std::vector<double> ribbonWidths_; ///< For each piece.
    std::vector<Wish> wishes_;
    std::vector<double> bendings_; ///< For each wish, the curvature that a unit of miss costs.
};

struct Trial {
    LayeredBase base;
    double excess; ///< Above 1, a finer grid would be fairer.
};

Trial layerOn(const Grid& grid, const Border& border, const FlatBorder& flat,
              const GridSpline& shape, std::span<const Wish> guides) {
    const double breadth = flat.outline.breadth();
    Layer layer(grid, flat);
    // For each piece its length, and the integrals of the rate and of the jump that is left over.
    std::vector<Vec3> sums(border.size(), Vec3::Zero());
    double curvature = 0.01 / breadth;
    const FlatBorder dense = resampled(border, flat, grid.cell / 4);
    forEachSample(dense, [&](int piece, const FlatSample& sample, double length) {
        const SurfaceJet jet = shape.evaluate(sample.uv);
        std::array<Vec3, 3> lack = lackAt(sample, jet);
        const int order = static_cast<int>(dense.sides[piece].continuity);
        const double jump = order < 2 ? 0 : jumpAt(sample, jet);
        const std::optional<double>& width = border[piece].neighbour().style.width;
        const double rate = width       ? layerWidthOverDecay / *width
                            : order < 2 ? 2 / breadth
                                        : std::hypot(jump / layerOverRadius, 0.1 / breadth);
        const double share = std::min(1.0, layer.fastest() / rate);
        lack[2] *= share;
        layer.ask(piece, sample, length, std::span(lack).first(order + 1), rate);
        sums[piece] += length * Vec3(1, rate, (1 - share) * jump);
        curvature = std::max({curvature, jump, isRegular(jet) ? tightness(shapeOf(jet)) : 0});
    });
    for (const Wish& guide : guides) {
        layer.ask(guide, guide.missedBy(shape.evaluate(guide.uv)));
    }

    Trial trial{{layer.solve()}, 0};
    double leftOver = layer.leftOver(trial.base.spline, shape);
    double fastest = 0;
    trial.base.spline += shape;
    for (int piece = 0; piece < count(border); ++piece) {
        const double jump = sums[piece][2] / sums[piece][0];
        const double rate = sums[piece][1] / sums[piece][0];
        leftOver = std::max(leftOver, jump);
        fastest = std::max(fastest, flat.sides[piece].continuity == Continuity::G2 ? rate : 0);
        trial.base.layerWidths.push_back(layerWidthOverDecay / rate);
        trial.base.ribbonWidths.push_back(
            std::min(layer.ribbonWidth(piece),
                     border[piece].neighbour().style.width.value_or(ribbonWidthFor(jump))));
    }
    trial.excess = std::max(leftOver / (ribbonShare * curvature),
                            square(cellsOverDecay.to * grid.cell * fastest));
    return trial;
}

} // namespace

LayeredBase withBorderLayer(const Border& border, const FlatBorder& flat, const GridSpline& shape,
                            std::span<const Wish> guides) {
    const int finest =
        levelsWithin(shape.grid, flat.outline, mostCellsInside / (drafting() ? 4 : 1));
    for (int level = guides.empty() ? 0 : finest;;) {
        Trial trial = layerOn(shape.grid.finer(level), border, flat, shape, guides);
        if (trial.excess <= 1 || level == finest) {
            return std::move(trial.base);
        }
        level = trial.excess < 16 ? level + 1 : finest;
    }
}

GridSpline heldAtBorder(const GridSpline& displacement, const Grid& grid, const Border& border,
                        const FlatBorder& flat, std::span<const Wish> guides) {
    Layer layer(grid, flat);
    bool reached = !guides.empty();
    const double usualWidth = defaultBlendWidth(flat);
    const FlatBorder dense = resampled(border, flat, grid.cell / 4);
    forEachSample(dense, [&](int piece, const FlatSample& sample, double length) {
        const SurfaceJet jet = displacement.evaluate(sample.uv);
        const std::array<Vec3, 3> changes{-jet.value, -jet.first(sample.inward),
                                          -jet.second(sample.inward, sample.inward)};
        reached = reached || !jet.value.isZero(0);
        layer.ask(piece, sample, length,
                  std::span(changes).first(static_cast<int>(dense.sides[piece].continuity) + 1),
                  layerWidthOverDecay / border[piece].neighbour().style.width.value_or(usualWidth));
    });
    for (const Wish& guide : guides) {
        layer.ask(guide, -displacement.evaluate(guide.uv).value);
    }
    GridSpline held = displacement;
    return reached ? held += layer.solve() : held;
}

int levelsWithin(const Grid& grid, const Outline& outline, double inside) {
    int levels = 0;
    while (outline.area() <= inside * square(grid.finer(levels + 1).cell) &&
           grid.finer(levels + 1).cellCount() <= mostCells) {
        ++levels;
    }
    return levels;
}

} // namespace selvage
