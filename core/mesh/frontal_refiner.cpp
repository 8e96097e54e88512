#include "core/mesh/frontal_refiner.h"

#include "core/base/error.h"

#include <deque>

namespace selvage {
namespace {

/// The circumradius aimed for, in the metric; the margin below the ideal 0.577 lets uneven
/// triangles pass too.
constexpr double aimedRadius = 0.53;
/// The sine of the smallest angle that well-shaped triangles aim for, 22 degrees.
constexpr double smallestSine = 0.375;

constexpr unsigned stepsInOnePlace = 30'000;

class FrontalRefiner {
public:
    explicit FrontalRefiner(Refinement given)
        : options_(given.options), tangents_(std::move(given.tangents)),
          leastCosine_(std::cos(radians(options_.angle))),
          shortestForAngle_(options_.shortestForAngle(given.faceSize)), maker_(&given.maker),
          mesh_(&given.mesh), error_(&given.error) {
        Box2 box;
        for (const MeshVertex& vertex : mesh_->vertices()) {
            box.extend(vertex.uv);
        }
        extent_ = box.sizes();
    }

    std::vector<int> run(const Progress& progress) {
        scatterSeeds();
        states_.assign(mesh_->triangleCount(), State::Waiting);
        for (int triangle = 0; triangle < mesh_->triangleCount(); ++triangle) {
            enqueue(triangle);
        }
        for (unsigned steps = 1; !queue_.empty() || !deferred_.empty(); ++steps) {
            if (queue_.empty() || steps % stepsInOnePlace == 0) {
                moveOn();
            }
            const int triangle = queue_.front();
            queue_.pop_front();
            states_[triangle] = State::Waiting;
            process(triangle);
            if (steps % 4096 == 0) {
                progress.throwIfCancelled();
            }
            if (mesh_->triangleCount() > maxTriangles) {
                fail("one face alone needs over {:g} triangles", maxTriangles);
            }
        }
        return std::move(obstacles_);
    }

private:
    enum class State : char { Waiting, Queued, Accepted };

    /// Breaks up the triangles that span a large face. Ahead of the front they would form long
    /// fans, whose flips cost more for each vertex as the mesh grows.
    void scatterSeeds() {
        constexpr double seedSpacing = 40;
        for (bool grown = true; grown;) {
            grown = false;
            for (int halfEdge = 0, end = 3 * mesh_->triangleCount(); halfEdge < end; ++halfEdge) {
                if (mesh_->twin(halfEdge) < halfEdge) {
                    continue;
                }
                const MeshVertex& a = mesh_->origin(halfEdge);
                const MeshVertex& b = mesh_->target(halfEdge);
                const Vec2 along = b.uv - a.uv;
                if (!(std::min(a.metric.squaredLength(along), b.metric.squaredLength(along)) >
                      square(seedSpacing))) {
                    continue;
                }
                const MeshVertex middle = maker_->at(a.uv + along / 2);
                if (!(middle.metric.squaredLength(along) > square(seedSpacing)) ||
                    isBeyondHelp(halfEdge / 3) || isBeyondHelp(mesh_->twin(halfEdge) / 3)) {
                    continue;
                }
                mesh_->splitEdge(halfEdge, middle);
                grown = true;
            }
        }
        mesh_->changed().clear();
    }

    /// Turns to another stretch of the front. Sweeping a long front in one go would leave nothing
    /// in the cache for the next sweep.
    void moveOn() {
        deferred_.insert(deferred_.end(), queue_.begin(), queue_.end());
        const auto stretch = deferred_.begin() + std::min(count(deferred_), 400);
        queue_.assign(deferred_.begin(), stretch);
        deferred_.erase(deferred_.begin(), stretch);
    }

    void enqueue(int triangle) {
        if (states_[triangle] == State::Waiting && frontEdge(triangle) >= 0) {
            states_[triangle] = State::Queued;
            queue_.push_back(triangle);
        }
    }

    /// The triangle's shortest edge on the border or beside an accepted triangle, or -1.
    int frontEdge(int triangle) const {
        int best = -1;
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            const int twin = mesh_->twin(halfEdge);
            if ((twin < 0 || states_[twin / 3] == State::Accepted) &&
                (best < 0 || metricLength(halfEdge) < metricLength(best))) {
                best = halfEdge;
            }
        }
        return best;
    }

    double metricLength(int halfEdge) const {
        const MeshVertex& a = mesh_->origin(halfEdge);
        const MeshVertex& b = mesh_->target(halfEdge);
        return (a.metric + b.metric).squaredLength(b.uv - a.uv);
    }

