#include "render/survey.h"

#include "core/analysis/line_bending.h"
#include "core/analysis/machining.h"
#include "core/base/parallel.h"
#include "core/document/targets.h"

namespace selvage {
namespace {

std::shared_ptr<const Field> sampledField(const Face& face, int nodes,
                                          const ShapeFunction& function) {
    Field field{trimBounds(face).intersection(face.surface->domain()), nodes};
    field.values.resize(static_cast<std::size_t>(nodes) * nodes);
    parallelFor(nodes, [&](int i) {
        for (int j = 0; j < nodes; ++j) {
            const Vec2 uv =
                field.box.min() + field.box.sizes().cwiseProduct(Vec2(i, j)) / (nodes - 1);
            field.values[i * nodes + j] = function(face.shapeAt(uv));
        }
    });
    return std::make_shared<const Field>(std::move(field));
}

/// At most one in each cube of that size.
std::vector<LocalShape> spreadEvenly(const FaceGrid& grid, double spacing) {
    std::vector<LocalShape> shapes;
    std::map<std::array<double, 3>, std::pair<double, LocalShape>> cubes;
    grid.forEachInside([&](const LocalShape& shape, double) {
        const Vec3 cube = (shape.point / spacing).array().round();
        const std::pair own((shape.point - spacing * cube).cross(shape.normal).norm(), shape);
        auto& best = cubes.try_emplace({cube.x(), cube.y(), cube.z()}, own).first->second;
        best = own.first < best.first ? own : best;
    });
    for (const auto& [cube, best] : cubes) {
        if (best.first < 0.35 * spacing) {
            shapes.push_back(best.second);
        }
    }
    return shapes;
}

/// The settings without those that leave a mode's findings as they are.
AnalysisSettings bearingOn(DisplayMode mode, const AnalysisSettings& all) {
    AnalysisSettings own{.directions = all.directions};
    if (mode == DisplayMode::Silhouette) {
        own.lights = {all.lights.toward, all.lights.along, all.lights.count};
    }
    own.pull = mode == DisplayMode::Draft ? all.pull : own.pull;
    own.cutter = mode == DisplayMode::Cutter ? all.cutter : own.cutter;
    return own;
}

} // namespace

LightRig rigFor(const Display& display, const Scene& scene, const Camera& camera) {
    LightRig rig{.frame = display.analysis.lights.frame(), .count = display.analysis.lights.count};
    if (display.mode >= DisplayMode::Highlight && display.mode <= DisplayMode::Zebra) {
        rig.pattern = static_cast<LightPattern>(static_cast<int>(display.mode) - 1);
    }
    if (display.mode == DisplayMode::Zebra) {
        rig.frame = camera.axes() * rig.frame;
    }
    if (!scene.stage().isEmpty()) {
        rig.centre = scene.stage().center();
        rig.radius = diagonalOf(scene.stage()) / 2;
    }
    rig.eye = camera.orthographic() ? (Vec4() << camera.axes().col(2), 0).finished()
                                    : Vec4(camera.eye().homogeneous());
    return rig;
}

const Survey& Survey::none() {
    static const Survey empty;
    return empty;
}

Survey Survey::updated(const Scene& scene, const Display& display, bool dragging,
                       Progress& progress) const {
    const AnalysisSettings& settings = display.analysis;
    settings.lights.frame();
    if (!(std::abs(settings.cutter) > 0) || !(settings.draft >= 0 && settings.draft <= 90)) {
        fail("the cutter needs a radius, and the draft must be from 0 to 90 degrees");
    }
    Survey next;
    next.mode_ = display.mode;
    next.settings_ = bearingOn(display.mode, settings);
    next.size_ = dragging ? size_ : std::max(diagonalOf(scene.bounds()), 1e-9);
    const auto reference = scene.document().entries().find(settings.reference);
    if (display.mode == DisplayMode::Deviation && reference != scene.document().entries().end()) {
        next.reference_ = reference->second;
        if (next.reference_ == reference_) {
            next.target_ = target_;
        } else if (next.reference_->face || next.reference_->object.mesh()) {
            next.target_ = std::make_shared<const Target>(targetOf(*next.reference_));
        }
    }
    const bool alike =
        next.mode_ == mode_ && next.settings_ == settings_ && next.target_ == target_;
    next.surveyFaces(scene, alike ? *this : none(), dragging, progress);
    if (display.mode == DisplayMode::Joins) {
        next.surveyJoins(scene, *this, progress);
    }
    if (curvatureIn(display.mode)) {
        next.surveyMeshes(scene, *this);
    }
    next.range_ = range_;
    if (!dragging) {
        next.chooseRange();
    }
    next.sumUp();
    return next;
}

void Survey::surveyFaces(const Scene& scene, const Survey& old, bool dragging, Progress& progress) {
    if (!settings_.directions && !curvatureIn(mode_) && mode_ != DisplayMode::Silhouette &&
        mode_ < DisplayMode::Draft) {
        return;
    }
    const std::vector<FacePtr>& all = scene.model().faces();
    std::vector<int> pending;
    const auto oldOf = [&](int face) {
        const auto found = old.faces_.find(scene.ownerOf(face));
        return found != old.faces_.end() && found->second->face == all[face] ? found->second
                                                                             : nullptr;
    };
    // Any face may block the cutter on any other.
    bool allAgain = mode_ == DisplayMode::Cutter && !dragging && all.size() != old.faces_.size();
    for (int face = 0; face < count(all) && mode_ == DisplayMode::Cutter && !dragging; ++face) {
        allAgain = allAgain || !oldOf(face) || oldOf(face)->rough;
    }
    for (int face = 0; face < count(all); ++face) {
        std::shared_ptr<Findings> findings = oldOf(face);
        if (!findings || allAgain || (findings->rough && !dragging)) {
            findings = std::make_shared<Findings>(
                Findings{all[face], dragging, findings ? findings->finder : nullptr});
            pending.push_back(face);
        }
        faces_[scene.ownerOf(face)] = findings;
    }
    // Faces that are being dragged block nothing until they rest, since their finders are costly.
    parallelFor(mode_ == DisplayMode::Cutter && !dragging ? count(pending) : 0, [&](int i) {
        Findings& findings = *faces_.at(scene.ownerOf(pending[i]));
        if (!findings.finder) {
            findings.finder =
                std::make_shared<const NearestPointFinder>(std::vector{findings.face});
        }
    });
    progress.begin(count(pending));
    parallelFor(count(pending), [&](int i) {
        examine(scene, pending[i], *faces_.at(scene.ownerOf(pending[i])));
        progress.step();
    });
}

void Survey::examine(const Scene& scene, int face, Findings& findings) const {
    const Box3& bounds = scene.layout().face(face)->bounds;
    const int cells =
        std::clamp(roundUp(120 * diagonalOf(bounds) / size_), 6, findings.rough ? 6 : 64);
    const auto grid = [&](int fewest) { return FaceGrid(findings.face, fewest); };
    if (settings_.directions) {
        findings.directions =
            spreadEvenly(grid(findings.rough ? 2 * cells : 3 * cells), directionSpacing());
    }
    if (curvatureIn(mode_) && !findings.rough) {
        grid(std::min(cells, 24)).forEachInside([&](const LocalShape& shape, double area) {
            findings.samples.push_back({shape.principal(), area});
        });
    }
    const int searched = findings.rough ? 6 : 16;
    if (mode_ == DisplayMode::Radius) {
        findings.worst = grid(searched).largest(tightness);
    } else if (mode_ == DisplayMode::Silhouette) {
        findings.bending = silhouetteBending(grid(findings.rough ? 6 : 48), settings_.lights);
    } else if (mode_ == DisplayMode::Draft) {
        findings.worst = grid(searched).largest(
            [&](const LocalShape& shape) { return -draftAngle(shape, settings_.pull); });
    } else if (mode_ == DisplayMode::Cutter) {
        const BallCutter cutter{settings_.cutter};
        std::vector<std::pair<Box3, const NearestPointFinder*>> obstacles;
        for (int other = 0; other < count(scene.model().faces()); ++other) {
            const Box3 box = inflated(scene.layout().face(other)->bounds, 0.01 * size_);
            const NearestPointFinder* finder = faces_.at(scene.ownerOf(other))->finder.get();
            if (finder != nullptr && box.exteriorDistance(bounds) <= 2 * std::abs(cutter.radius)) {
                obstacles.emplace_back(box, finder);
            }
        }
        findings.field = sampledField(*findings.face, cells, [&](const LocalShape& shape) {
            double depth = 0;
            for (const auto& [box, finder] : obstacles) {
                if (box.exteriorDistance(shape.point + cutter.radius * shape.normal) <
                    std::abs(cutter.radius)) {
                    depth = std::max(depth, cutter.interference(shape, *finder));
                }
            }
            return depth > BallCutter::slack ? depth + 0.01 : -0.03; // The border is at zero.
        });
    } else if (target_ && findings.face != reference_->face) {
        findings.field = sampledField(*findings.face, cells, [&](const LocalShape& shape) {
            return -target_->heightOver(shape);
        });
        if (!findings.rough) {
            findings.worst = grid(searched).largest(
                [&](const LocalShape& shape) { return target_->distance(shape.point); });
        }
    }
}

void Survey::surveyJoins(const Scene& scene, const Survey& old, Progress& progress) {
    const Model& model = scene.model();
    const std::vector<std::array<TrimRef, 2>> pairs = joinedTrims(model);
    joins_.resize(pairs.size());
    joinedFaces_.resize(pairs.size());
    progress.begin(count(pairs));
    parallelFor(count(pairs), [&](int i) {
        const auto [first, second] = pairs[i];
        joinedFaces_[i] = {model.faces()[first.face], model.faces()[second.face]};
        const Join* known = old.joinOn(model.trim(first).edge);
        joins_[i] =
            known != nullptr && old.joinedFaces_[known - old.joins_.data()] == joinedFaces_[i]
                ? *known
                : measureJoin(model, first, second);
        joins_[i].faces = {first.face, second.face};
        progress.step();
    });
    for (int i = 0; i < count(joins_); ++i) {
        joinIndices_.emplace(joins_[i].edge, i);
    }
}

void Survey::surveyMeshes(const Scene& scene, const Survey& old) {
    for (const auto& [id, entry] : scene.document().entries()) {
        const ReferenceMeshPtr mesh = entry->object.mesh();
        if (mesh && !mesh->triangles.empty() && !entry->object.hidden) {
            meshes_[id] =
                old.meshes_.contains(id) && old.meshes_.at(id).mesh == mesh
                    ? old.meshes_.at(id)
                    : MeshFindings{mesh, std::make_shared<const std::vector<LocalShape>>(
                                             estimateShapes(mesh->positions, mesh->triangles))};
        }
    }
}

void Survey::chooseRange() {
    std::vector<CurvatureSample> samples;
    double farthest = 1e-9 * size_;
    for (const auto& [id, findings] : faces_) {
        samples.insert(samples.end(), findings->samples.begin(), findings->samples.end());
        farthest = std::max(farthest, findings->worst.value);
    }
    for (const auto& [id, findings] : meshes_) {
        const std::vector<Vec3>& points = findings.mesh->positions;
        for (const auto& [a, b, c] : findings.mesh->triangles) {
            samples.push_back({(*findings.shapes)[a].principal(),
                               (points[b] - points[a]).cross(points[c] - points[a]).norm() / 2});
        }
    }
    const std::optional<CurvatureKind> kind = curvatureIn(mode_);
    range_ = kind ? robustRange(*kind, samples, size_) : Interval{-farthest, farthest};
}

void Survey::sumUp() {
    FaceValue worst;
    LineBending bending;
    for (const auto& [id, findings] : faces_) {
        worst = std::ranges::max(worst, findings->worst, {}, &FaceValue::value);
        bending += findings->bending;
    }
    if (mode_ == DisplayMode::Silhouette) {
        figures_ = {{"score_H", bending.score(), "/mm\u00B2"}};
    } else if (mode_ == DisplayMode::Radius && worst.value > flatCurvature) {
        figures_ = {{"smallest_radius", 1 / worst.value, "mm", worst.point}};
    } else if (mode_ == DisplayMode::Draft && worst.value > -infinity) {
        figures_ = {{"least_draft", -worst.value, "\u00B0", worst.point}};
    } else if (mode_ == DisplayMode::Deviation && worst.value >= 0) {
        figures_ = {{"farthest", worst.value, "mm", worst.point}};
    }
}

const Join* Survey::joinOn(EdgeId edge) const {
    const auto found = joinIndices_.find(edge);
    return found == joinIndices_.end() ? nullptr : &joins_[found->second];
}

std::shared_ptr<const Field> Survey::fieldOf(ObjectId face) const {
    return faces_.contains(face) ? faces_.at(face)->field : nullptr;
}

std::shared_ptr<const std::vector<LocalShape>> Survey::shapesOf(ObjectId mesh) const {
    return meshes_.contains(mesh) ? meshes_.at(mesh).shapes : nullptr;
}

void Survey::forEachDirection(const std::function<void(const LocalShape&)>& visit) const {
    for (const auto& [id, findings] : faces_) {
        std::ranges::for_each(findings->directions, std::cref(visit));
    }
}

} // namespace selvage
