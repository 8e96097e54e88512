#include "core/document/shaper.h"

#include "core/document/nets.h"
#include "core/document/shaping_setup.h"
#include "core/document/torn_joins.h"

namespace selvage {
namespace {

/// More moved points than this are a new shape, not a drag of some points.
constexpr int mostMovedByHand = 100;

const Entry* entryIn(const Document& document, ObjectId id) {
    const auto found = document.entries().find(id);
    return found == document.entries().end() ? nullptr : found->second.get();
}

/// Whether two entries differ at most in where their control points are.
bool sameNet(const Entry* old, const Entry& now) {
    if (old == nullptr || !isShapeable(*old) || old->curves.size() != now.curves.size()) {
        return false;
    }
    const Net a = netOf(*old);
    const Net b = netOf(now);
    return *a.basis(U) == *b.basis(U) && a.control().weights == b.control().weights &&
           (a.curve() || (*a.basis(V) == *b.basis(V) && a.face()->loops == b.face()->loops));
}

/// Unless the constraints themselves change, one that was missed stays missed by as much, so that
/// an edit elsewhere causes no jump.
const Rule* compromiseOf(const Entry& constraint, const Document& before) {
    const Entry* old = entryIn(before, before.find(constraint.object.name).value_or(0));
    return old != nullptr && old->rule && !old->rule->met() &&
                   old->rule->demands.size() == constraint.rule->demands.size()
               ? old->rule.get()
               : nullptr;
}

Condition conditionOf(const Demand& demand, int first, const Miss* slack) {
    int gauges = 0;
    for (const Site& site : demand.sites) {
        gauges += membersUpTo(site.order);
    }
    return {first, gauges, [&demand, slack](const Eigen::Ref<const Triples>& readings) {
                std::array<SurfaceJet, 2> jets;
                for (int site = 0, at = 0; site < count(demand.sites); ++site) {
                    const int members = membersUpTo(demand.sites[site].order);
                    JetRows rows = JetRows::Zero();
                    rows.topRows(members) = readings.middleRows(at, members);
                    jets[site] = jetOfRows(rows);
                    at += members;
                }
                return slack != nullptr ? Miss(demand.miss(jets) - *slack) : demand.miss(jets);
            }};
}

/// The gauges as the document has them now.
Triples readingsIn(const Document& document, const ShapingTask& task, const ShapeGroup& group,
                   int gauges) {
    Triples readings(gauges, 3);
    int at = 0;
    for (const Site& site : task.sites) {
        const int members = membersUpTo(site.order);
        readings.middleRows(at, members) =
            rowsOfJet(netOf(document.at(site.object)).jetAt(site.shares)).topRows(members);
        at += members;
    }
    for (const auto& [member, point] : task.moved) {
        readings.row(at++) = netOf(document.at(group.members[member])).control().points[point];
    }
    return readings;
}

/// Makes an object symmetric. Of two partners, one that is frozen or was moved by hand decides.
void symmetrise(Document& document, ObjectId id, const ShapingTask& task) {
    const Net net = netOf(document.at(id));
    const std::vector<Vec3>& points = net.control().points;
    const auto claim = [&](int point) {
        const std::array own{task.symmetric, point};
        return 2 * std::min<long>(std::ranges::count(task.frozen, own), 1) +
               std::ranges::count(task.moved, own);
    };
    Triples displacement = Triples::Zero(count(points), 3);
    for (int i = 0; i < count(points); ++i) {
        const int partner = task.symmetry.partners[i];
        if (const Vec3 way = task.symmetry.imageOf(points[partner]) - points[i];
            way.norm() > 1e-12 * net.scale() && claim(i) < 2) {
            displacement.row(i) = (claim(i) == claim(partner)  ? 0.5
                                   : claim(i) < claim(partner) ? 1
                                                               : 0) *
                                  way;
        }
    }
    if (!displacement.isZero(0)) {
        document.put(id, withNetDisplaced(document.at(id), displacement));
        document.regenerate();
    }
}

/// The share of a displacement that the shape locks allow.
double shareAllowed(const Document& document, const ShapeGroup& group, const Assembly& assembly,
                    const Triples& displacement) {
    double share = 1;
    for (int member = 0; member < count(group.members); ++member) {
        const Entry& entry = document.at(group.members[member]);
        if (entry.face) {
            continue;
        }
        std::vector<ShapeLock> locks = locksOn(document, group.members[member]);
        std::erase_if(locks, [&](const ShapeLock& lock) {
            return lock.kind == ShapeLock::Kind::Straight || !lock.holdsOn(*entry.curves[0]);
        });
        const Net moved = netOf(entry).displaced(assembly.partOf(member, displacement));
        share = std::min(share, allowedShare(*entry.curves[0], locks, moved.control().points));
    }
    return share;
}

void addMovedPoints(ShapingTask& task, const ShapeGroup& group, const Document& document,
                    const Document& before) {
    for (int member = 0; member < count(group.members); ++member) {
        const Entry& now = document.at(group.members[member]);
        const Entry* old = entryIn(before, group.members[member]);
        if (old == &now || now.object.controlPoints().empty() || !sameNet(old, now)) {
            continue;
        }
        for (int i = 0; i < count(now.object.controlPoints()); ++i) {
            if (now.object.controlPoints()[i] != old->object.controlPoints()[i]) {
                task.moved.push_back({member, i});
            }
        }
    }
    if (count(task.moved) > mostMovedByHand) {
        task.moved.clear();
    }
}

void addRule(ShapingTask& task, const ShapeGroup& group, const Rule& rule) {
    const int member = group.indexOf(rule.object);
    for (const int point : member < 0 ? std::vector<int>() : rule.frozen) {
        task.frozen.push_back({member, point});
    }
    if (rule.symmetry && member >= 0) {
        task.symmetric = member;
        task.symmetry = *rule.symmetry;
    }
    task.manner = rule.manner.value_or(task.manner);
}

} // namespace

/// What stays the same from one step of a drag to the next.
class Shaper::Setup {
public:
    /// The nets are taken as they were `before` where they can be, since that is what stays.
    Setup(const Document& document, const Document& before, std::set<ObjectId> seeds)
        : seeds_(std::move(seeds)), objects_(before.entries().size()),
          group_(groupAround(document, seeds_)) {
        std::vector<Net> nets;
        for (const ObjectId id : group_.members) {
            sources_.push_back(sourceOf(id, document, before));
            nets.push_back(netOf(*sources_.back()));
        }
        if (!nets.empty()) {
            assembly_.emplace(std::move(nets));
        }
    }

