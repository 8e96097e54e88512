#include "core/shape/orientation.h"

#include "core/shape/integrals.h"
#include "core/shape/model.h"

namespace selvage {
namespace {

struct Shell {
    std::vector<int> faces;
    bool closed = true;
};

/// Gathers the faces joined to `seed`, and marks in `turned` those that disagree with it.
Shell growShell(const Model& model, int seed, std::vector<bool>& seen, std::vector<bool>& turned) {
    Shell shell{.faces = {seed}};
    seen[seed] = true;
    for (int next = 0; next < count(shell.faces); ++next) {
        forEachTrim(model, shell.faces[next], [&](TrimRef ref, const Trim& trim) {
            if (trim.collapsed()) {
                return;
            }
            const Edge& edge = model.edges()[model.findEdge(trim.edge)];
            if (edge.uses.size() != 2) {
                shell.closed = false;
                return;
            }
            const TrimRef other = edge.uses[edge.uses[0] == ref ? 1 : 0];
            if (seen[other.face]) {
                return;
            }
            seen[other.face] = true;
            turned[other.face] = turned[ref.face] == model.orientedAlike(ref, other);
            shell.faces.push_back(other.face);
        });
    }
    return shell;
}

} // namespace

void orientAlike(std::span<Face> faces, bool closedOutward) {
    const Model model = Model::of(faces);
    std::vector<bool> seen(faces.size());
    std::vector<bool> turned(faces.size());
    for (int seed = 0; seed < count(faces); ++seed) {
        if (seen[seed]) {
            continue;
        }
        const Shell shell = growShell(model, seed, seen, turned);
        int flips = 0;
        for (const int face : shell.faces) {
            faces[face].flipped = faces[face].flipped != turned[face];
            flips += turned[face] ? 1 : 0;
        }
        bool turnAll = 2 * flips > count(shell.faces);
        if (shell.closed && (closedOutward || flips > 0)) {
            const Vec3 apex = roughBounds(faces[seed]).center();
            double volume = 0;
            for (const int face : shell.faces) {
                volume += integrate(faces[face], apex).volume;
            }
            turnAll = volume < 0;
        }
        for (const int face : shell.faces) {
            faces[face].flipped = faces[face].flipped != turnAll;
        }
    }
}

} // namespace selvage
