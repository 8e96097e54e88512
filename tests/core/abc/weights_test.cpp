#include "core/abc/abc_surface.h"
#include "core/io/native_format.h"
#include "tests/support/fill_checks.h"
#include "tests/support/matchers.h"

namespace selvage::test {
namespace {

/// A straight side whose ribbon is the sum of `rows[k] q^k`, plus `along` times p.
AbcSide straightSide(const Vec2& from, const Vec2& to, const Vec3& along,
                     const std::vector<Vec3>& rows) {
    FlatSide flat;
    for (const double p : subdivided({0, 1}, 10)) {
        flat.samples.emplace_back().p = p;
        flat.samples.back().uv = from + p * (to - from);
    }
    std::vector<Vec4> coefficients(2 * rows.size(), Vec4::Zero());
    for (int k = 0; k < count(rows); ++k) {
        coefficients[k].head<3>() = rows[k];
    }
    coefficients[rows.size()].head<3>() = along;
    return {{flat, 0.5},
            {{{-1, 1}, 1}, {{-1, 1}, count(rows) - 1}, coefficients, false},
            {Weights::Plain, 3}};
}

/// The parabolic cylinder z = x^2 from the side y = 0, blended with `second` from the side x = 0.
AbcSurface cornerWith(const AbcSide& second) {
    AbcSide first = straightSide({0, 0}, {1, 0}, Vec3::Zero(), {Vec3::Zero(), Vec3::UnitY()});
    first.ribbon = {
        {{-1, 1}, 2},
        {{-1, 1}, 1},
        {Vec4::Zero(), Vec4::UnitY(), Vec4::UnitX(), Vec4::Zero(), Vec4::UnitZ(), Vec4::Zero()},
        false};
    const Basis linear = Basis::bezier(1);
    return {{linear, linear, {{{0, 0, 0}, {0, 1, 0}, {1, 0, 0}, {1, 1, 0}}, {}}}, {first, second}};
}

/// How much the curvature varies on a small arc about a corner, from one side to the other.
double spreadAtCorner(const Surface& surface, const Vec2& corner, const Vec2& first,
                      const Vec2& second) {
    const LocalShape onSide = shapeAt(surface, corner + first);
    double spread = 0;
    for (const double share : subdivided({0, 1}, 30)) {
        spread = std::max(spread,
                          curvatureDifference(
                              onSide, shapeAt(surface, corner + first + share * (second - first))));
    }
    return spread;
}

// Figure 1.4 of Martin & Reif: both ribbons lie on one surface, at different speeds.
TEST(CornerCondition, WithoutItTheCurvatureDependsOnTheDirection) {
    const AbcSurface surface =
        cornerWith(straightSide({0, 1}, {0, 0}, {0, -2, 0}, {{0, 2, 0}, {2, 0, 0}, {0, 0, 4}}));
    for (const double angle : {0.3, 0.8, 1.2}) {
        const double x = 1e-3 * std::cos(angle);
        const double y = 1e-3 * std::sin(angle);
        const double x3 = x * x * x;
        const double y3 = y * y * y;
        const Vec3 printed(x * (x3 + 2 * y3), y * (x3 + 2 * y3), x * x * (x3 + 4 * y3));
        EXPECT_TRUE(isNear(surface.evaluate({x, y}).value, printed / (x3 + y3), 1e-11));
    }
    for (const double radius : {1e-3, 1e-4}) {
        EXPECT_GT(spreadAtCorner(surface, {0, 0}, {radius, 0}, {0, radius}), 0.2);
    }
}

TEST(CornerCondition, WithItTheCurvatureHasOneLimit) {
    const AbcSurface surface = cornerWith(straightSide(
        {0, 1}, {0, 0}, {0, -1, 0}, {{0, 1, 0}, {1, 0, 0}, {1, 0, 1}, {0, 0, 2}, {0, 0, 1}}));
    for (const double radius : {1e-3, 1e-4}) {
        EXPECT_LT(spreadAtCorner(surface, {0, 0}, {radius, 0}, {0, radius}), 100 * radius);
    }
}

Editor asFirstEdition(const Editor& editor, std::string_view name) {
    Document document = editor.document();
    Object object = entryNamed(editor, name).object;
    for (Side* side : object.sides()) {
        side->edition = Edition::First;
    }
    document.put(document.named(name), std::move(object));
    Editor earlier;
    earlier.paste(documentText(document));
    return earlier;
}

TEST(CornerCondition, AFillCanBeBuiltEitherWay) {
    const auto spreadWith = [](const std::string& shared) {
        // Later editions bring the base itself back to the corners, and leave little to see.
        Editor editor =
            asFirstEdition(filledRing(randomRing(12, 4), "shared-corners=" + shared), "fill");
        std::string line = "move-points 2,1,1";
        const auto [rows, columns] = entryNamed(editor, "fill").netSize();
        for (int k = 0; k < rows * columns; ++k) {
            line +=
                k / columns % 3 == 0 ? fmt::format(" fill[{},{}]", k / columns, k % columns) : "";
        }
        editor.execute(line); // The base no longer fits the corners by itself.
        expectExact(worstJoinOf(editor));
        const Face& fill = faceNamed(editor, "fill");
        double spread = 0;
        for (int i = 0; i < 4; ++i) {
            const Trim& before = fill.loops[0][(i + 3) % 4];
            const CurveJet<2> out = fill.loops[0][i].curve->evaluate(0);
            const Vec2 back = -before.curve->evaluate(before.range.to).d1;
            spread = std::max(spread,
                              spreadAtCorner(*fill.surface, out.value, 2e-3 * out.d1, 2e-3 * back));
        }
        return spread;
    };
    EXPECT_GT(spreadWith("no"), 10 * spreadWith("yes"));
}

TEST(PaperWeights, LetTheBaseBeDragged) {
    for (const std::string weights : {"plain", "plateau"}) {
        Editor editor = filledRing(randomRing(3, 5), "weights=" + weights);
        editor.execute("move-points 0,0,5 fill[6,5] fill[4,3]");
        expectExact(worstJoinOf(editor));
    }
}

TEST(PaperWeights, AreExactOnConvexHolesWithMixedContinuity) {
    for (const std::string weights : {"plain", "plateau"}) {
        for (unsigned seed = 1; seed <= 4; ++seed) {
            SCOPED_TRACE(weights + std::to_string(seed));
            Editor editor =
                filledRing(randomRing(seed, 2 + static_cast<int>(seed)), "weights=" + weights);
            expectExact(worstJoinOf(editor));
            editor.execute("continuity fill g1 side=2");
            const JoinError mixed = worstJoinOf(editor);
            expectExact(mixed, Continuity::G1);
            EXPECT_GT(mixed.curvature, 1e-7);
        }
    }
}

TEST(PaperWeights, AreRefusedWhereTheyWouldHaveAPole) {
    Editor editor = editorOf({sphere(50, Vec3::Zero(), {0, pi / 3})});
    EXPECT_THAT([&] { editor.execute("fill 0,0,50 weights=plain"); },
                failsWith("plain weights", "convex corners", "near"));
}

} // namespace
} // namespace selvage::test