    void process(int triangle) {
        const int front = frontEdge(triangle);
        if (front < 0) {
            return;
        }
        const bool accurate = isAccurate(triangle);
        const bool changed =
            accurate ? makeRoomForCurve(triangle) || (options_.wellShaped && improveShape(triangle))
                     : advance(front) || bisect(triangle);
        if (!changed) {
            states_[triangle] = State::Accepted;
            for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
                if (mesh_->twin(halfEdge) >= 0) {
                    enqueue(mesh_->twin(halfEdge) / 3);
                }
            }
            return;
        }
        states_.resize(mesh_->triangleCount(), State::Waiting);
        for (const int other : mesh_->changed()) {
            if (states_[other] == State::Accepted) {
                states_[other] = State::Waiting;
            }
        }
        for (const int other : mesh_->changed()) {
            enqueue(other);
        }
        mesh_->changed().clear();
        enqueue(triangle);
    }

    bool isAccurate(int triangle) {
        // The border is fixed, so a triangle beside it need be no better than that edge is.
        double limit = options_.distance;
        double leastCosine = leastCosine_;
        double innerCosine = 1;
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            const MeshVertex& a = mesh_->origin(halfEdge);
            const MeshVertex& b = mesh_->target(halfEdge);
            if (a.pole >= 0 && a.pole == b.pole) {
                return true;
            }
            const double cosine = normalFacing(a, b).dot(normalFacing(b, a));
            const double squaredLength = (b.point - a.point).squaredNorm();
            if (mesh_->twin(halfEdge) < 0) {
                limit = std::max(limit, 1.03 * std::abs(error_->sag(halfEdge)));
                leastCosine = std::min(leastCosine, cosine - 0.01 * (1 - cosine));
            } else if (squaredLength > square(options_.longestEdge)) {
                return false;
            } else if (((b.uv - a.uv).cwiseAbs().array() > 0.3 * extent_.array()).any()) {
                // However short in space, such an edge may wrap round a thin tube, or span a seam.
                innerCosine =
                    std::min(innerCosine, squaredLength < square(1e-3 * shortestForAngle_) &&
                                                  a.pole < 0 && b.pole < 0
                                              ? -1
                                              : cosine);
            } else if (squaredLength > square(shortestForAngle_)) {
                innerCosine = std::min(innerCosine, cosine);
            }
        }
        return (innerCosine >= leastCosine && error_->within(triangle, limit)) ||
               isBeyondHelp(triangle);
    }

    /// At the tip of a cone, the normal depends on the way that an edge leaves it.
    Vec3 normalFacing(const MeshVertex& vertex, const MeshVertex& other) const {
        return vertex.pole < 0 ? vertex.normal
                               : maker_->at(error_->placeFacing(vertex, other.uv)).normal;
    }

    /// Whether splitting could gain nothing: the triangle has no width in the domain, or it hugs a
    /// border edge in space.
    bool isBeyondHelp(int triangle) const {
        const Vec2 u = (mesh_->target(3 * triangle).uv - mesh_->origin(3 * triangle).uv)
                           .cwiseQuotient(extent_);
        const Vec2 v =
            (mesh_->apex(3 * triangle).uv - mesh_->origin(3 * triangle).uv).cwiseQuotient(extent_);
        if (square(cross(u, v)) < 1e-14 * std::max(u.squaredNorm(), v.squaredNorm())) {
            return true;
        }
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            if (mesh_->twin(halfEdge) >= 0) {
                continue;
            }
            const MeshVertex& a = mesh_->origin(halfEdge);
            const MeshVertex& b = mesh_->target(halfEdge);
            const MeshVertex& apex = mesh_->apex(halfEdge);
            const Vec2 along = (b.uv - a.uv).cwiseQuotient(extent_);
            const Vec2 foot = a.uv + nearestOnSegment<2>((apex.uv - a.uv).cwiseQuotient(extent_),
                                                         Vec2::Zero(), along) *
                                         (b.uv - a.uv);
            const double close = 0.1 * std::min(options_.distance, shortestForAngle_);
            // The halfway point rules out a triangle that closes up across a seam.
            if (distanceToSegment(apex.point, a.point, b.point) < 1.1 * options_.distance &&
                (maker_->at(foot).point - apex.point).norm() < close &&
                (maker_->at((foot + apex.uv) / 2).point - apex.point).norm() < close) {
                return true;
            }
        }
        return false;
    }

    /// An edge's middle and a unit vector square to it, and its triangle's circumcentre on that
    /// line.
    struct Bisector {
        Metric metric;
        Vec2 middle;
        Vec2 inward;
        double halfLength;
        double centreHeight;
    };

    Bisector bisectorOf(int halfEdge) const {
        const MeshVertex& a = mesh_->origin(halfEdge);
        const MeshVertex& b = mesh_->target(halfEdge);
        const Metric metric = (a.metric + b.metric) * 0.5;
        const Vec2 middle = (a.uv + b.uv) / 2;
        Vec2 inward = turnedLeft(metric.times(b.uv - a.uv));
        inward /= std::sqrt(metric.squaredLength(inward));
        const double squaredHalf = metric.squaredLength(b.uv - middle);
        const Vec2 toApex = mesh_->apex(halfEdge).uv - middle;
        return {metric, middle, inward, std::sqrt(squaredHalf),
                (metric.squaredLength(toApex) - squaredHalf) /
                    (2 * toApex.dot(metric.times(inward)))};
    }

    /// Places a vertex so that it makes a triangle of the ideal size with the front edge.
    bool advance(int front) {
        const Bisector line = bisectorOf(front);
        const auto idealHeight = [&](double along, double across) {
            const double half = along * line.halfLength;
            const double radius = std::max(aimedRadius, half);
            return (radius + std::sqrt(square(radius) - square(half))) / across;
        };
        double height = std::min(idealHeight(1, 1), line.centreHeight);
        if (!(height > 0.5 * line.halfLength)) {
            return false;
        }
        Triangulation::Location place =
            mesh_->locate(front / 3, line.middle + height * line.inward);
        if (!place.inside) {
            return false;
        }
        MeshVertex vertex = maker_->at(line.middle + height * line.inward);

        // Come closer where the surface bends more there than at the edge.
        const Metric mean = (line.metric * 2 + vertex.metric) * (1 / 3.0);
        const Vec2 half = mesh_->target(front).uv - line.middle;
        const double wiser = idealHeight(std::sqrt(mean.squaredLength(half)) / line.halfLength,
                                         std::sqrt(mean.squaredLength(line.inward)));
        if (wiser < 0.97 * height) {
            height = std::max(wiser, 0.6 * height);
            vertex = maker_->at(line.middle + height * line.inward);
            place = mesh_->locate(front / 3, vertex.uv);
        }
        return place.inside && insert(place.halfEdge / 3, vertex, line.metric, 0.4 * height);
    }

    /// Inserts a vertex that lies in `triangle`, unless a vertex or the border is within
    /// `clearance`.
    bool insert(int triangle, const MeshVertex& vertex, const Metric& metric, double clearance) {
        int onEdge = -1;
        const double whole = cross(mesh_->target(3 * triangle).uv - mesh_->origin(3 * triangle).uv,
                                   mesh_->apex(3 * triangle).uv - mesh_->origin(3 * triangle).uv);
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            const Vec2 offset = vertex.uv - mesh_->origin(halfEdge).uv;
            const Vec2 along = mesh_->target(halfEdge).uv - mesh_->origin(halfEdge).uv;
            const int twin = mesh_->twin(halfEdge);
            if (metric.squaredLength(offset) < square(clearance) ||
                (twin >= 0 &&
                 metric.squaredLength(vertex.uv - mesh_->apex(twin).uv) < square(clearance))) {
                return false;
            }
            const double area = cross(along, offset);
            if (twin < 0 && square(area) * metric.determinant() <
                                square(clearance / 2) * metric.squaredLength(along)) {
                blockedBy(halfEdge);
                return false;
            }
            if (area < 1e-6 * whole) {
                if (onEdge >= 0 || twin < 0) {
                    return false;
                }
                onEdge = halfEdge;
            }
        }
        if (onEdge >= 0) {
            mesh_->splitEdge(onEdge, vertex);
        } else {
            mesh_->splitTriangle(triangle, vertex);
        }
        return true;
    }

    /// Splits the triangle at its worst inner edge, or at its centroid where the border is longer.
    bool bisect(int triangle) {
        int worst = -1;
        double worstScore = 0;
        double borderScore = 0;
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            const bool toPole =
                mesh_->origin(halfEdge).pole >= 0 || mesh_->target(halfEdge).pole >= 0;
            const double length =
                (mesh_->target(halfEdge).point - mesh_->origin(halfEdge).point).squaredNorm();
            const double score =
                std::max({toPole ? 1e-9 * length : metricLength(halfEdge) / 2,
                          4 * std::abs(error_->sag(halfEdge)) / (3 * options_.distance),
                          length / square(0.85 * options_.longestEdge)});
            if (mesh_->twin(halfEdge) < 0) {
                borderScore = std::max(borderScore, score);
            } else if (score > worstScore) {
                worst = halfEdge;
                worstScore = score;
            }
        }
        // Crowding ever closer to a border edge would gain nothing.
        if (borderScore > 0 && worstScore < 0.27 * borderScore && worst >= 0 && worstScore < 0.5) {
            return false;
        }
        if (worst >= 0) {
            mesh_->splitEdge(worst,
                             maker_->at((mesh_->origin(worst).uv + mesh_->target(worst).uv) / 2));
        } else {
            const int first = 3 * triangle;
            mesh_->splitTriangle(triangle,
                                 maker_->at((mesh_->origin(first).uv + mesh_->target(first).uv +
                                             mesh_->apex(first).uv) /
                                            3));
        }
        return true;
    }

    /// Chew's rule for a triangle with a small angle: insert toward its circumcentre.
    bool improveShape(int triangle) {
        int shortest = 3 * triangle;
        const auto length = [&](int halfEdge) {
            return (mesh_->target(halfEdge).point - mesh_->origin(halfEdge).point).norm();
        };
        for (const int halfEdge : {3 * triangle + 1, 3 * triangle + 2}) {
            if (length(halfEdge) < length(shortest)) {
                shortest = halfEdge;
            }
        }
        const Vec3 toOrigin = mesh_->origin(shortest).point - mesh_->apex(shortest).point;
        const Vec3 toTarget = mesh_->target(shortest).point - mesh_->apex(shortest).point;
        const bool sharpCorner = mesh_->twin(Triangulation::next(shortest)) < 0 &&
                                 mesh_->twin(Triangulation::previous(shortest)) < 0;
        if (sharpCorner || length(shortest) < options_.distance / 4 ||
            mesh_->apex(shortest).pole >= 0 ||
            toOrigin.cross(toTarget).norm() >= smallestSine * toOrigin.norm() * toTarget.norm()) {
            return false;
        }
        const Bisector line = bisectorOf(shortest);
        const double height = std::min(line.centreHeight, 4 * line.halfLength);
        if (!(height > line.halfLength)) {
            return false;
        }
        const Vec2 uv = line.middle + height * line.inward;
        const Triangulation::Location place = mesh_->locate(triangle, uv);
        if (!place.inside) {
            blockedBy(place.halfEdge);
        }
        return place.inside && insert(place.halfEdge / 3, maker_->at(uv), line.metric,
                                      std::max(0.55 * height, 1.6 * line.halfLength));
    }

    /// Where the trim would bulge out through the triangle, gives its segment a nearer apex.
    bool makeRoomForCurve(int triangle) {
        for (int halfEdge = 3 * triangle; halfEdge < 3 * triangle + 3; ++halfEdge) {
            if (mesh_->twin(halfEdge) >= 0 || mesh_->originIndex(halfEdge) >= count(tangents_)) {
                continue;
            }
            const auto& [leaving, entering] = tangents_[mesh_->originIndex(halfEdge)];
            const Vec2& apex = mesh_->apex(halfEdge).uv;
            if ((mesh_->twin(Triangulation::previous(halfEdge)) < 0 ||
                 cross(leaving, apex - mesh_->origin(halfEdge).uv) >= 0) &&
                (mesh_->twin(Triangulation::next(halfEdge)) < 0 ||
                 cross(entering, apex - mesh_->target(halfEdge).uv) >= 0)) {
                continue;
            }
            const Bisector line = bisectorOf(halfEdge);
            const Vec2 uv = line.middle + 1.5 * line.halfLength * line.inward;
            const Triangulation::Location place = mesh_->locate(triangle, uv);
            if (place.inside &&
                insert(place.halfEdge / 3, maker_->at(uv), line.metric, 0.5 * line.halfLength)) {
                return true;
            }
            obstacles_.push_back(mesh_->originIndex(halfEdge));
        }
        return false;
    }

    void blockedBy(int halfEdge) {
        if (options_.wellShaped && mesh_->twin(halfEdge) < 0) {
            obstacles_.push_back(mesh_->originIndex(halfEdge));
        }
    }

    MeshOptions options_;
    BorderTangents tangents_;
    double leastCosine_;
    double shortestForAngle_;
    Vec2 extent_; ///< Of the face in the domain.
    const VertexMaker* maker_;
    Triangulation* mesh_;
    TriangleError* error_;
    std::vector<State> states_;
    std::deque<int> queue_;
    std::deque<int> deferred_;
    std::vector<int> obstacles_;
};

} // namespace

std::vector<int> refine(Refinement refinement, const Progress& progress) {
    return FrontalRefiner(std::move(refinement)).run(progress);
}

} // namespace selvage