    bool serves(const Document& document, const Document& before,
                const std::set<ObjectId>& seeds) const {
        return seeds == seeds_ && before.entries().size() == objects_ &&
               std::ranges::equal(
                   group_.members, sources_, [&](ObjectId id, const EntryPtr& source) {
                       return document.contains(id) && sourceOf(id, document, before) == source;
                   });
    }

    const ShapeGroup& group() const { return group_; }
    const Assembly& assembly() const { return *assembly_; }
    const Response& response() const { return *response_; }

    void prepare(const ShapingTask& task) {
        if (!settler_ || task != task_) {
            settler_.reset();
            response_.emplace(structureFor(task, group_, *assembly_));
            settler_.emplace(*response_);
            task_ = task;
        }
    }

    /// `readings` are those before the move. A behaviour that reshapes sets in with the first 2% of
    /// the size by which conditions are missed, so that it does not come as a jump.
    Triples displacementFor(std::span<const Condition> conditions, const Triples& readings,
                            double size) {
        const Behaviour behaviour = task_.manner.behaviour;
        const auto from =
            behaviour == Behaviour::Follow ? Settler::From::LastStep : Settler::From::Start;
        Triples displacement = settler_->solve(conditions, readings, size, from);
        if (!reshapes(behaviour)) {
            return displacement;
        }
        const double onset =
            std::min(1.0, displacement.rowwise().norm().maxCoeff() / (0.02 * size));
        const Structure& structure = response_->structure();
        const Triples original = valuesOf(structure.springs, assembly_->positions());
        for (int round = 0; round < (behaviour == Behaviour::Tighten ? 1 : 4); ++round) {
            const Triples positions = assembly_->positions() + displacement;
            const Triples wished =
                wishedForces(behaviour, original, assembly_->normals(positions, original));
            const Triples drift = onset * response_->driftFor(wished - original);
            displacement =
                drift + settler_->solve(conditions, readings + valuesOf(structure.gauges, drift),
                                        size, from);
        }
        return displacement;
    }

private:
    static EntryPtr sourceOf(ObjectId id, const Document& document, const Document& before) {
        const EntryPtr& now = document.entries().at(id);
        const Entry* old = entryIn(before, id);
        return old != now.get() && isShapeable(*now) && sameNet(old, *now) ? before.entries().at(id)
                                                                           : now;
    }

