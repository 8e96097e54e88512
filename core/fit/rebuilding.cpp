#include "core/base/parallel.h"
#include "core/fit/fitted_surfaces.h"
#include "core/fit/net_fit.h"
#include "core/shape/trim_path.h"
#include "core/shape/trim_region.h"
#include "core/spline/descent.h"
#include "core/spline/extended_surface.h"
#include "core/spline/greville_fit.h"

#include <atomic>

namespace selvage {
namespace {

/// An increasing piecewise linear function.
double through(const std::vector<double>& xs, const std::vector<double>& ys, double x) {
    const int i = spanAt(xs, x);
    return std::lerp(ys[i], ys[i + 1], Interval{xs[i], xs[i + 1]}.fraction(x));
}

/// A grid of samples of a face, each with its place on the new surface.
class Rebuilder {
public:
    /// The places begin as the old parameters, or with `byLength` as mean shares of length.
    Rebuilder(const Face& face, std::array<int, 2> counts, int degree, Continuity borders,
              bool byLength)
        : face_(&face), borders_(borders), size_(diagonalOf(roughBounds(face))) {
        const Box2 used = trimBounds(face);
        const Box2 box = Box2(used.min() - 0.01 * used.sizes(), used.max() + 0.01 * used.sizes())
                             .intersection(face.surface->domain());
        for (const Direction d : {U, V}) {
            const std::vector<double> breaks =
                breaksWithin(face.surface->breaks(d), {box.min()[d], box.max()[d]});
            // Enough in each old span, and for its length too, or a new span could go without any.
            const int wanted = std::max(4 * counts[d], 32);
            lines_[d] = {breaks[0]};
            for (int span = 0; span + 1 < count(breaks); ++span) {
                const double share = std::max(1.0 / (count(breaks) - 1),
                                              (breaks[span + 1] - breaks[span]) / box.sizes()[d]);
                const std::vector<double> own =
                    subdivided({breaks[span], breaks[span + 1]}, roundUp(wanted * share - 1e-9));
                lines_[d].insert(lines_[d].end(), own.begin() + 1, own.end());
            }
        }
        const TrimRegion region(face);
        for (const double u : lines_[U]) {
            for (const double v : lines_[V]) {
                const Vec2 inward = Vec2(u, v) + 1e-6 * (box.center() - Vec2(u, v));
                samples_.push_back({face.shapeAt({u, v}), face.surface->evaluate({u, v}),
                                    Vec2::Zero(), region.contains(inward)});
            }
        }
        if (std::ranges::none_of(samples_, isRegular, &Sample::jet)) {
            fail("the surface has no area");
        }
        for (const Direction d : {U, V}) {
            spread(d, byLength);
            bases_.push_back(basisAlong(d, counts[d], degree));
        }
    }

    struct Misfit {
        double distance; ///< The largest either way, at the samples within the trims.
        int overturned;  ///< At how many of them the new surface faces the other way.
    };

    Misfit fit(bool moves) {
        NetFit problem({bases_[U], bases_[V]});
        const Vec3 origin = samples_[0].shape.point;
        for (int i = 0; i < count(samples_); ++i) {
            const Sample& sample = samples_[i];
            const int borders =
                sample.inside ? (onBorder(i, U) ? 1 : 0) + (onBorder(i, V) ? 1 : 0) : 0;
            problem.ask(sample.place, sample.shape.point - origin,
                        sample.inside ? sample.weight * std::pow(1e4, borders) : 0.01);
            for (const Direction d : {U, V}) {
                if (sample.inside && onBorder(i, d)) {
                    askAcross(problem, i, d);
                }
            }
        }
        problem.askFair(1e-13 * count(samples_), Vec2::Ones());
        std::vector<Vec3> net = problem.solve();
        for (Vec3& point : net) {
            point += origin;
        }
        closeSeamsAndPoles(net);
        surface_ = std::make_shared<const NurbsSurface>(bases_[U], bases_[V],
                                                        ControlPoints<3>{std::move(net), {}});
        std::vector<double> distances(samples_.size());
        parallelFor(count(samples_), [&](int i) {
            Sample& sample = samples_[i];
            const Vec2 foot =
                footOf(sample.shape.point, sample.place, onBorder(i, U), onBorder(i, V));
            distances[i] =
                sample.inside ? (surface_->evaluate(foot).value - sample.shape.point).norm() : 0;
            sample.place = moves ? foot : sample.place;
        });
        // Lawson's rule leans the next fit toward the samples that lie far off.
        const double typical =
            Eigen::Map<Eigen::VectorXd>(distances.data(), count(distances)).norm() /
            std::sqrt(count(distances));
        for (int i = 0; moves && typical > 0 && i < count(samples_); ++i) {
            samples_[i].weight = std::clamp(
                samples_[i].weight * std::sqrt(0.3 + 0.7 * distances[i] / typical), 0.05, 20.0);
        }
        const Misfit back = misfitBack();
        return {std::max(std::ranges::max(distances), back.distance), back.overturned};
    }

