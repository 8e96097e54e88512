#include "core/construct/curves.h"
#include "core/shape/intersection.h"
#include "core/shape/nearest_point.h"
#include "tests/bench/bench.h"
#include "tests/support/peer.h"
#include "tests/support/shapes.h"

#include <GeomAPI_ProjectPointOnSurf.hxx>

namespace selvage::bench {
namespace {

FacePtr wholeFace(const NurbsSurface& surface) {
    return test::documentOf({surface}).faces().model.faces()[0];
}

void compareNearest(const std::string& name, const NurbsSurface& surface) {
    test::Random random(2);
    std::vector<Vec3> targets(1000);
    for (Vec3& target : targets) {
        target = surface.evaluate(random.within(surface.domain())).value + random.point(15);
    }
    const NearestPointFinder finder({wholeFace(surface)});
    GeomAPI_ProjectPointOnSurf projector;
    projector.Init(test::peerSurface(surface), surface.range(U).from, surface.range(U).to,
                   surface.range(V).from, surface.range(V).to);
    std::vector<double> ours(targets.size());
    std::vector<double> theirs(targets.size());
    const auto runOwn = [&] {
        for (int i = 0; i < count(targets); ++i) {
            ours[i] = finder.nearest(targets[i]).distance;
        }
    };
    const auto runPeer = [&] {
        for (int i = 0; i < count(targets); ++i) {
            projector.Perform({targets[i].x(), targets[i].y(), targets[i].z()});
            theirs[i] = projector.NbPoints() > 0 ? projector.LowerDistance() : infinity;
        }
    };
    const auto [own, peer] =
        mediansInTurn(5, [&] { return secondsOf(runOwn); }, [&] { return secondsOf(runPeer); });
    int nearer = 0;
    for (int i = 0; i < count(targets); ++i) {
        if (ours[i] > theirs[i] + 1e-7) {
            fail("the peer finds a nearer point on {}: {} against {}", name, theirs[i], ours[i]);
        }
        nearer += ours[i] < theirs[i] - 1e-7 ? 1 : 0;
    }
    fmt::print("{:28} {:9.1f} {:9.1f} {:8.1f}x {:12}\n", name, 1e6 * own / count(targets),
               1e6 * peer / count(targets), peer / own, nearer);
}

void compareIntersections(const std::string& name, const NurbsSurface& a, const NurbsSurface& b) {
    constexpr double tolerance = 1e-4;
    const std::array faces{wholeFace(a), wholeFace(b)};
    std::vector<IntersectionArc> ours;
    std::vector<NurbsCurve3> theirs;
    const auto [own, peer] = mediansInTurn(
        7, [&] { return secondsOf([&] { ours = intersect(*faces[0], *faces[1], tolerance); }); },
        [&] {
            double seconds = 0;
            theirs = test::peerIntersection(a, b, tolerance, seconds);
            return seconds;
        });
    std::vector<NurbsCurve3> curves;
    curves.reserve(ours.size());
    for (const IntersectionArc& arc : ours) {
        curves.push_back(arc.inSpace->part(arc.range));
    }
    fmt::print("{:28} {:9.2f} {:9.2f} {:8.1f}x {:5} {:5}\n", name, 1e3 * own, 1e3 * peer,
               peer / own, chained(curves, 0.01).size(), chained(theirs, 0.01).size());
}

} // namespace

void nearest(std::string_view filter) {
    fmt::print("Nearest point on one core, us each, beside GeomAPI_ProjectPointOnSurf\n"
               "{:28} {:>9} {:>9} {:>9} {:>12}\n",
               "", "Selvage", "peer", "faster", "ours nearer");
    test::Random random(1);
    const auto sheet = [&](const Basis& basis, bool rational) {
        return test::wavySheet(random, basis, basis, rational);
    };
    const std::vector<std::pair<std::string, NurbsSurface>> cases{
        {"bicubic Bezier", sheet(Basis::bezier(3), false)},
        {"bicubic, 8x8 spans", sheet(Basis::uniform(3, 8), false)},
        {"rational bicubic, 8x8 spans", sheet(Basis::uniform(3, 8), true)},
        {"biquintic, 4x4 spans", sheet(Basis::uniform(5, 4), false)},
        {"sphere", test::sphere(40)},
        {"torus", test::torus(30, 10)}};
    for (const auto& [name, surface] : cases) {
        if (name.find(filter) != std::string::npos) {
            compareNearest(name, surface);
        }
    }
}

void intersection(std::string_view filter) {
    fmt::print(
        "Intersection to 1e-4 mm, in ms, beside GeomAPI_IntSS\n{:28} {:>9} {:>9} {:>9} {:>11}\n",
        "", "Selvage", "peer", "faster", "branches");
    for (const test::CrossingPair& pair : test::crossingPairs()) {
        if (pair.name.find(filter) != std::string::npos) {
            compareIntersections(pair.name, pair.first, pair.second);
        }
    }
}

} // namespace selvage::bench
