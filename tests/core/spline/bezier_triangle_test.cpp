#include "core/spline/bezier_triangle.h"
#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

BezierTriangle scatteredTriangle(Random& random, int degree) {
    std::vector<Vec3> points =
        BezierTriangle::flat({Vec3(0, 0, 0), Vec3(100, 0, 0), Vec3(0, 100, 0)}, degree).points();
    for (Vec3& point : points) {
        point += random.point(10);
    }
    return BezierTriangle(points);
}

TEST(BezierTriangle, DeCasteljauKeepsToPenasBound) {
    using Wide = long double;
    for (int degree = 1; degree <= 14; ++degree) {
        Random random(degree);
        const BezierTriangle triangle = scatteredTriangle(random, degree);
        const Vec3 at(0.21875, 0.46875, 0.3125);
        Wide sum = 0;
        Wide condition = 0;
        for (int j = 0; j <= degree; ++j) {
            for (int i = 0; i + j <= degree; ++i) {
                const int k = degree - i - j;
                Wide term =
                    triangle.points()[triangle.index(i, j)].z() * std::tgamma(degree + 1.0L);
                for (const auto& [share, power] : {std::pair(at[0], k), {at[1], i}, {at[2], j}}) {
                    term *= std::pow(Wide(share), power) / std::tgamma(power + 1.0L);
                }
                sum += term;
                condition += std::abs(term);
            }
        }
        EXPECT_LE(std::abs(triangle.at(at).z() - sum), 3 * degree * 0x1p-53 * condition) << degree;
    }
}

TEST(BezierTriangle, RaisingSubdividingAndItsNurbsKeepTheShape) {
    for (int degree = 1; degree <= 12; ++degree) {
        SCOPED_TRACE(degree);
        Random random(degree);
        const BezierTriangle triangle = scatteredTriangle(random, degree);
        const std::array corners{Vec3(0.5, 0.5, 0), Vec3(0, 0.2, 0.8), Vec3(0.6, 0.1, 0.3)};
        const BezierTriangle part = triangle.part(corners);
        const BezierTriangle raised = triangle.raised();
        const NurbsSurface surface = triangle.surface();
        for (int sample = 0; sample < 20; ++sample) {
            const Vec2 uv = random.within({Vec2(0, 0), Vec2(0.5, 0.5)});
            const Vec3 at = triangle.barycentricAt(uv);
            const Vec3 inPart = at[0] * corners[0] + at[1] * corners[1] + at[2] * corners[2];
            EXPECT_TRUE(isNear(raised.at(at), triangle.at(at), 1e-10));
            EXPECT_TRUE(isNear(surface.evaluate(uv).value, triangle.at(at), 1e-10));
            EXPECT_TRUE(isNear(part.at(at), triangle.at(inPart), 1e-10));
        }
    }
}

} // namespace
} // namespace selvage::test
