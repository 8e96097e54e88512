#pragma once

#include "core/document/document.h"
#include "core/document/rule.h"

namespace selvage {

/// A drag of the shape itself. It gives way to the constraints.
struct Pull {
    std::vector<Demand> demands;
    double reach = infinity;      ///< Round their sites, in widths of a net.
    std::optional<Manner> manner; ///< By default that of the objects.
};

/// Moves control points so that constraints hold. It keeps the last factorisation for the next step
/// of a drag, but no result depends on that. One thread may use it at a time.
class Shaper {
public:
    Shaper();
    Shaper(const Shaper&) = delete;
    Shaper& operator=(const Shaper&) = delete;
    ~Shaper();

    /// Both take a regenerated document, and leave one.
    void pull(Document& document, const Pull& pull);
    /// Meets the constraints that have come to be missed since `before`, as far as can be.
    void enforce(Document& document, const Document& before);

    /// As the free function, whose last answer it keeps.
    Vec2 sharesNear(const EntryPtr& entry, const Vec3& point);

private:
    class Setup;

    void solve(Document& document, const Document& before, const std::set<ObjectId>& seeds,
               const Pull& pull, bool afresh);

    std::unique_ptr<Setup> setup_;
    std::tuple<EntryPtr, Vec3, Vec2> grabbed_;
};

/// The constraints that are switched on and not met.
std::vector<ObjectId> unmetConstraints(const Document& document);

} // namespace selvage
