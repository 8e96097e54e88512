#include "core/fit/geodesic_offset.h"

#include "core/base/level_lines.h"
#include "core/base/parallel.h"
#include "core/construct/curves.h"
#include "core/construct/surface_curves.h"
#include "core/spline/descent.h"
#include "core/spline/extended_surface.h"

#include <queue>

namespace selvage {
namespace {

constexpr int marchingCells = 96;

/// The distance from curves, at the nodes of a grid over a domain.
class DistanceGrid {
public:
    DistanceGrid(const ExtendedSurface& surface, std::span<const Cut> cuts, double reach)
        : surface_(&surface) {
        for (const Direction d : {U, V}) {
            lines[d] = subdivided({surface.range(d).from, surface.range(d).to}, marchingCells);
        }
        for (const double u : lines[U]) {
            for (const double v : lines[V]) {
                points_.push_back(surface.evaluate({u, v}).value);
            }
        }
        distances.assign(points_.size(), 1e3 * reach);
        for (const Cut& cut : cuts) {
            for (const double t : subdivided({cut.range.from, cut.range.to}, 8 * marchingCells)) {
                const Vec2 uv = cut.curve->evaluate(t).value;
                const Vec2 cell = (marchingCells * surface.sharesOf(uv)).array().floor();
                for (int k = 0; k < 16; ++k) {
                    offer(nodeAt(static_cast<int>(cell.x()) + k / 4 - 1,
                                 static_cast<int>(cell.y()) + k % 4 - 1),
                          [&](int node) {
                              return (points_[node] - surface.evaluate(uv).value).norm();
                          });
                }
            }
        }
        march(reach);
    }

    /// The step in the domain along which the distance falls fastest, for a unit length.
    Vec2 downhillAt(const Vec2& uv) const {
        const Vec2 cell =
            (marchingCells * surface_->sharesOf(uv)).array().floor().min(marchingCells - 1).max(0);
        const auto at = [&](int i, int j) {
            return distances[(static_cast<int>(cell.x()) + i) * (marchingCells + 1) +
                             static_cast<int>(cell.y()) + j];
        };
        const Vec2 slope = Vec2(at(1, 0) + at(1, 1) - at(0, 0) - at(0, 1),
                                at(0, 1) + at(1, 1) - at(0, 0) - at(1, 0))
                               .cwiseQuotient(surface_->domain().sizes());
        const SurfaceJet jet = surface_->evaluate(uv);
        const Vec2 way = -(jacobianOf(jet).transpose() * jacobianOf(jet)).inverse() * slope;
        return way / jet.first(way).norm();
    }

    std::array<std::vector<double>, 2> lines;
    std::vector<double> distances;

private:
    /// -1 beyond a border. Both nodes of a seam count as its first.
    int nodeAt(int i, int j) const {
        std::array index{i, j};
        for (const Direction d : {U, V}) {
            if (surface_->closed(d)) {
                index[d] = (index[d] + marchingCells) % marchingCells;
            } else if (index[d] < 0 || index[d] > marchingCells) {
                return -1;
            }
        }
        return index[U] * (marchingCells + 1) + index[V];
    }

    template <class Distance>
    void offer(int node, const Distance& distance) {
        if (const double own = node < 0 ? infinity : distance(node);
            node >= 0 && own < distances[node]) {
            distances[node] = own;
            open_.emplace(-own, node);
        }
    }

    /// The least, over the side from a to b, of the distance there and the way on to the node.
    double across(int a, int b, int node) const {
        const Vec3 side = points_[b] - points_[a];
        const double slope = (distances[b] - distances[a]) / side.norm();
        if (!(std::abs(slope) < 1)) {
            return distances[a] + (points_[node] - points_[a]).norm();
        }
        const Vec3 way = points_[node] - points_[a];
        const double along =
            std::clamp(way.dot(side.normalized()) - way.cross(side.normalized()).norm() * slope /
                                                        std::sqrt(1 - square(slope)),
                       0.0, side.norm());
        return distances[a] + slope * along + (way - along * side.normalized()).norm();
    }

    /// In skew cells a node can improve after its turn, and across a fold without end.
    void march(double reach) {
        constexpr int mostTurns = 64;
        std::vector<int> turns(distances.size());
        while (!open_.empty() && -open_.top().first < 2 * reach) {
            const auto [negated, from] = open_.top();
            open_.pop();
            if (-negated != distances[from] || ++turns[from] > mostTurns) {
                continue;
            }
            const int i = from / (marchingCells + 1);
            const int j = from % (marchingCells + 1);
            for (int k = 0; k < 9; ++k) {
                const int di = k / 3 - 1;
                const int dj = k % 3 - 1;
                for (const auto& [si, sj] : {std::pair(1, 0), {-1, 0}, {0, 1}, {0, -1}}) {
                    const int other = nodeAt(i + si, j + sj);
                    if (other >= 0 && std::abs(di - si) <= 1 && std::abs(dj - sj) <= 1 && k != 4) {
                        offer(nodeAt(i + di, j + dj),
                              [&, a = from](int node) { return across(a, other, node); });
                    }
                }
            }
        }
        for (int node = 0; node < count(distances); ++node) {
            distances[node] =
                distances[nodeAt(node / (marchingCells + 1), node % (marchingCells + 1))];
        }
    }