    Face face() const {
        Face rebuilt{surface_, face_->loops, face_->flipped};
        for (Trim& trim : rebuilt.trims()) {
            trim.curve = std::make_shared<const NurbsCurve2>(carried(trim));
        }
        return rebuilt;
    }

private:
    struct Sample {
        LocalShape shape;
        SurfaceJet jet;
        Vec2 place;
        bool inside;
        double weight = 1;
    };

    int lineOf(int sample, Direction d) const {
        return d == U ? sample / count(lines_[V]) : sample % count(lines_[V]);
    }
    bool onBorder(int sample, Direction d) const {
        return lineOf(sample, d) % (count(lines_[d]) - 1) == 0;
    }
    int strideOf(Direction d) const { return d == U ? count(lines_[V]) : 1; }

    /// From the new surface to the old one, since the samples slide away from where it goes astray.
    Misfit misfitBack() const {
        std::vector<double> distances(samples_.size());
        std::atomic<int> overturned = 0;
        parallelFor(count(samples_), [&](int i) {
            if (!samples_[i].inside) {
                return;
            }
            const int u = lineOf(i, U);
            const int v = lineOf(i, V);
            const Vec2 place(shares_[U][u], shares_[V][v]);
            const SurfaceJet own = surface_->evaluate(place);
            const Vec2 foot =
                descendOnSurface(*face_->surface, own.value, {lines_[U][u], lines_[V][v]});
            const SurfaceJet old = face_->surface->evaluate(foot);
            distances[i] = (own.value - old.value).norm();
            if (isRegular(own) && isRegular(old) &&
                own.du.cross(own.dv).dot(old.du.cross(old.dv)) < 0) {
                ++overturned;
            }
        });
        return {std::ranges::max(distances), overturned};
    }

    void spread(Direction d, bool byLength) {
        std::vector<double>& shares = shares_[d];
        shares.assign(lines_[d].size(), 0);
        for (int i = 0; i < count(samples_); ++i) {
            if (const int line = lineOf(i, d); line > 0) {
                shares[line] +=
                    byLength
                        ? (samples_[i].shape.point - samples_[i - strideOf(d)].shape.point).norm() +
                              1e-12 * size_
                        : lines_[d][line] - lines_[d][line - 1];
            }
        }
        std::partial_sum(shares.begin(), shares.end(), shares.begin());
        std::ranges::transform(shares, shares.begin(),
                               [last = shares.back()](double share) { return share / last; });
        for (int i = 0; i < count(samples_); ++i) {
            samples_[i].place[d] = shares[lineOf(i, d)];
        }
    }

    /// The knots crowd where the lines in that direction turn.
    Basis basisAlong(Direction d, int size, int degree) const {
        std::vector<double> turns(lines_[d].size());
        for (int i = 0; i < count(samples_); ++i) {
            if (const int line = lineOf(i, d); line > 0) {
                const SurfaceJet& before = samples_[i - strideOf(d)].jet;
                turns[line] =
                    std::max(turns[line], angleBetween(before.first(Vec2::Unit(d)),
                                                       samples_[i].jet.first(Vec2::Unit(d))));
            }
        }
        std::vector<double> sums{0};
        for (int line = 1; line < count(turns); ++line) {
            const double step = shares_[d][line] - shares_[d][line - 1];
            // A crease must not draw two knots between the same samples.
            sums.push_back(sums.back() + std::min(step * std::sqrt(1 + turns[line] / step),
                                                  std::max(step, 0.5 / size)));
        }
        std::vector<double> breaks = subdivided({0, sums.back()}, size - degree);
        std::ranges::transform(breaks, breaks.begin(),
                               [&](double sum) { return through(sums, shares_[d], sum); });
        return Basis::clamped(degree, breaks);
    }

    /// The derivatives across a border are free but for their parts along the normal.
    void askAcross(NetFit& problem, int i, Direction d) const {
        const Sample& sample = samples_[i];
        const Vec2 way = Vec2::Unit(d);
        const int line = std::max(lineOf(i, d), 1);
        const double rate =
            (lines_[d][line] - lines_[d][line - 1]) / (shares_[d][line] - shares_[d][line - 1]);
        const SurfaceJet now = surface_ ? surface_->evaluate(sample.place) : sample.jet;
        const Vec3& normal = sample.shape.normal;
        const Mat3 flatten = Mat3::Identity() - normal * normal.transpose();
        const Vec3 slope = flatten * now.first(surface_ ? way : Vec2(rate * way));
        const Vec3 bend = (surface_ ? 1 : square(rate)) * flatten * now.second(way, way) +
                          slope.dot(sample.shape.curvature * slope) * normal;
        const double step = 1.0 / bases_[d].spans() / bases_[d].degree();
        for (int order = 1; order <= static_cast<int>(borders_); ++order) {
            std::array<int, 2> orders{};
            orders[d] = order;
            problem.ask(sample.place, order == 1 ? slope : bend, 300 * std::pow(step, 2 * order),
                        orders);
        }
    }

