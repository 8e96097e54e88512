#include "core/io/import.h"
#include "tests/bench/bench.h"
#include "tests/support/mesh_checks.h"
#include "tests/support/peer.h"
#include "tests/support/shapes.h"
#include "tests/support/shared_files.h"

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <malloc.h>

#include <fstream>

namespace selvage::bench {
namespace {

struct Row {
    double seconds = 0;
    double peerSeconds = 0;
    std::size_t triangles = 0;
    std::size_t peerTriangles = 0;

    void print(std::string_view name) const {
        fmt::print("{:34} {:8.1f} {:8.1f} {:7.1f}x {:9} {:9}\n", name, 1e3 * seconds,
                   1e3 * peerSeconds, peerSeconds / seconds, triangles, peerTriangles);
    }
};

Row compare(const test::CadFile& file) {
    const double tolerance = 1e-4 * file.diagonal;
    const Document document = importFile(file.path()).document;
    const TopoDS_Shape shape = test::peerRead(file.path());
    Row row;
    const auto runOurs = [&] {
        return secondsOf([&] {
            row.triangles =
                meshModel(document.faces().model, {.distance = tolerance}).triangleCount();
        });
    };
    const auto runPeer = [&] {
        BRepTools::Clean(shape);
        return secondsOf(
            [&] { const BRepMesh_IncrementalMesh mesher(shape, tolerance, false, 0.5, true); });
    };
    std::tie(row.seconds, row.peerSeconds) = mediansInTurn(1, runOurs, runPeer);
    if (row.peerSeconds < 1) {
        std::tie(row.seconds, row.peerSeconds) = mediansInTurn(3, runOurs, runPeer);
    }
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        if (const auto& triangulation =
                BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location)) {
            row.peerTriangles += triangulation->NbTriangles();
        }
    }
    return row;
}

/// A line of /proc/self/status, in bytes.
double memoryStatus(std::string_view key) {
    std::ifstream status("/proc/self/status");
    for (std::string word; status >> word;) {
        if (double kibibytes = 0; word == key && status >> kibibytes) {
            return 1024 * kibibytes;
        }
    }
    return 0;
}

void printScaling(const std::string& name, const Model& model) {
    const MeshOptions coarse{.distance = defaultMeshDistance(model) / 10};
    const MeshOptions fine{.distance = coarse.distance / 10};
    const auto few = static_cast<double>(meshModel(model, coarse).triangleCount());
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << "5"; // Resets the peak.
    const double before = memoryStatus("VmRSS:");
    const auto many = static_cast<double>(meshModel(model, fine).triangleCount());
    const double bytes = memoryStatus("VmHWM:") - before;
    const auto timer = [&](const MeshOptions& options) {
        return [&] { return secondsOf([&] { meshModel(model, options); }); };
    };
    const auto [quick, slow] = mediansInTurn(5, timer(coarse), timer(fine));
    fmt::print("{:26} {:10.0f} {:8.1f} {:15.0f} {:13.1f}x\n", name, many, 1e3 * slow, bytes / many,
               10 * (slow / many) / (quick / few));
}

} // namespace

void meshing(std::string_view filter) {
    if (!test::haveSharedFiles()) {
        return fmt::print("Skipped: ../shared is absent\n");
    }
    fmt::print("Meshing at 1e-4 of the diagonal, beside BRepMesh_IncrementalMesh (parallel, 0.5 "
               "rad)\n{:34} {:>8} {:>8} {:>8} {:>9} {:>9}\n",
               "", "ms", "peer ms", "faster", "triangles", "peer's");
    Row total;
    for (const test::CadFile& file : test::cadFiles()) {
        if (file.name.find(filter) == std::string::npos) {
            continue;
        }
        const Row row = compare(file);
        row.print(file.name);
        total = {total.seconds + row.seconds, total.peerSeconds + row.peerSeconds,
                 total.triangles + row.triangles, total.peerTriangles + row.peerTriangles};
    }
    total.print("all");
}

void meshScaling(std::string_view filter) {
    fmt::print("Meshing at 1e-6 of the diagonal, beside 1e-5\n{:26} {:>10} {:>8} {:>14} {:>14}\n",
               "", "triangles", "ms", "peak bytes each", "time for 10x");
    if (std::string_view("torus").find(filter) != std::string::npos) {
        printScaling("torus", test::documentOf({test::torus(30, 10)}).faces().model);
    }
    for (const std::string name : {"mouse_cover_onshape.step", "hull_kcs_m.iges"}) {
        if (test::haveSharedFiles() && name.find(filter) != std::string::npos) {
            printScaling(name, importFile(test::shared("files/" + name)).document.faces().model);
        }
    }
}

} // namespace selvage::bench
