#include "tests/support/matchers.h"
#include "tests/support/shapes.h"

namespace selvage::test {
namespace {

/// The Cox-de Boor recursion as the textbooks state it.
double textbookValue(const std::vector<double>& knots, int i, int degree, double t) {
    if (degree == 0) {
        return knots[i] <= t && t < knots[i + 1] ? 1 : 0;
    }
    const double left = knots[i + degree] - knots[i];
    const double right = knots[i + degree + 1] - knots[i + 1];
    return (left > 0 ? (t - knots[i]) / left * textbookValue(knots, i, degree - 1, t) : 0) +
           (right > 0
                ? (knots[i + degree + 1] - t) / right * textbookValue(knots, i + 1, degree - 1, t)
                : 0);
}

TEST(Basis, AgreesWithTheRecursionAndItsDifferences) {
    Random random(1);
    for (int trial = 0; trial < 200; ++trial) {
        const Basis basis = randomBasis(random, random.integer(1, 7));
        const int span = random.integer(0, basis.spans() - 1);
        const double t =
            std::lerp(basis.breaks()[span], basis.breaks()[span + 1], random.between(0.01, 0.99));
        const BasisValues values = basis.evaluate(t, 3);
        constexpr double h = 1e-6;
        const Eigen::MatrixXd slopes =
            (basis.evaluate(t + h, 2).rows - basis.evaluate(t - h, 2).rows) / (2 * h);
        for (int i = 0; i <= basis.degree(); ++i) {
            EXPECT_NEAR(values.rows(0, i),
                        textbookValue(basis.knots(), values.first + i, basis.degree(), t), 1e-13);
            for (int k = 1; k <= 3; ++k) {
                EXPECT_NEAR(values.rows(k, i), slopes(k - 1, i),
                            1e-6 * (1 + std::abs(slopes(k - 1, i))));
            }
        }
    }
}

TEST(Basis, SaysWhatIsWrong) {
    EXPECT_THAT([] { Basis(2, {0, 0, 0, 2, 1, 3, 3, 3}); }, failsWith("decrease", "1 follows 2"));
    EXPECT_THAT([] { Basis(0, {0, 1}); }, failsWith("degree is 0"));
    EXPECT_THAT([] { Basis::bezier(2'000'000'000); }, failsWith("from 1 to 40"));
    EXPECT_THAT([] { Basis(3, {0, 0, 1, 1}); }, failsWith("at least 8 knots"));
    EXPECT_THAT([] { Basis(1, {0, 0, 1, 1, 1, 2, 2}); }, failsWith("repeated"));
    EXPECT_THAT([] { Basis(1, {0, 0, infinity, infinity}); }, failsWith("finite"));
    EXPECT_THAT([] { Basis::bezier(2).withKnot(1.5); }, failsWith("outside the domain"));
}

} // namespace
} // namespace selvage::test
