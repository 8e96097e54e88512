#include "core/io/cad_document.h"

#include "core/abc/cells.h"
#include "core/abc/pieces.h"
#include "core/approximate/edge_tolerances.h"
#include "core/approximate/face_approximation.h"
#include "core/base/parallel.h"
#include "core/base/polygon.h"
#include "core/io/cad_joins.h"
#include "core/shape/integrals.h"
#include "core/shape/orientation.h"
#include "core/shape/rejoining.h"
#include "core/spline/hermite.h"

namespace selvage {
namespace {

/// A face of the file.
struct CadFace {
    int owner = 0; ///< The document's face that it is, or is a part of.
    Face exact;
    std::optional<Face> written; ///< With the same edges, on a NURBS surface.
};

/// One face for each outer loop, with the holes that lie in it.
std::vector<Face> connectedParts(const Face& face) {
    if (face.loops.size() == 1) {
        return {face};
    }
    std::vector<Polygon> outlines;
    std::multimap<double, int> byArea;
    for (const Loop& loop : face.loops) {
        byArea.emplace(signedArea(outlines.emplace_back(outlineOf(loop, 16))), count(byArea));
    }
    std::vector<Face> parts;
    std::vector<const Polygon*> partOutlines;
    for (const auto& [area, loop] : byArea) {
        if (area > 0 || loop == byArea.rbegin()->second) {
            parts.push_back({face.surface, {face.loops[loop]}, face.flipped});
            partOutlines.push_back(&outlines[loop]);
        }
    }
    for (const auto& [area, loop] : byArea) {
        if (area > 0 || loop == byArea.rbegin()->second) {
            break;
        }
        // The smallest part that holds it, by a vote, since loops may touch.
        const Polygon& hole = outlines[loop];
        const auto holder =
            std::find_if(partOutlines.begin(), partOutlines.end() - 1, [&](const Polygon* outer) {
                const auto isInside = [&](const Vec2& uv) { return encloses(*outer, uv); };
                return 2 * std::ranges::count_if(hole, isInside) > count(hole);
            });
        parts[holder - partOutlines.begin()].loops.push_back(face.loops[loop]);
    }
    return parts;
}

/// Whether a face has collapsed to a point or a line, and no other face depends on its edges.
bool isVoid(const Model& model, int face) {
    bool hasEdges = false;
    bool joined = false;
    forEachTrim(model, face, [&](TrimRef, const Trim& trim) {
        if (!trim.collapsed()) {
            hasEdges = true;
            const std::vector<TrimRef>& uses = model.edges()[model.findEdge(trim.edge)].uses;
            joined = joined || uses.front().face != uses.back().face;
        }
    });
    const Face& given = *model.faces()[face];
    return !hasEdges ||
           (!joined && integrate(given).area <= 1e-9 * square(diagonalOf(roughBounds(given))));
}

bool isAbc(const Face& face) {
    return dynamic_cast<const AbcSurface*>(face.surface.get()) != nullptr;
}

Face withSplineTrims(Face face) {
    for (Trim& trim : face.trims()) {
        const auto* spline = dynamic_cast<const NurbsCurve2*>(trim.curve.get());
        if (spline != nullptr && spline->basis().degree() <= highestFileDegree) {
            continue;
        }
        const auto jetAt = [&](double t, Interval piece) {
            return trim.curve->evaluate(withinPiece(t, piece));
        };
        trim.curve = std::make_shared<const NurbsCurve2>(approximateByHermite<2>(
            jetAt, breaksWithin(trim.curve->breaks(), {trim.range.low(), trim.range.high()}),
            1e-11 * face.surface->domain().sizes()));
    }
    return face;
}

/// Turns each seam so that the later of its two trims runs along it. Otherwise Open CASCADE's STEP
/// reader exchanges the two curves, and mends that reliably only where the surface is exactly
/// closed.
void directSeams(const Model& model, std::span<Face> faces) {
    const auto trimAt = [&](TrimRef ref) -> Trim& {
        return faces[ref.face].loops[ref.loop][ref.index];
    };
    for (const Edge& edge : model.edges()) {
        if (edge.uses.size() == 2 && edge.uses[0].face == edge.uses[1].face &&
            trimAt(std::max(edge.uses[0], edge.uses[1])).reversed) {
            for (const TrimRef use : edge.uses) {
                trimAt(use).reversed = !trimAt(use).reversed;
            }
        }
    }
}

class CadPreparation {
public:
    CadPreparation(const Document& document, const SurfaceError& tolerance, Progress& progress)
        : source_(document), given_(document.faces()), surveys_(given_.owners.size()),
          progress_(progress) {
        result_.report.tolerance = tolerance;
    }

