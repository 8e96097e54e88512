#include "core/fit/fitted_surfaces.h"

#include "core/base/error.h"
#include "core/base/parallel.h"
#include "core/fit/net_fit.h"
#include "core/spline/descent.h"

#include <numeric>

namespace selvage {
namespace {

/// The lengths of the best parallelogram through the points.
Vec2 sizesOver(std::span<const Vec3> points, std::span<const Vec2> places) {
    NetFit flat({Basis::uniform(2, 1), Basis::uniform(2, 1)});
    for (int i = 0; i < count(points); i += 1 + count(points) / 2000) {
        flat.ask(places[i], points[i] - points[0]);
    }
    flat.askFair(1e-3, Vec2::Ones());
    const std::vector<Vec3> net = flat.solve();
    return {(net[4] - net[1]).norm() + (net[7] - net[4]).norm(),
            (net[4] - net[3]).norm() + (net[5] - net[4]).norm()};
}

SurfaceNearPoints fittedOver(const std::array<Basis, 2>& bases, std::span<const Vec3> points,
                             std::vector<Vec2> places, const Vec2& sizes, double fairness) {
    std::optional<NurbsSurface> surface;
    std::vector<double> distances(points.size());
    for (int round = 0; round < 4; ++round) {
        NetFit fit(bases);
        for (int i = 0; i < count(points); ++i) {
            fit.ask(places[i], points[i] - points[0], 1.0 / count(points));
        }
        // The weight is the fourth power of the length over which it smooths.
        fit.askFair(std::pow(std::sqrt(sizes.prod()) * (0.002 + 0.2 * square(fairness)), 4), sizes);
        std::vector<Vec3> net = fit.solve();
        for (Vec3& point : net) {
            point += points[0];
        }
        surface.emplace(bases[U], bases[V], ControlPoints<3>{std::move(net), {}});
        parallelFor(count(points), [&](int i) {
            places[i] = descendOnSurface(*surface, points[i], places[i]);
            distances[i] = (surface->evaluate(places[i]).value - points[i]).norm();
        });
    }
    return {
        *surface, std::move(places), std::ranges::max(distances),
        std::sqrt(std::inner_product(distances.begin(), distances.end(), distances.begin(), 0.0) /
                  count(points))};
}

} // namespace

void chooseNet(const NetSize& size, int fewest, std::array<int, 2> most,
               const std::function<double(std::array<int, 2>)>& error) {
    if (size.degree < 2 || size.degree > 7) {
        fail("the degree can be from 2 to 7, not {}", size.degree);
    }
    fewest = std::max(fewest, size.degree + 1);
    if (!size.within) {
        if (std::ranges::min(size.counts) < fewest || std::ranges::max(size.counts) > 200) {
            fail("this net can have from {} to 200 control points each way, not {} by {}", fewest,
                 size.counts[U], size.counts[V]);
        }
        error(size.counts);
        return;
    }
    std::array counts{fewest, fewest};
    for (double now = error(counts); now > *size.within;) {
        std::array<std::array<int, 2>, 2> grown{counts, counts};
        Vec2 errors = Vec2::Constant(infinity);
        for (const Direction d : {U, V}) {
            grown[d][d] = std::min(counts[d] + 1 + counts[d] / 3, most[d]);
            errors[d] = grown[d][d] > counts[d] ? error(grown[d]) : infinity;
            if (errors[d] <= *size.within) {
                return;
            }
        }
        if (errors.minCoeff() == infinity) {
            fail("no net of up to {} by {} control points comes within {:g} mm; {:.3g} mm are left",
                 counts[U], counts[V], *size.within, now);
        }
        // One way alone, if that is where most of the error lies.
        const bool clear = errors.minCoeff() < 0.75 * std::min(now, errors.maxCoeff()) ||
                           errors.maxCoeff() == infinity;
        counts =
            clear ? grown[errors[U] < errors[V] ? U : V] : std::array{grown[U][U], grown[V][V]};
        now = clear ? errors.minCoeff() : error(counts);
    }
}

SurfaceNearPoints surfaceNearPoints(std::span<const Vec3> points, const std::vector<Vec2>& places,
                                    const NetSize& size, double fairness) {
    const Vec2 sizes = sizesOver(points, places);
    const int most = std::clamp(static_cast<int>(std::sqrt(points.size())), size.degree + 1, 60);
    std::optional<SurfaceNearPoints> fitted;
    chooseNet(size, 0, {most, most}, [&](std::array<int, 2> counts) {
        fitted = fittedOver({Basis::uniform(size.degree, counts[U] - size.degree),
                             Basis::uniform(size.degree, counts[V] - size.degree)},
                            points, places, sizes, fairness);
        return fitted->largest;
    });
    return *fitted;
}

} // namespace selvage
