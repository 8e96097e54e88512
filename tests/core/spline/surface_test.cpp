#include "core/spline/row_spline.h"
#include "tests/support/matchers.h"
#include "tests/support/peer.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

NurbsSurface randomSurface(Random& random) {
    const Basis u = randomBasis(random, random.integer(1, 9));
    const Basis v = randomBasis(random, random.integer(1, 9));
    return wavySheet(random, u, v, random.integer(0, 1) == 1);
}

TEST(NurbsSurface, DerivativesAgreeWithOpenCascade) {
    Random random(4);
    for (int trial = 0; trial < 300; ++trial) {
        const NurbsSurface surface = randomSurface(random);
        const Vec2 uv = random.within(surface.domain());
        gp_Pnt point;
        std::array<gp_Vec, 5> d;
        peerSurface(surface)->D2(uv.x(), uv.y(), point, d[0], d[1], d[2], d[3], d[4]);
        const SurfaceJet jet = surface.evaluate(uv);
        EXPECT_TRUE(isNear(jet.value, fromPeer(point.XYZ()), 1e-11));
        const std::array ours{jet.du, jet.dv, jet.duu, jet.dvv, jet.duv};
        for (int i = 0; i < 5; ++i) {
            EXPECT_TRUE(isNear(ours[i], fromPeer(d[i].XYZ()), 1e-10 * (10 + ours[i].norm())))
                << "derivative " << i;
        }
    }
}

TEST(NurbsSurface, BatchesAgreeWithSinglePoints) {
    Random random(5);
    for (int trial = 0; trial < 60; ++trial) {
        const NurbsSurface surface = randomSurface(random);
        std::vector<Vec2> uvs{surface.domain().min(), surface.domain().max()};
        while (uvs.size() < 40) {
            uvs.push_back(random.within(surface.domain()));
        }
        std::vector<OrientedPoint> points(uvs.size());

        surface.evaluatePoints(uvs, points);

        for (int i = 0; i < count(uvs); ++i) {
            const SurfaceJet jet = surface.evaluate(uvs[i]);
            EXPECT_TRUE(isNear(points[i].point, jet.value, 1e-12));
            EXPECT_TRUE(isNear(points[i].normal, jet.du.cross(jet.dv).normalized(), 1e-11));
        }
    }
}

TEST(NurbsSurface, KnotInsertionAndBezierExtractionKeepTheShape) {
    Random random(6);
    for (int trial = 0; trial < 60; ++trial) {
        const NurbsSurface surface = randomSurface(random);
        const Vec2 knots = random.within(surface.domain());
        const NurbsSurface finer = withKnots(withKnots(surface, U, {knots.x()}), V, {knots.y()});
        EXPECT_EQ(finer.basis(U).spans(), surface.basis(U).spans() + 1);
        NurbsSurface patch = finer;
        for (const Direction d : {U, V}) {
            const Interval span =
                finer.basis(d).span(random.integer(0, finer.basis(d).spans() - 1));
            patch = asSurface(rowsOf(patch, d).part(span), d, patch.basis(otherThan(d)));
        }
        const Vec2 uv = random.within(patch.domain());
        EXPECT_TRUE(isNear(patch.evaluate(uv).value, surface.evaluate(uv).value, 1e-10));
        EXPECT_TRUE(isNear(patch.point(0, 0), surface.evaluate(patch.domain().min()).value, 1e-10));
    }
}

TEST(LocalShape, ASphereHasItsNormalAndCurvatureEverywhereAndAtItsPoles) {
    const Vec3 centre(10, -20, 30);
    const NurbsSurface ball = sphere(8, centre);
    for (const double u : subdivided(ball.breaks(U), 3)) {
        for (const double v : subdivided(ball.breaks(V), 3)) {
            const LocalShape shape = shapeAt(ball, {u, v});
            EXPECT_TRUE(isNear(shape.normal, (shape.point - centre) / 8, 1e-12));
            EXPECT_TRUE(isNear(shape.principal(), Vec2::Constant(-1.0 / 8), 1e-10));
            std::array<OrientedPoint, 1> batch;
            ball.evaluatePoints(std::array{Vec2(u, v)}, batch);
            EXPECT_TRUE(isNear(batch[0].normal, shape.normal, 1e-12));
        }
    }
}

TEST(LocalShape, ATorusHasItsClosedFormCurvatures) {
    Random random(7);
    const NurbsSurface ring = torus(30, 10);
    for (int trial = 0; trial < 50; ++trial) {
        const LocalShape shape = shapeAt(ring, random.within(ring.domain()));
        const double fromAxis = shape.point.head<2>().norm();
        EXPECT_TRUE(
            isNear(shape.principal(), Vec2(-(fromAxis - 30) / (10 * fromAxis), -0.1), 1e-12));
    }
}

TEST(LocalShape, CurvatureDifferenceSeesDirectionButNotTilt) {
    const LocalShape alongX{Vec3::Zero(), Vec3::UnitZ(), Vec3(0.5, 0, 0).asDiagonal()};
    const LocalShape alongY{Vec3::Zero(), Vec3::UnitZ(), Vec3(0, 0.5, 0).asDiagonal()};
    EXPECT_NEAR(curvatureDifference(alongX, alongY), 0.5, 1e-15);
    const Mat3 tilt = Eigen::AngleAxisd(0.4, Vec3(1, 2, 0).normalized()).toRotationMatrix();
    EXPECT_NEAR(curvatureDifference(alongX, {Vec3::Zero(), tilt.col(2),
                                             tilt * alongX.curvature * tilt.transpose()}),
                0, 1e-15);
}

} // namespace
} // namespace selvage::test
