#include "tests/bench/bench.h"
#include "tests/support/peer.h"
#include "tests/support/shapes.h"

#include <GeomAdaptor_Surface.hxx>

namespace selvage::bench {
namespace {

void compare(const std::string& name, const NurbsSurface& surface) {
    // Row by row, which suits the peer's cache of one span.
    constexpr int steps = 300;
    std::vector<Vec2> uvs;
    for (int i = 0; i < steps; ++i) {
        for (int j = 0; j < steps; ++j) {
            uvs.emplace_back(surface.range(U).at(ratio(i, steps - 1)),
                             surface.range(V).at(ratio(j, steps - 1)));
        }
    }
    std::vector<OrientedPoint> ours(uvs.size());
    std::vector<OrientedPoint> theirs(uvs.size());
    const GeomAdaptor_Surface adaptor(test::peerSurface(surface));
    const auto runPeer = [&] {
        for (std::size_t i = 0; i < uvs.size(); ++i) {
            gp_Pnt point;
            gp_Vec du;
            gp_Vec dv;
            adaptor.D1(uvs[i].x(), uvs[i].y(), point, du, dv);
            theirs[i] = {test::fromPeer(point.XYZ()),
                         test::fromPeer(du.Crossed(dv).XYZ()).normalized()};
        }
    };
    const auto [own, peer] = mediansInTurn(
        15, [&] { return secondsOf([&] { surface.evaluatePoints(uvs, ours); }); },
        [&] { return secondsOf(runPeer); });
    for (std::size_t i = 0; i < uvs.size(); ++i) {
        if ((ours[i].point - theirs[i].point).norm() + (ours[i].normal - theirs[i].normal).norm() >
            1e-9) {
            fail("the results differ on {}", name);
        }
    }
    fmt::print("{:28} {:9.1f} {:9.1f} {:8.1f}x\n", name, 1e9 * own / count(uvs),
               1e9 * peer / count(uvs), peer / own);
}

} // namespace

void evaluation(std::string_view filter) {
    fmt::print("Point and normal on one core, ns each, beside GeomAdaptor_Surface::D1\n{:28} {:>9} "
               "{:>9} {:>9}\n",
               "", "Selvage", "peer", "faster");
    test::Random random(1);
    const std::vector<std::pair<std::string, NurbsSurface>> cases{
        {"bicubic Bezier", test::wavySheet(random, Basis::bezier(3), Basis::bezier(3), false)},
        {"bicubic, 8x8 spans",
         test::wavySheet(random, Basis::uniform(3, 8), Basis::uniform(3, 8), false)},
        {"rational bicubic, 8x8 spans",
         test::wavySheet(random, Basis::uniform(3, 8), Basis::uniform(3, 8), true)},
        {"biquintic, 4x4 spans",
         test::wavySheet(random, Basis::uniform(5, 4), Basis::uniform(5, 4), false)},
        {"degree 8x4 Bezier", test::randomRing(1, 5).patches[0]},
        {"torus", test::torus(30, 10)}};
    for (const auto& [name, surface] : cases) {
        if (name.find(filter) != std::string::npos) {
            compare(name, surface);
        }
    }
}

} // namespace selvage::bench
