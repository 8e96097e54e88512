#include "core/mesh/constrained_delaunay.h"

#include <CGAL/Constrained_Delaunay_triangulation_2.h>
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Triangulation_face_base_with_info_2.h>
#include <CGAL/Triangulation_vertex_base_with_info_2.h>

#include <bit>
#include <deque>

namespace selvage {
namespace {

struct PointInfo {
    int index = -1;
};

struct CellInfo {
    int depth = -1; ///< How many segments lie between here and the outside.
    int index = -1; ///< Among the triangles that are kept.
};

using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
using Cdt = CGAL::Constrained_Delaunay_triangulation_2<
    Kernel,
    CGAL::Triangulation_data_structure_2<
        CGAL::Triangulation_vertex_base_with_info_2<PointInfo, Kernel>,
        CGAL::Constrained_triangulation_face_base_2<
            Kernel, CGAL::Triangulation_face_base_with_info_2<CellInfo, Kernel>>>,
    CGAL::Exact_predicates_tag>;

/// Inserts every other point of a coarser set first: in the order of the border, points on a
/// convex arc would cost a number of flips that grows with their square.
std::vector<Cdt::Vertex_handle> insertPoints(Cdt& cdt,
                                             const std::vector<std::array<double, 2>>& points) {
    std::vector<Cdt::Vertex_handle> handles(points.size());
    for (std::size_t stride = std::bit_floor(points.size()); stride > 0; stride /= 2) {
        for (std::size_t i = stride - 1; i < points.size(); i += 2 * stride) {
            const Cdt::Face_handle hint =
                i >= stride ? handles[i - stride]->face() : Cdt::Face_handle();
            handles[i] = cdt.insert({points[i][0], points[i][1]}, hint);
            if (handles[i]->info().index < 0) {
                handles[i]->info().index = static_cast<int>(i);
            }
        }
    }
    return handles;
}

/// The cells at odd depth, each given its index. Their order follows the triangulation's
/// structure, never addresses, so it is the same on every run.
std::vector<Cdt::Face_handle> enclosedCells(const Cdt& cdt) {
    std::vector<Cdt::Face_handle> enclosed;
    std::deque<std::pair<Cdt::Face_handle, int>> pending{{cdt.infinite_face(), 0}};
    while (!pending.empty()) {
        const auto [cell, depth] = pending.front();
        pending.pop_front();
        if (cell->info().depth >= 0) {
            continue;
        }
        cell->info().depth = depth;
        if (depth % 2 == 1) {
            cell->info().index = static_cast<int>(enclosed.size());
            enclosed.push_back(cell);
        }
        for (int i = 0; i < 3; ++i) {
            if (cell->neighbor(i)->info().depth >= 0) {
                continue;
            }
            if (cell->is_constrained(i)) {
                pending.emplace_back(cell->neighbor(i), depth + 1);
            } else {
                pending.emplace_front(cell->neighbor(i), depth);
            }
        }
    }
    return enclosed;
}

} // namespace

HalfEdges triangulatePolygons(std::vector<std::array<double, 2>>& points,
                              const std::vector<int>& next) {
    Cdt cdt;
    const std::vector<Cdt::Vertex_handle> handles = insertPoints(cdt, points);
    if (cdt.dimension() < 2) {
        return {};
    }
    for (std::size_t i = 0; i < handles.size(); ++i) {
        if (handles[i] != handles[next[i]]) {
            cdt.insert_constraint(handles[i], handles[next[i]]);
        }
    }

    HalfEdges result;
    for (const Cdt::Face_handle cell : enclosedCells(cdt)) {
        for (int i = 0; i < 3; ++i) {
            const Cdt::Vertex_handle vertex = cell->vertex(i);
            if (vertex->info().index < 0) {
                vertex->info().index = static_cast<int>(points.size());
                points.push_back({vertex->point().x(), vertex->point().y()});
            }
            result.origin.push_back(vertex->info().index);
            const Cdt::Face_handle beyond = cell->neighbor(Cdt::cw(i));
            const bool joined = beyond->info().index >= 0 && !cell->is_constrained(Cdt::cw(i));
            result.twin.push_back(
                joined ? 3 * beyond->info().index + beyond->index(cell->vertex(Cdt::ccw(i))) : -1);
        }
    }
    return result;
}

std::vector<std::array<int, 3>>
triangulatePoints(const std::vector<std::array<double, 2>>& points) {
    Cdt cdt;
    insertPoints(cdt, points);
    std::vector<std::array<int, 3>> triangles;
    for (const Cdt::Face_handle cell : cdt.finite_face_handles()) {
        triangles.push_back({cell->vertex(0)->info().index, cell->vertex(1)->info().index,
                             cell->vertex(2)->info().index});
    }
    return triangles;
}

} // namespace selvage
