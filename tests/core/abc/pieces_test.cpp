#include "core/abc/cells.h"
#include "core/abc/pieces.h"
#include "core/shape/integrals.h"
#include "core/shape/rejoining.h"
#include "core/shape/trim_region.h"
#include "tests/support/editing.h"
#include "tests/support/matchers.h"
#include "tests/support/peer.h"

#include <Eigen/LU>

namespace selvage::test {
namespace {

/// Takes the cell's domain to the piece's, as three corners of their trims show.
Eigen::Affine2d mapBetween(const Face& cell, const Face& piece) {
    Mat3 from = Mat3::Ones();
    Eigen::Matrix<double, 2, 3> to;
    for (int i = 0; i < 3; ++i) {
        const int trim = i * count(cell.loops[0]) / 3;
        const double t = cell.loops[0][trim].range.from;
        from.col(i).head<2>() = cell.loops[0][trim].curve->evaluate(t).value;
        to.col(i) = piece.loops[0][trim].curve->evaluate(t).value;
    }
    Eigen::Affine2d map = Eigen::Affine2d::Identity();
    map.affine() = to * from.inverse();
    return map;
}

/// At random places in the cell, with the piece evaluated by Open CASCADE.
double farthestApart(const Face& cell, const Face& piece, Random& random) {
    const auto peer = peerSurface(dynamic_cast<const NurbsSurface&>(*piece.surface));
    const Eigen::Affine2d map = mapBetween(cell, piece);
    const TrimRegion region(cell);
    const Box2 box = trimBounds(cell);
    double farthest = 0;
    for (int i = 0; i < 40; ++i) {
        if (const Vec2 uv = random.within(box); region.contains(uv)) {
            const Vec2 own = map * uv;
            const Vec3 point = fromPeer(peer->Value(own.x(), own.y()).XYZ());
            farthest = std::max(farthest, (point - cell.surface->evaluate(uv).value).norm());
        }
    }
    return farthest;
}

void expectExactPieces(const Face& face, int fewestInexact) {
    const double size = diagonalOf(roughBounds(face));
    const double wholeArea = integrate(face).area;
    EdgeIds ids(1000);
    Random random(1);
    double area = 0;
    double exactArea = 0;
    int inexact = 0;
    for (const Face& cell : cellsOf(face, ids)) {
        area += integrate(cell).area;
        if (const auto piece = rationalPiece(cell, size, 25)) {
            exactArea += integrate(cell).area;
            EXPECT_LE(farthestApart(cell, piece->face, random), 1e-10 * size);
        } else {
            ++inexact;
        }
    }
    EXPECT_NEAR(area / wholeArea, 1, 1e-3); // The quadrature over a whole face is this coarse.
    EXPECT_GT(exactArea / wholeArea, 0.7);
    EXPECT_GE(inexact, fewestInexact);
}

TEST(Pieces, AgreeWithAFillOfEachKindOfWeightsExceptAtItsCorners) {
    for (const std::string weights : {"local", "plateau", "plain"}) {
        SCOPED_TRACE(weights);
        Editor editor = editorOf(randomRing(2, 4).patches);
        editor.execute("fill 0,0,0 g2 weights=" + weights);
        expectExactPieces(faceNamed(editor, "fill"), 4);
    }
}

TEST(Pieces, AgreeWithABandOnAClosedRationalSurface) {
    Editor editor = editorOf({cylinder(10, 20), sphere(10.2, {0, 0, 20.3}, {0, pi / 2})});
    editor.execute("match s1@0,10,20 s2@0,10.2,20.3 g1");
    expectExactPieces(faceNamed(editor, "s1"), 0);
}

TEST(Pieces, NoneExceedsTheDegreeAskedFor) {
    Editor editor = editorOf(randomRing(2, 3).patches);
    editor.execute("fill 0,0,0 g2");
    EdgeIds ids(1000);
    std::set<int> degrees;
    for (const Face& cell : cellsOf(faceNamed(editor, "fill"), ids)) {
        const auto piece = rationalPiece(cell, 100, 9);
        degrees.insert(
            piece ? std::max(piece->face.surface->degree(U), piece->face.surface->degree(V)) : 0);
    }
    EXPECT_EQ(*degrees.begin(), 0);
    EXPECT_EQ(*degrees.rbegin(), 9);
}

TEST(Pieces, CellsAreJoinedToTheNeighboursAgain) {
    Editor editor = editorOf(randomRing(7, 5).patches);
    editor.execute("fill 0,0,0 g2");
    const Model whole = editor.document().faces().model;
    EdgeIds ids(1000);
    std::vector<Face> parts;
    std::vector<int> owners;
    for (int face = 0; face < 6; ++face) {
        const Face& given = *whole.faces()[face];
        std::ranges::copy(face < 5 ? std::vector{given} : cellsOf(given, ids),
                          std::back_inserter(parts));
        owners.resize(parts.size(), face);
    }
    rejoin(whole, parts, owners, ids);
    const Model model = Model::of(parts);
    EXPECT_EQ(model.freeEdgeCount(), whole.freeEdgeCount());
    EXPECT_EQ(model.vertexCount() - count(model.edges()) + count(parts), 1); // A disc.
    for (const Join& join : measureJoins(model)) {
        EXPECT_LE(join.error.gap, 1e-8);
    }
}

} // namespace
} // namespace selvage::test