    void closeSeamsAndPoles(std::vector<Vec3>& net) const {
        for (const Direction d : {U, V}) {
            const int last = (count(lines_[d]) - 1) * strideOf(d);
            std::array<Box3, 2> borders;
            double gap = 0;
            for (int line = 0; line < count(lines_[otherThan(d)]); ++line) {
                const int first = line * strideOf(otherThan(d));
                borders[0].extend(samples_[first].shape.point);
                borders[1].extend(samples_[first + last].shape.point);
                gap = std::max(
                    gap, (samples_[first].shape.point - samples_[first + last].shape.point).norm());
            }
            for (int k = 0; k < bases_[otherThan(d)].size(); ++k) {
                const auto at = [&](int end) -> Vec3& {
                    const int row = end * (bases_[d].size() - 1);
                    return net[d == U ? row * bases_[V].size() + k : k * bases_[V].size() + row];
                };
                if (gap < 1e-7 * size_) {
                    at(0) = at(1) = (at(0) + at(1)) / 2;
                }
                for (const int end : {0, 1}) {
                    at(end) = diagonalOf(borders[end]) < 1e-7 * size_ ? Vec3(borders[end].center())
                                                                      : at(end);
                }
            }
        }
    }

    /// A place on a border stays on that.
    Vec2 footOf(const Vec3& point, const Vec2& place, bool holdsU, bool holdsV) const {
        if (!holdsU && !holdsV) {
            return descendOnSurface(*surface_, point, place);
        }
        const Vec2 way(holdsU ? 0 : 1, holdsV ? 0 : 1);
        const Vec2 start = place - place.dot(way) * way;
        const auto along = [&](double t) {
            return chain(surface_->evaluate(start + t * way),
                         CurveJet<2>{start, way, Vec2::Zero()});
        };
        return start + descendOnCurve(along, {}, point, place.dot(way)) * way;
    }

    Vec2 carried(const Vec2& uv) const {
        Vec2 line;
        std::array<bool, 2> held{};
        for (const Direction d : {U, V}) {
            const int i = spanAt(lines_[d], uv[d]);
            line[d] =
                i + std::clamp(Interval{lines_[d][i], lines_[d][i + 1]}.fraction(uv[d]), 0.0, 1.0);
            held[d] = std::min(line[d], count(lines_[d]) - 1 - line[d]) < 1e-6;
        }
        Vec2 guess = samples_[std::lround(line[U]) * strideOf(U) + std::lround(line[V])].place;
        return footOf(face_->surface->evaluate(uv).value, guess, held[U], held[V]);
    }

    NurbsCurve2 carried(const Trim& trim) const {
        const Interval range{trim.range.low(), trim.range.high()};
        const auto at = [&](double t) { return carried(trim.curve->evaluate(t).value); };
        const Vec2 from = at(range.from);
        const Vec2 to = at(range.to);
        const Vec2 middle = at(range.at(0.43));
        for (const Direction d : {U, V}) {
            if (from[d] == to[d] && from[d] == middle[d] && from[d] == std::round(from[d])) {
                return {Basis::uniform(1, 1, range), {{from, to}, {}}};
            }
        }
        const auto isClose = [](const Vec2& a, const Vec2& b) { return (a - b).norm() < 1e-6; };
        return fitAdaptively<2>({at, isClose, {}},
                                Basis::clamped(3, breaksWithin(trim.curve->breaks(), range)));
    }

    const Face* face_;
    Continuity borders_;
    double size_;
    std::array<std::vector<double>, 2> lines_;
    std::array<std::vector<double>, 2> shares_; ///< The first places of those lines.
    std::vector<Sample> samples_;
    std::vector<Basis> bases_;
    std::shared_ptr<const NurbsSurface> surface_;
};

} // namespace

Face rebuiltFace(const Face& face, std::array<int, 2> counts, int degree, Continuity borders,
                 int rounds) {
    std::optional<Rebuilder> best;
    double least = infinity;
    int mostOverturned = 0;
    for (const bool byLength : {false, true}) {
        Rebuilder trial(face, counts, degree, borders, byLength);
        for (int round = 0; round <= rounds && (rounds > 0 || !byLength); ++round) {
            const auto [error, overturned] = trial.fit(rounds > 0);
            // A strip narrower than the error would crumple to come nearer to the samples.
            mostOverturned = best ? mostOverturned : 2 * overturned;
            if (overturned > mostOverturned) {
                break;
            }
            if (error < least || !best) {
                least = error;
                best = trial;
            } else if (error > 3 * least) {
                break;
            }
        }
    }
    return best->face();
}

} // namespace selvage
