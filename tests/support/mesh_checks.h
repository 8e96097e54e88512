#pragma once

#include "core/base/box_tree.h"
#include "core/mesh/mesh.h"

namespace selvage::test {

/// What a solver or a slicer would object to.
struct MeshFaults {
    int openEdges = 0;
    int overusedEdges = 0; ///< Run twice in one direction: not a manifold, or not oriented alike.
    int zeroAreas = 0;
    int duplicates = 0;

    bool operator==(const MeshFaults&) const = default;
};

std::ostream& operator<<(std::ostream& out, const MeshFaults& faults);

std::vector<Triangle> trianglesOf(const Mesh& mesh);
MeshFaults faultsByIndex(const Mesh& mesh);

/// As a reader of STL sees it: positions are rounded to float and merged where equal.
MeshFaults faultsInFloat(const Mesh& mesh);

double areaOf(const Mesh& mesh);
double volumeOf(const Mesh& mesh);

/// Distances from points to a mesh, by code that the mesher does not share.
class DistanceToMesh {
public:
    explicit DistanceToMesh(const Mesh& mesh);
    double operator()(const Vec3& point) const;

private:
    std::vector<std::array<Vec3, 3>> triangles_;
    BoxTree tree_;
};

/// The farthest that the model's faces lie from the mesh, from a dense scatter of points on each
/// and along its trims.
double deviationOf(const Model& model, const Mesh& mesh, int pointsPerFace = 4000);

} // namespace selvage::test