    CadDocument run(bool exact) {
        cutIntoParts(exact);
        for (CadFace& face : faces_) {
            const auto* spline = dynamic_cast<const NurbsSurface*>(face.exact.surface.get());
            if (spline != nullptr && std::max(spline->degree(U), spline->degree(V)) <=
                                         (exact ? highestFileDegree : ordinaryDegree)) {
                face.written = face.exact;
            } else if (surveys_[face.owner].size == 0) {
                progress_.throwIfCancelled();
                surveys_[face.owner] = surveyFace(*given_.model.faces()[face.owner]);
            }
        }
        if (exact) {
            findRationalPieces();
        }
        approximateTheRest();
        addFaces();
        addOtherObjects();
        if (result_.document.entries().empty()) {
            fail("there is nothing to write");
        }
        return std::move(result_);
    }

private:
    const Object& objectOf(int owner) const { return source_.at(given_.owners[owner]).object; }

    void cutIntoParts(bool exact) {
        EdgeIds ids;
        for (const Edge& edge : given_.model.edges()) {
            ids = EdgeIds(std::max(ids.peek(), edge.id + 1));
        }
        std::vector<Face> parts;
        std::vector<int> owners;
        std::vector<int> voids;
        for (int owner = 0; owner < count(given_.owners); ++owner) {
            progress_.throwIfCancelled();
            const Face& face = *given_.model.faces()[owner];
            if (isVoid(given_.model, owner)) {
                voids.push_back(owner);
                continue;
            }
            std::ranges::move(exact && isAbc(face) ? cellsOf(face, ids) : connectedParts(face),
                              std::back_inserter(parts));
            owners.resize(parts.size(), owner);
        }
        rejoin(given_.model, parts, owners, ids);
        for (int i = 0; i < count(parts); ++i) {
            faces_.push_back({owners[i], withSplineTrims(std::move(parts[i]))});
        }
        if (!voids.empty()) {
            result_.report.warnings.push_back(
                fmt::format("faces without area are left out: '{}'{}", objectOf(voids[0]).name,
                            voids.size() > 1 ? fmt::format(" and {} more", voids.size() - 1) : ""));
        }
    }

    void findRationalPieces() {
        std::vector<double> errors(faces_.size());
        progress_.begin(count(faces_));
        parallelFor(count(faces_), [&](int i) {
            CadFace& face = faces_[i];
            const double size = surveys_[face.owner].size;
            if (auto piece = isAbc(face.exact) ? rationalPiece(face.exact, size, highestFileDegree)
                                               : std::nullopt) {
                face.written = std::move(piece->face);
                errors[i] = piece->error / size;
            }
            progress_.step();
        });
        PieceCounts& counts = result_.report.pieces.emplace();
        for (int i = 0; i < count(faces_); ++i) {
            if (isAbc(faces_[i].exact)) {
                ++(faces_[i].written ? counts.exact : counts.approximated);
                counts.error = std::max(counts.error, errors[i]);
            }
        }
    }

    void approximateTheRest() {
        CadReport& report = result_.report;
        std::vector<Face> exact;
        SettledErrors errors;
        std::vector<int> waiting;
        for (const CadFace& face : faces_) {
            if (!face.written) {
                waiting.push_back(count(exact));
            }
            exact.push_back(face.exact);
            errors.push_back(face.written ? std::optional(SurfaceError()) : std::nullopt);
        }
        const Model model = Model::of(exact);
        progress_.begin(count(waiting));
        const Progress::Scope scope(progress_);
        // A plane cannot be refined, so it has the first claim on its edges.
        for (const int i : waiting) {
            progress_.throwIfCancelled();
            if (auto plane =
                    flattenFace(exact[i], surveys_[faces_[i].owner],
                                toleranceOf(model, i, errors, report.tolerance, largestShare))) {
                faces_[i].written = std::move(plane->face);
                errors[i] = plane->error;
                ++report.flatFaces;
            }
        }
        const SettledErrors settled = errors;
        parallelFor(count(waiting), [&](int k) {
            const int i = waiting[k];
            if (CadFace& face = faces_[i]; !face.written) {
                Approximation approximation = withContext(objectOf(face.owner).name, [&] {
                    return approximateFace(face.exact, surveys_[face.owner],
                                           toleranceOf(model, i, settled, report.tolerance, 0.5));
                });
                face.written = std::move(approximation.face);
                errors[i] = approximation.error;
            }
            progress_.step();
        });
        std::map<int, SurfaceError> errorOfOwner;
        for (const int i : waiting) {
            errorOfOwner[faces_[i].owner].include(*errors[i]);
            report.controlPoints +=
                count(splineUnder(*faces_[i].written->surface)->control().points);
        }
        report.approximatedFaces = count(waiting);
        for (const auto& [owner, error] : errorOfOwner) {
            reportOn(owner, error);
        }
    }