    std::set<ObjectId> seeds_;
    std::size_t objects_;
    ShapeGroup group_;
    std::vector<EntryPtr> sources_;
    std::optional<Assembly> assembly_;
    ShapingTask task_;
    std::optional<Response> response_;
    std::optional<Settler> settler_;
};

Shaper::Shaper() = default;
Shaper::~Shaper() = default;

void Shaper::solve(Document& document, const Document& before, const std::set<ObjectId>& seeds,
                   const Pull& pull, bool afresh) {
    if (!setup_ || !setup_->serves(document, before, seeds)) {
        setup_ = std::make_unique<Setup>(document, before, seeds);
    }
    const ShapeGroup& group = setup_->group();
    if (group.members.empty()) {
        return;
    }
    const Document given = document; // It keeps the rules alive.
    ShapingTask task{.reach = pull.reach};
    std::vector<Condition> conditions;
    int gauges = 0;
    const auto ask = [&](const Demand& demand, const Miss* slack) {
        conditions.push_back(conditionOf(demand, gauges, slack));
        gauges += conditions.back().gauges;
        task.sites.insert(task.sites.end(), demand.sites.begin(), demand.sites.end());
    };
    for (const Entry* constraint : constraintsOn(given, group.members)) {
        const Rule* compromise = afresh ? nullptr : compromiseOf(*constraint, before);
        addRule(task, group, *constraint->rule);
        for (int i = 0; i < count(constraint->rule->demands); ++i) {
            ask(constraint->rule->demands[i],
                compromise != nullptr ? &compromise->demands[i].now : nullptr);
        }
    }
    for (const Demand& demand : pull.demands) {
        ask(demand, nullptr);
        conditions.back().yields = true;
        if (std::isfinite(pull.reach)) {
            task.centres.push_back(demand.sites[0]);
        }
    }
    task.manner = pull.manner.value_or(task.manner);
    addMovedPoints(task, group, document, before);
    if (task.symmetric >= 0) {
        symmetrise(document, group.members[task.symmetric], task);
    }
    Triples readings = readingsIn(document, task, group, gauges + count(task.moved));
    for (; gauges < readings.rows(); ++gauges) {
        conditions.push_back({gauges, 1,
                              [place = Vec3(readings.row(gauges))](const auto& reading) {
                                  return Miss(reading.row(0).transpose() - place);
                              },
                              true});
    }
    if (conditions.empty()) {
        return;
    }
    setup_->prepare(task);
    const double size = setup_->assembly().nets()[0].scale();
    const Document start = document;
    // Ribbons lean on their base, and matched rows on their neighbours. What that adds is measured
    // on the true shape, and allowed for in the next round.
    for (int round = 0; round < 25; ++round) {
        Triples displacement = setup_->displacementFor(conditions, readings, size);
        displacement *= shareAllowed(start, group, setup_->assembly(), displacement);
        for (int member = 0; member < count(group.members); ++member) {
            if (const Triples own = setup_->assembly().partOf(member, displacement);
                !own.isZero(0)) {
                document.put(group.members[member],
                             withNetDisplaced(start.at(group.members[member]), own));
            }
        }
        document.regenerate();
        if (std::ranges::any_of(task.sites, [&](const Site& site) {
                return !document.at(site.object).error.empty();
            })) {
            return;
        }
        const Triples defect = readingsIn(document, task, group, gauges) - readings -
                               valuesOf(setup_->response().structure().gauges, displacement);
        if (defect.cwiseAbs().maxCoeff() < 1e-10 * size) {
            break;
        }
        readings += defect;
    }
}

Vec2 Shaper::sharesNear(const EntryPtr& entry, const Vec3& point) {
    if (std::get<EntryPtr>(grabbed_) != entry || std::get<Vec3>(grabbed_) != point) {
        grabbed_ = {entry, point, selvage::sharesNear(*entry, point)};
    }
    return std::get<Vec2>(grabbed_);
}

void Shaper::pull(Document& document, const Pull& pull) {
    const Document before = document;
    solve(document, before, {pull.demands.at(0).sites.at(0).object}, pull, false);
    if (!setup_->group().seams.empty()) {
        partTornJoins(document, before.faces());
    }
}

void Shaper::enforce(Document& document, const Document& before) {
    const auto changedIn = [](const Document& one, const Document& other) {
        return std::ranges::any_of(one.derived(), [&](ObjectId id) {
            const Entry* twin = entryIn(other, id);
            return one.at(id).rule && twin != &one.at(id) &&
                   (twin == nullptr || twin->object.definition != one.at(id).object.definition);
        });
    };
    const bool edited = changedIn(document, before) || changedIn(before, document);
    std::set<ObjectId> solved;
    for (const ObjectId id : std::set(document.derived())) {
        const Entry& constraint = document.at(id);
        if (!constraint.rule || solved.contains(constraint.rule->object) ||
            constraint.rule->miss <= 2e-10 * constraint.rule->size) {
            continue;
        }
        const ObjectId object = constraint.rule->object;
        const bool afresh = edited || !sameNet(entryIn(before, object), document.at(object));
        const Rule* compromise = afresh ? nullptr : compromiseOf(constraint, before);
        if (compromise != nullptr &&
            std::abs(compromise->miss - constraint.rule->miss) <= 2e-10 * compromise->size) {
            continue;
        }
        solve(document, before, {object}, {}, afresh);
        solved.insert(setup_->group().members.begin(), setup_->group().members.end());
    }
}

std::vector<ObjectId> unmetConstraints(const Document& document) {
    std::vector<ObjectId> unmet;
    std::ranges::copy_if(document.derived(), std::back_inserter(unmet), [&](ObjectId id) {
        return document.at(id).rule && !document.at(id).rule->met();
    });
    return unmet;
}

} // namespace selvage
