#include "core/deform/assembly.h"

#include "core/base/disjoint_sets.h"
#include "core/shape/trim_path.h"

#include <queue>

namespace selvage {
namespace {

/// The factors of each divided difference of an order along one direction, for points that are 1
/// apart on average.
std::vector<Eigen::VectorXd> dividedDifferences(const Basis* basis, int order) {
    const int size = basis != nullptr ? basis->size() : 1;
    std::vector<Eigen::VectorXd> rows(size, Eigen::VectorXd::Ones(1));
    for (int k = 1; k <= order && !rows.empty(); ++k) {
        for (int i = 0; i + k < size; ++i) {
            const double mean = (basis->greville(size - 1) - basis->greville(0)) / (size - 1);
            const double step =
                std::max((basis->greville(i + k) - basis->greville(i)) / (k * mean), 0.02);
            Eigen::VectorXd next = Eigen::VectorXd::Zero(k + 1);
            next.tail(k) += rows[i + 1] / step;
            next.head(k) -= rows[i] / step;
            rows[i] = next;
        }
        rows.pop_back();
    }
    return rows;
}

/// How much further apart the points are along u than along v. It is rounded to a power of two,
/// so that it stays the same as the shape is dragged.
double aspectOf(const Net& net) {
    if (net.curve()) {
        return 1;
    }
    const std::vector<Vec3>& points = net.control().points;
    const int columns = net.size(V);
    Vec2 sums = Vec2::Constant(1e-300);
    for (int i = 0; i + columns < count(points); ++i) {
        if (i % columns + 1 < columns) {
            sums +=
                Vec2((points[i + columns] - points[i]).norm(), (points[i + 1] - points[i]).norm());
        }
    }
    return std::exp2(std::clamp(std::round(std::log2(sums.x() / sums.y())), -4.0, 4.0));
}

Vec<6> mixFor(int order, const Vec2& way) {
    return order == 0   ? Vec<6>(1, 0, 0, 0, 0, 0)
           : order == 1 ? Vec<6>(0, way.x(), way.y(), 0, 0, 0)
                        : Vec<6>(0, 0, 0, square(way.x()), 2 * way.prod(), square(way.y()));
}

} // namespace

Assembly::Assembly(std::vector<Net> nets) : nets_(std::move(nets)) {
    std::vector<Vec3> all;
    std::vector<std::pair<double, int>> sweep;
    for (const Net& net : nets_) {
        for (const Vec3& point : net.control().points) {
            if (!net.isBlended()) {
                sweep.emplace_back(point.dot(Vec3(0.61, 0.53, 0.47)), count(all));
            }
            all.push_back(point);
        }
    }
    std::ranges::sort(sweep);
    const double reach = 1e-7 * diagonalOf(boundsOf(all));
    DisjointSets same(count(all));
    for (int i = 0; i < count(sweep); ++i) {
        for (int j = i + 1; j < count(sweep) && sweep[j].first <= sweep[i].first + reach; ++j) {
            if ((all[sweep[i].second] - all[sweep[j].second]).norm() <= reach) {
                same.merge(sweep[i].second, sweep[j].second);
            }
        }
    }
    std::vector<int> numbers;
    std::vector<Vec3> places;
    for (const Net& net : nets_) {
        std::vector<int>& own = nodes_.emplace_back();
        for (const Vec3& point : net.control().points) {
            const int first = same.find(count(numbers));
            numbers.push_back(first < count(numbers) ? numbers[first] : count(places));
            own.push_back(numbers.back());
            if (own.back() == count(places)) {
                places.push_back(point);
            }
        }
    }
    positions_ = Eigen::Map<const Eigen::Matrix3Xd>(places[0].data(), 3, count(places)).transpose();
}

Functional Assembly::functional(int net, const Stencil& stencil, const Vec<6>& mix) const {
    Functional sum;
    for (int k = 0; k < count(stencil.points); ++k) {
        sum.emplace_back(node(net, stencil.points[k]), mix.dot(stencil.factors.col(k)));
    }
    return sum;
}

std::vector<Functional> Assembly::barForces(const Vec2& stiffness) const {
    std::vector<Functional> forces(size());
    const auto addBar = [&](int a, int b, double density) {
        if (a != b && std::ranges::count(forces[a], b, &Functional::value_type::first) == 0) {
            forces[a].insert(forces[a].end(), {{a, density}, {b, -density}});
            forces[b].insert(forces[b].end(), {{b, density}, {a, -density}});
        }
    };
    for (int net = 0; net < count(nets_); ++net) {
        const int columns = nets_[net].size(V);
        for (int i = 0; i < count(nodes_[net]); ++i) {
            if (i >= columns) {
                addBar(node(net, i), node(net, i - columns), stiffness[U]);
            }
            if (i % columns > 0) {
                addBar(node(net, i), node(net, i - 1), stiffness[V]);
            }
        }
    }
    return forces;
}

std::vector<Functional> Assembly::differences(int order, const Vec2& stiffness) const {
    std::vector<Functional> all;
    for (int net = 0; net < count(nets_); ++net) {
        const double aspect = aspectOf(nets_[net]);
        const Vec2 rates = stiffness.cwiseProduct(Vec2(1 / aspect, aspect)).cwiseSqrt();
        for (int inV = 0; inV <= order; ++inV) {
            const double weight = std::sqrt(inV % order == 0 ? 1 : order) *
                                  std::pow(rates[U], order - inV) * std::pow(rates[V], inV);
            const auto us = dividedDifferences(nets_[net].basis(U), order - inV);
            const auto vs = dividedDifferences(nets_[net].basis(V), inV);
            for (int cell = 0; cell < count(us) * count(vs); ++cell) {
                const int i = cell / count(vs);
                const int j = cell % count(vs);
                Functional& sum = all.emplace_back();
                for (int a = 0; a <= order - inV; ++a) {
                    for (int b = 0; b <= inV; ++b) {
                        sum.emplace_back(node(net, (i + a) * nets_[net].size(V) + j + b),
                                         weight * us[i][a] * vs[j][b]);
                    }
                }
            }
        }
    }
    return all;
}

Triples Assembly::normals(const Triples& positions, const Triples& forces) const {
    Triples found = Triples::Zero(size(), 3);
    for (int net = 0; net < count(nets_); ++net) {
        const int rows = nets_[net].size(U);
        const int columns = nets_[net].size(V);
        const auto at = [&](int i, int j) -> Vec3 {
            return positions.row(
                node(net, std::clamp(i, 0, rows - 1) * columns + std::clamp(j, 0, columns - 1)));
        };
        for (int point = 0; point < rows * columns; ++point) {
            const int i = point / columns;
            const int j = point % columns;
            const Vec3 force = forces.row(node(net, point));
            const Vec3 along = at(i + 1, j) - at(i - 1, j);
            const Vec3 normal =
                along.cross(columns > 1 ? Vec3(at(i, j + 1) - at(i, j - 1)) : force.cross(along));
            found.row(node(net, point)) +=
                std::copysign(1, normal.dot(force)) * normal.normalized();
        }
    }
    for (auto normal : found.rowwise()) {
        normal.normalize();
    }
    return found;
}

std::vector<double> Assembly::distancesFrom(std::span<const NetPlace> places) const {
    std::vector<Functional> links(size());
    std::vector<double> distances(size(), infinity);
    std::priority_queue<std::pair<double, int>> open; // Negated, so that the nearest is on top.
    const auto offer = [&](int to, double distance) {
        if (distance < distances[to]) {
            distances[to] = distance;
            open.emplace(-distance, to);
        }
    };
    for (int net = 0; net < count(nets_); ++net) {
        const int columns = nets_[net].size(V);
        std::vector<Vec2> shares;
        for (int i = 0; i < count(nodes_[net]); ++i) {
            shares.push_back(nets_[net].sharesOf(i));
            for (const int other : {i - 1, i - columns - 1, i - columns, i - columns + 1}) {
                if (other >= 0 && other < i && std::abs(other % columns - i % columns) <= 1) {
                    links[node(net, i)].emplace_back(node(net, other),
                                                     (shares[i] - shares[other]).norm());
                    links[node(net, other)].emplace_back(node(net, i),
                                                         (shares[i] - shares[other]).norm());
                }
            }
            for (const NetPlace& place : places) {
                offer(node(net, i),
                      place.net == net ? (shares[i] - place.shares).norm() : infinity);
            }
        }
    }
    while (!open.empty()) {
        const int from = open.top().second;
        open.pop();
        for (const auto& [to, length] : links[from]) {
            offer(to, distances[from] + length);
        }
    }
    return distances;
}

std::vector<Functional> Assembly::ties(const std::array<int, 2>& nets,
                                       const std::array<Trim, 2>& trims,
                                       Continuity continuity) const {
    const Net& first = nets_[nets[0]];
    const Net& second = nets_[nets[1]];
    const TrimPath leader(*first.face(), trims[0]);
    const SampledPath follower(TrimPath(*second.face(), trims[1]));
    std::vector<Functional> all;
    for (const double t : subdivided(leader.samples(count(follower.points())), 2)) {
        const CurveJet<3> along = leader.evaluate(t);
        const std::array shares{
            leader.surface().sharesOf(leader.uv(t)),
            follower.path().surface().sharesOf(follower.path().uv(follower.nearest(along.value)))};
        const SurfaceJet a = first.jetAt(shares[0]);
        const SurfaceJet b = second.jetAt(shares[1]);
        const std::array stencils{first.stencilAt(shares[0]), second.stencilAt(shares[1])};
        const Vec3 across = first.scale() * a.du.cross(a.dv).cross(along.d1).normalized();
        const int highest = isRegular(a) && isRegular(b) ? static_cast<int>(continuity) : 0;
        for (int order = 0; order <= highest; ++order) {
            const Vec2 ownWay = stepFor(a, across);
            const Vec2 otherWay = stepFor(b, across);
            Vec<6> own = mixFor(order, ownWay);
            if (order == 2) { // The two may differ by a tangent.
                own -=
                    mixFor(1, stepFor(a, a.second(ownWay, ownWay) - b.second(otherWay, otherWay)));
            }
            Functional& tie = all.emplace_back(functional(nets[0], stencils[0], own));
            std::ranges::copy(functional(nets[1], stencils[1], -mixFor(order, otherWay)),
                              std::back_inserter(tie));
        }
    }
    return all;
}

} // namespace selvage