    void reportOn(int owner, const SurfaceError& error) {
        CadReport& report = result_.report;
        report.error.include(error);
        if (!error.isWithin(report.tolerance)) {
            report.warnings.push_back(fmt::format(
                "'{}' misses the tolerance: it is within {:.2g} mm, {:.2g} deg and {:.2g}% of its "
                "largest curvature, against {:g} mm, {:g} deg and {:g}%",
                objectOf(owner).name, error.distance, error.angle, 100 * error.curvature,
                report.tolerance.distance, report.tolerance.angle,
                100 * report.tolerance.curvature));
        }
        const FaceSurvey& survey = surveys_[owner];
        for (const Vec3& point : survey.singularPoints) {
            const auto isSame = [&](const Vec3& other) {
                return (other - point).norm() < 1e-6 * survey.size;
            };
            if (std::ranges::none_of(report.singularPoints, isSame)) {
                report.singularPoints.push_back(point);
            }
            report.singularRadius = std::max(report.singularRadius, survey.singularRadius());
        }
    }

    void addFaces() {
        CadReport& report = result_.report;
        std::vector<Face> exact;
        std::vector<Face> written;
        std::vector<const FaceSurvey*> surveys;
        for (const CadFace& face : faces_) {
            exact.push_back(face.exact);
            written.push_back(*face.written);
            surveys.push_back(&surveys_[face.owner]);
            report.highestDegree = std::max({report.highestDegree, face.written->surface->degree(U),
                                             face.written->surface->degree(V)});
        }
        const Model model = Model::of(written);
        report.faces = count(written);
        report.freeEdges = model.freeEdgeCount();
        report.joins = measureWrittenJoins(Model::of(exact), model, surveys, progress_);
        if (report.approximatedFaces > 0 && !report.pieces) {
            // The writer refits a trim to keep step with its edge, which shifts it within its face.
            report.joins.gap =
                std::hypot(report.joins.gap, edgeToleranceFor(report.tolerance.distance));
        }

        directSeams(model, written);
        orientAlike(written, false);
        std::vector<int> partCounts(given_.owners.size());
        for (const CadFace& face : faces_) {
            ++partCounts[face.owner];
        }
        std::vector<int> numbers(given_.owners.size());
        for (int i = 0; i < count(faces_); ++i) {
            const int owner = faces_[i].owner;
            const Object& object = objectOf(owner);
            result_.document.add({.name = partCounts[owner] == 1
                                              ? object.name
                                              : fmt::format("{}.{}", object.name, ++numbers[owner]),
                                  .group = object.group,
                                  .colour = object.colour,
                                  .definition = std::make_shared<const Face>(written[i])});
        }
    }

    void addOtherObjects() {
        CadReport& report = result_.report;
        for (const auto& [id, entry] : source_.entries()) {
            const Object& object = entry->object;
            if (object.hidden) {
                continue;
            }
            for (const CurvePtr& curve : entry->curves) {
                ++report.curves;
                result_.document.add({object.name, object.group, object.colour, curve});
            }
            if (std::holds_alternative<ReferenceMeshPtr>(object.definition)) {
                ++report.meshes;
                result_.document.add(object);
            } else if (!entry->error.empty()) {
                report.warnings.push_back(
                    fmt::format("'{}' has failed and is left out: {}", object.name, entry->error));
            }
        }
    }

    const Document& source_;
    Faces given_;
    std::vector<FaceSurvey> surveys_; ///< For each given face; empty where it is kept as it is.
    Progress& progress_;
    std::vector<CadFace> faces_;
    CadDocument result_;
};

} // namespace

CadDocument prepareForCad(const Document& document, const SurfaceError& tolerance, bool exact,
                          Progress& progress) {
    return CadPreparation(document, tolerance, progress).run(exact);
}

} // namespace selvage