    const ExtendedSurface* surface_;
    std::vector<Vec3> points_;
    std::priority_queue<std::pair<double, int>> open_;
};

/// The place and direction after a length of geodesic, by Runge and Kutta's method.
Vec4 shot(const Surface& surface, Vec4 state, double length) {
    const auto rate = [&](const Vec4& at) -> Vec4 {
        const SurfaceJet jet = surface.evaluate(at.head<2>());
        return (Vec4() << at.tail<2>(), -stepFor(jet, jet.second(at.tail<2>(), at.tail<2>())))
            .finished();
    };
    constexpr int steps = 24;
    const double h = length / steps;
    for (int step = 0; step < steps; ++step) {
        const Vec4 a = rate(state);
        const Vec4 b = rate(state + h / 2 * a);
        const Vec4 c = rate(state + h / 2 * b);
        state += h / 6 * (a + 2 * b + 2 * c + rate(state + h * c));
    }
    return state;
}

struct Footing {
    double distance = infinity;
    Vec3 downhill = Vec3::Zero();
    double side = 0; ///< Positive on the left, as seen against the surface's own normal.
    bool atLooseEnd = false;
};

/// The true distance of a place. Each shot ends near the curves, where its last tangent plane tells
/// how much longer it should have been, and how it should have been turned.
Footing footingOf(const Surface& surface, std::span<const NurbsCurve3> curves, const Vec2& uv,
                  Vec2 way, double length) {
    const SurfaceJet start = surface.evaluate(uv);
    Footing footing{length};
    for (int round = 0; round < 4 && way.allFinite(); ++round) {
        const Vec4 end = shot(surface, (Vec4() << uv, way).finished(), footing.distance);
        const SurfaceJet jet = surface.evaluate(end.head<2>());
        const Vec3 normal = jet.du.cross(jet.dv).normalized();
        const Vec3 heading = jet.first(end.tail<2>()).normalized();
        const Vec3 origin = jet.value - footing.distance * heading;
        const Mat3 flatten = Mat3::Identity() - normal * normal.transpose();
        Vec3 toFoot = Vec3::Constant(infinity);
        for (const NurbsCurve3& curve : curves) {
            const auto developed = [&](double t) {
                const CurveJet<3> own = curve.evaluate(t);
                return CurveJet<3>{flatten * (own.value - origin), flatten * own.d1,
                                   flatten * own.d2};
            };
            const double near = nearestOnCurve(curve, jet.value);
            const double t = descendOnCurve(developed, curve.domain(), Vec3::Zero().eval(), near);
            if (developed(t).value.norm() < toFoot.norm() &&
                (curve.evaluate(near).value - jet.value).norm() < 0.7 * length) {
                toFoot = developed(t).value;
                footing.side = normal.dot(toFoot.cross(developed(t).d1));
                footing.atLooseEnd =
                    !isClosed(curve) && (t == curve.domain().from || t == curve.domain().to);
            }
        }
        const double turn = std::atan2(normal.dot(heading.cross(toFoot)), heading.dot(toFoot));
        footing.distance = toFoot.norm();
        footing.downhill = Eigen::AngleAxisd(turn, start.du.cross(start.dv).normalized()) *
                           start.first(way).normalized();
        way = stepFor(start, footing.downhill);
    }
    return footing;
}

struct OffsetPoint {
    Vec2 uv;
    Vec3 point;
    Vec3 downhill;
};

/// One smooth cut for each run between corners.
void addCutsThrough(const Surface& surface, const std::vector<OffsetPoint>& run,
                    std::vector<Cut>& cuts) {
    std::vector<std::vector<Vec3>> pieces(1);
    const auto add = [&](const Vec2& uv, bool needed) {
        const Vec3 share = (Vec3() << surface.sharesOf(uv), 0).finished();
        std::vector<Vec3>& piece = pieces.back();
        const bool close = !piece.empty() && (piece.back() - share).norm() < 0.4 / marchingCells;
        if (close && needed && piece.size() > 1) {
            piece.back() = share;
        } else if (!close || (needed && (piece.back() - share).norm() > 1e-9)) {
            piece.push_back(share);
        }
    };
    for (int i = 0; i < count(run); ++i) {
        if (i > 0 && angleBetween(run[i - 1].downhill, run[i].downhill) > radians(35)) {
            // Where the two tangents meet.
            const SurfaceJet jet = surface.evaluate(run[i].uv);
            const Mat2 slopes =
                (Mat32() << run[i - 1].downhill, run[i].downhill).finished().transpose() *
                jacobianOf(jet);
            const Vec2 corner =
                run[i].uv + slopes.inverse() *
                                Vec2(run[i - 1].downhill.dot(run[i - 1].point - run[i].point), 0);
            if ((surface.sharesOf(corner) - surface.sharesOf(run[i].uv)).norm() <
                8.0 / marchingCells) {
                add(corner, true);
                pieces.emplace_back();
                add(corner, true);
            }
        }
        add(run[i].uv, i + 1 == count(run));
    }
    Eigen::Matrix<double, 2, 3> linear = decltype(linear)::Zero();
    linear.diagonal() = surface.domain().sizes();
    for (std::vector<Vec3>& piece : pieces) {
        const bool closed = pieces.size() == 1 && piece.size() > 3 && piece.front() == piece.back();
        piece.resize(piece.size() - (closed ? 1 : 0));
        if (piece.size() > 1) {
            const auto curve = std::make_shared<const NurbsCurve2>(
                planarImage(curveThroughPoints(piece, 3, closed), linear, surface.domain().min()));
            cuts.push_back({curve, curve->domain()});
        }
    }
}

bool endsOnBorder(const Surface& surface, std::span<const Cut> cuts) {
    int loose = 0;
    for (const Cut& cut : cuts) {
        for (const double t : {cut.range.from, cut.range.to}) {
            loose +=
                (surface.sharesOf(cut.curve->evaluate(t).value).array() - 0.5).abs().maxCoeff() >
                        0.5 - 1e-6
                    ? 1
                    : 0;
        }
    }
    return loose >= 2;
}

} // namespace

std::vector<Cut> geodesicOffset(const Face& face, std::span<const Cut> cuts,
                                std::span<const NurbsCurve3> inSpace, double distance) {
    const ExtendedSurface surface(*face.surface);
    const double length = std::abs(distance);
    const DistanceGrid grid(surface, cuts, length + 0.03 * diagonalOf(roughBounds(face)));
    std::vector<double> excess = grid.distances;
    std::ranges::transform(excess, excess.begin(), [&](double own) { return own - length; });
    // A curve from border to border must give one that reaches the border too.
    const bool roundsEnds = endsOnBorder(surface, cuts);
    const double wantedSide = (face.flipped ? -1 : 1) * distance;
    std::vector<Cut> found;
    for (const GridLine& line : zeroLines(grid.lines[U], grid.lines[V], excess,
                                          [](const Segment2& ends, Interval values) -> Vec2 {
                                              return ends.from +
                                                     values.fraction(0) * (ends.to - ends.from);
                                          })) {
        std::vector<std::optional<OffsetPoint>> points(line.size());
        std::vector<int> wanted(line.size());
        parallelFor(count(line), [&](int i) {
            Vec2 uv = line[i];
            const Vec2 free =
                ((surface.sharesOf(uv).array() - 0.5).abs() < 0.5 - 1e-12).cast<double>();
            Vec2 way = grid.downhillAt(uv);
            for (int round = 0; round < 4; ++round) {
                const Footing footing = footingOf(surface, inSpace, uv, way, length);
                const SurfaceJet jet = surface.evaluate(uv);
                way = stepFor(jet, footing.downhill);
                wanted[i] =
                    !std::isfinite(footing.distance) ||
                            (footing.side * wantedSide > 0 && (roundsEnds || !footing.atLooseEnd))
                        ? 1
                        : 0;
                if (wanted[i] == 0 || std::abs(footing.distance - length) < 1e-7 * length) {
                    points[i] = wanted[i] == 0
                                    ? std::nullopt
                                    : std::optional(OffsetPoint{uv, jet.value, footing.downhill});
                    return;
                }
                const Vec2 step = way.cwiseProduct(free);
                uv += step * (footing.distance - length) / footing.downhill.dot(jet.first(step));
                if (!surface.domain().contains(uv)) {
                    return;
                }
            }
        });
        // A closed line that is wanted in part begins where that part does.
        const auto gap =
            line.front() == line.back() ? std::ranges::find(wanted, 0) - wanted.begin() : 0;
        std::vector<OffsetPoint> run;
        for (int k = 0; k <= count(line); ++k) {
            const std::size_t i = (k + gap) % line.size();
            if (k == count(line) || wanted[i] == 0) {
                addCutsThrough(surface, std::exchange(run, {}), found);
            } else if (points[i]) {
                run.push_back(*points[i]);
            }
        }
    }
    return found;
}

} // namespace selvage
