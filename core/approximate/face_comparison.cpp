#include "core/approximate/face_comparison.h"

namespace selvage {
namespace {

SurfaceJet jetAtFoot(const FaceTarget& target, const NurbsSurface& spline, const FacePlace& place,
                     const SurfaceJet& exact) {
    return footOn(spline, exact.value, place.uv, target.smoothPartAt(place.uv)).jet;
}

} // namespace

SurfaceJet remedyAt(const FaceTarget& target, const NurbsSurface& spline, const FacePlace& place,
                    const SurfaceJet& exact) {
    const SurfaceJet own = jetAtFoot(target, spline, place, exact);
    const Vec3 way = exact.value - own.value;
    if (!isRegular(exact) || !isRegular(own)) {
        const Vec3 zero = Vec3::Zero();
        return {way, zero, zero, zero, zero, zero};
    }
    // The face is seen as a height above the spline.
    const LocalShape wanted = shapeOf(exact);
    const Vec3 normal = own.du.cross(own.dv).normalized();
    const auto bend = [&](const Vec3& a, const Vec3& b, const Vec3& second) -> Vec3 {
        return (a.dot(wanted.curvature * b) - normal.dot(second)) * normal;
    };
    return {way,
            -wanted.normal.dot(own.du) * normal,
            -wanted.normal.dot(own.dv) * normal,
            bend(own.du, own.du, own.duu),
            bend(own.du, own.dv, own.duv),
            bend(own.dv, own.dv, own.dvv)};
}

FaceComparison::FaceComparison(const FaceTarget& target, NurbsSurface spline)
    : target_(&target), grid_(CellGrid::of(spline)),
      spline_(std::make_shared<const NurbsSurface>(std::move(spline))), cells_(grid_.cells()) {}

FaceComparison::FaceComparison(const FaceComparison& before, NurbsSurface spline,
                               const std::vector<bool>& changed)
    : FaceComparison(*before.target_, std::move(spline)) {
    for (int k = 0; k < count(cells_); ++k) {
        if (!changed[k]) {
            cells_[k] = before.cells_[before.grid_.cellAt(grid_.boxOf(k).center())];
            for (FacePlace& place : cells_[k].worstPlaces) {
                place.cell = k;
            }
            error_.include(cells_[k].error);
            excess_ = std::max(excess_, cells_[k].excess.maxCoeff());
        }
    }
}

Vec3 FaceComparison::compareAt(const FacePlace& place, const SurfaceJet& exact) {
    const SurfaceJet own = jetAtFoot(*target_, *spline_, place, exact);
    Cell& cell = cells_[place.cell];
    SurfaceError error{.distance = (exact.value - own.value).norm()};
    if (isRegular(exact) && isRegular(own)) {
        const LocalShape wanted = shapeOf(exact);
        const LocalShape shape = shapeOf(own);
        const Mat3 bend = wanted.curvature - shape.curvature;
        cell.bend = cell.bend.cwiseMax(
            Vec2(own.du.dot(bend * own.du), own.dv.dot(bend * own.dv)).cwiseAbs());
        if (target_->hasShape(exact)) {
            error.angle = degrees(angleBetween(wanted.normal, shape.normal));
            error.curvature = curvatureDifference(wanted, shape) / target_->survey.largestCurvature;
        }
    } else if (target_->hasShape(exact)) {
        error.angle = 90;
    }
    Vec3 excess = error.asVector().cwiseQuotient(target_->tolerance.along(place.trim).asVector());
    for (int measure = 0; measure < 3; ++measure) {
        if (excess[measure] > cell.excess[measure]) {
            cell.excess[measure] = excess[measure];
            cell.worstPlaces[measure] = place;
        }
    }

    if (place.trim != nullptr && isRegular(own)) {
        // Where the domain ends on the trim, the spline may fall short of it.
        const LocalShape shape = shapeOf(own);
        const Vec3 way = exact.value - own.value;
        const SurfaceError shortfall{shape.normal.cross(way).norm(),
                                     degrees((shape.curvature * way).norm())};
        const Vec2 along =
            place.trim->curve->evaluate(place.t).d1.cwiseQuotient(grid_.sizeOf(place.cell));
        double& worst = cell.shortfall[std::abs(along[U]) > std::abs(along[V]) ? U : V];
        worst = std::max(worst, shortfall.asVector()
                                    .cwiseQuotient(target_->tolerance.along(place.trim).asVector())
                                    .maxCoeff());
    }
    cell.error.include(error);
    error_.include(error);
    excess_ = std::max(excess_, excess.maxCoeff());
    return excess;
}

void FaceComparison::scrutinise(std::span<const FacePlace> details) {
    // Errors of position and curvature peak at the knots and halfway, those of the normal between.
    constexpr std::array shares{0.01, 0.26, 0.51, 0.76};
    for (const FacePlace& place : placesOn(target_->face, target_->region, grid_, shares,
                                           std::vector(cells_.size(), true))) {
        if (!place.outside) {
            compareAt(place, target_->jetAt(place.uv));
        }
    }
    for (FacePlace place : details) {
        place.cell = grid_.cellAt(place.uv);
        compareAt(place, target_->jetAt(place.uv));
    }
    std::vector<Cell> worst(std::min(count(cells_), 24));
    for (int measure = 0; measure < 3; ++measure) {
        const auto excessOf = [&](const Cell& cell) { return cell.excess[measure]; };
        std::ranges::partial_sort_copy(cells_, worst, std::greater(), excessOf, excessOf);
        for (const Cell& cell : worst) {
            if (excessOf(cell) > 0.5 * excessOf(worst[0])) {
                climb(cell.worstPlaces[measure], measure);
            }
        }
    }
}

std::vector<FacePlace> FaceComparison::placesAbove(double level) const {
    std::vector<FacePlace> places;
    for (const Cell& cell : cells_) {
        if (cell.excess.maxCoeff() > level) {
            places.push_back(cell.worstPlace());
        }
    }
    return places;
}

/// Searches for a peak of one measure: along the trim where the place lies on one.
void FaceComparison::climb(FacePlace place, int measure) {
    const auto moved = [&](const FacePlace& from, const Vec2& step) {
        FacePlace to{.uv = from.uv + step, .trim = from.trim};
        if (from.trim != nullptr) {
            const Vec2 velocity = from.trim->curve->evaluate(from.t).d1;
            to.t = from.trim->range.clamp(from.t + step.dot(velocity) /
                                                       std::max(velocity.squaredNorm(), 1e-300));
            to.uv = from.trim->curve->evaluate(to.t).value;
        }
        to.cell = grid_.cellAt(to.uv);
        to.outside = to.trim == nullptr && !target_->region.contains(to.uv);
        return to;
    };
    const auto heightAt = [&](const FacePlace& at) {
        return at.outside ? 0 : compareAt(at, target_->jetAt(at.uv))[measure];
    };
    Vec2 step = grid_.sizeOf(place.cell).cwiseMin(target_->used.sizes() / 6) / 8;
    double highest = heightAt(place);
    for (int round = 0; round < 12; ++round) {
        const FacePlace centre = place;
        for (const Vec2& way : {Vec2(1, 0), Vec2(0, 1), Vec2(-1, 0), Vec2(0, -1)}) {
            const FacePlace trial = moved(centre, step.cwiseProduct(way));
            if (const double height = heightAt(trial); height > highest) {
                highest = height;
                place = trial;
            }
        }
        step *= place.uv == centre.uv ? 0.5 : 1;
    }
}

/// The shares of a cell's error, the larger being 1, that are put down to its lengths in u and v.
Vec2 FaceComparison::blameOf(int cell, const Vec2& lengths) const {
    const Vec2 size = grid_.sizeOf(cell);
    const Vec2 sag = cells_[cell].bend.cwiseProduct(size.cwiseAbs2());
    const auto relative = [](const Vec2& values) {
        return values.maxCoeff() > 0 ? (values / values.maxCoeff()).eval() : Vec2::Ones().eval();
    };
    if (cells_[cell].shortfall.maxCoeff() > 0.7 * cells_[cell].excess.maxCoeff()) {
        return relative(cells_[cell].shortfall);
    }
    // A short side may bend too much though it sags little; or that is the long side's error,
    // showing across it.
    const Vec3& excess = cells_[cell].excess;
    Vec2 bySag = relative(sag);
    if (excess[0] >= excess.tail<2>().maxCoeff() || !(lengths.minCoeff() > 0)) {
        return bySag;
    }
    const Vec2 byShape =
        relative(sag.cwiseQuotient(excess[1] > excess[2] ? lengths : lengths.cwiseAbs2().eval()));
    return bySag.cwiseMax(byShape.cwiseMin(5 * bySag));
}

std::array<std::vector<double>, 2> FaceComparison::partsWanted(double aim, double level,
                                                               bool stalled) const {
    // How fast distance, angle and curvature improve with finer spans. The surfaces are only C2,
    // so it is slower than for analytic ones.
    const Vec3 orders(4.5, 3.5, 2.5);
    constexpr double fewest = 0.5;
    constexpr double most = 3;
    std::array parts{std::vector(grid_.spans(U), fewest), std::vector(grid_.spans(V), fewest)};
    for (int k = 0; k < count(cells_); ++k) {
        const Vec3& excess = cells_[k].excess;
        if (excess.maxCoeff() <= level) {
            continue;
        }
        const SurfaceJet jet = spline_->evaluate(cells_[k].worstPlace().uv);
        const Vec2 lengths = grid_.sizeOf(k).cwiseProduct(Vec2(jet.du.norm(), jet.dv.norm()));
        Vec2 blame = blameOf(k, lengths);
        if (stalled) {
            blame[lengths[U] > lengths[V] ? U : V] = 1;
        }
        // In still shorter spans, round-off would spoil the curvature more than they mend it.
        const FaceSurvey& survey = target_->survey;
        const double shortest = std::sqrt(
            1e-13 * survey.size / (target_->tolerance.inside.curvature * survey.largestCurvature));
        const Vec2 room = excess[0] > aim
                              ? (1e8 * grid_.sizeOf(k).cwiseQuotient(target_->used.sizes())).eval()
                              : (lengths / shortest).eval();
        if (room[blame[U] >= blame[V] ? U : V] <= 1) {
            continue;
        }
        for (const Direction d : {U, V}) {
            const double wanted =
                (excess.array() * blame[d] / aim).pow(orders.array().inverse()).maxCoeff();
            // Far from the aim, a small share of the error may be no more than an echo of the rest.
            const double limit = std::clamp(room[d], 1.0, 1 + (most - 1) * blame[d]);
            double& own = parts[d][grid_.spanOf(k, d)];
            own = std::max(own, std::min(wanted, limit));
        }
    }
    return parts;
}

} // namespace selvage
