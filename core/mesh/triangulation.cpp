#include "core/mesh/triangulation.h"

namespace selvage {
namespace {

constexpr float noNote = std::numeric_limits<float>::quiet_NaN();

/// Whether c lies left of the line from a to b by more than round-off.
bool clearlyLeft(const Vec2& a, const Vec2& b, const Vec2& c) {
    const Vec2 ab = b - a;
    const Vec2 ac = c - a;
    const Vec2 noise = 1e-13 * a.cwiseAbs() + 1e-9 * (ab.cwiseAbs() + ac.cwiseAbs());
    return cross(ab, ac) > noise.x() * (std::abs(ab.y()) + std::abs(ac.y())) +
                               noise.y() * (std::abs(ab.x()) + std::abs(ac.x()));
}

} // namespace

Triangulation::Triangulation(std::vector<MeshVertex> vertices, HalfEdges halfEdges)
    : vertices_(std::move(vertices)), origin_(std::move(halfEdges.origin)),
      twin_(std::move(halfEdges.twin)), notes_(origin_.size(), noNote) {
    for (int halfEdge = 0; halfEdge < count(twin_); ++halfEdge) {
        if (twin_[halfEdge] > halfEdge) {
            suspects_.push_back(halfEdge);
        }
    }
    // With a metric that varies, flips can go round in circles; hence the budget.
    for (int budget = 20 * count(twin_); !suspects_.empty() && budget > 0;) {
        const int halfEdge = suspects_.back();
        suspects_.pop_back();
        if (!shouldFlip(halfEdge)) {
            continue;
        }
        const int near = halfEdge - halfEdge % 3;
        const int far = twin_[halfEdge] - twin_[halfEdge] % 3;
        flip(halfEdge);
        suspects_.insert(suspects_.end(), {near, near + 2, far, far + 1});
        --budget;
    }
    changed_.clear();
}

void Triangulation::setNote(int halfEdge, float note) {
    notes_[halfEdge] = note;
    if (twin_[halfEdge] >= 0) {
        notes_[twin_[halfEdge]] = note;
    }
}

void Triangulation::setTriangle(int triangle, const Side& a, const Side& b, const Side& c) {
    int halfEdge = 3 * triangle;
    for (const Side* side : {&a, &b, &c}) {
        origin_[halfEdge] = side->origin;
        twin_[halfEdge] = side->twin;
        notes_[halfEdge] = side->note;
        if (side->twin >= 0) {
            twin_[side->twin] = halfEdge;
        }
        ++halfEdge;
    }
    changed_.push_back(triangle);
}

int Triangulation::addTriangle() {
    for (int i = 0; i < 3; ++i) {
        origin_.push_back(0);
        twin_.push_back(-1);
        notes_.push_back(noNote);
    }
    return triangleCount() - 1;
}

bool Triangulation::canFlip(int halfEdge) const {
    if (twin_[halfEdge] < 0) {
        return false;
    }
    const Vec2& near = apex(halfEdge).uv;
    const Vec2& far = apex(twin_[halfEdge]).uv;
    return clearlyLeft(near, origin(halfEdge).uv, far) &&
           clearlyLeft(far, target(halfEdge).uv, near);
}

bool Triangulation::shouldFlip(int halfEdge) const {
    if (twin_[halfEdge] < 0) {
        return false;
    }
    const MeshVertex& a = origin(halfEdge);
    const MeshVertex& b = target(halfEdge);
    const MeshVertex& c = apex(halfEdge);
    const MeshVertex& d = apex(twin_[halfEdge]);
    const Metric metric = a.metric + b.metric + c.metric + d.metric;
    const Vec2 da = a.uv - d.uv;
    const Vec2 db = b.uv - d.uv;
    const Vec2 dc = c.uv - d.uv;
    const double termA = metric.squaredLength(da) * cross(db, dc);
    const double termB = metric.squaredLength(db) * cross(dc, da);
    const double termC = metric.squaredLength(dc) * cross(da, db);
    return termA + termB + termC > 1e-9 * (std::abs(termA) + std::abs(termB) + std::abs(termC)) &&
           canFlip(halfEdge);
}

// Afterwards corner 2 of both triangles is the old apex of `halfEdge`, and half-edge 0 faces it.
void Triangulation::flip(int halfEdge) {
    const int other = twin_[halfEdge];
    const Side bc = side(next(halfEdge));
    const Side ca = side(previous(halfEdge));
    const Side ad = side(next(other));
    const Side db = side(previous(other));
    const int near = halfEdge / 3;
    const int far = other / 3;
    setTriangle(near, ad, {db.origin, -1, noNote}, ca);
    setTriangle(far, db, bc, {ca.origin, 3 * near + 1, noNote});
}

void Triangulation::fanOut(std::span<const Side> rim, std::span<const int> triangles,
                           const MeshVertex& centre) {
    const int index = count(vertices_);
    vertices_.push_back(centre);
    suspects_.clear();
    for (int i = 0; i < count(rim); ++i) {
        const int after = (i + 1) % count(rim);
        const int before = (i + count(rim) - 1) % count(rim);
        setTriangle(triangles[i], rim[i], {rim[after].origin, 3 * triangles[after] + 2, noNote},
                    {index, 3 * triangles[before] + 1, noNote});
        suspects_.push_back(3 * triangles[i]);
    }
    // Each flip adds an edge to the new vertex, so this ends.
    while (!suspects_.empty()) {
        const int halfEdge = suspects_.back();
        suspects_.pop_back();
        if (!shouldFlip(halfEdge)) {
            continue;
        }
        const int far = twin_[halfEdge] / 3;
        flip(halfEdge);
        suspects_.push_back(halfEdge);
        suspects_.push_back(3 * far);
    }
}

void Triangulation::splitTriangle(int triangle, const MeshVertex& vertex) {
    const std::array rim{side(3 * triangle), side(3 * triangle + 1), side(3 * triangle + 2)};
    fanOut(rim, std::array{triangle, addTriangle(), addTriangle()}, vertex);
}

void Triangulation::splitEdge(int halfEdge, const MeshVertex& vertex) {
    const int other = twin_[halfEdge];
    const std::array rim{side(next(halfEdge)), side(previous(halfEdge)), side(next(other)),
                         side(previous(other))};
    fanOut(rim, std::array{halfEdge / 3, addTriangle(), other / 3, addTriangle()}, vertex);
}

Triangulation::Location Triangulation::locate(int triangle, const Vec2& uv) const {
    int halfEdge = 3 * triangle;
    for (int step = 0; step < 200; ++step) {
        int tried = 0;
        for (; tried < 3 &&
               cross(target(halfEdge).uv - origin(halfEdge).uv, uv - origin(halfEdge).uv) >= 0;
             ++tried) {
            halfEdge = next(halfEdge);
        }
        if (tried == 3) {
            return {halfEdge, true};
        }
        if (twin_[halfEdge] < 0) {
            break;
        }
        halfEdge = step % 2 == 0 ? next(twin_[halfEdge]) : previous(twin_[halfEdge]);
    }
    return {halfEdge, false};
}

} // namespace selvage
