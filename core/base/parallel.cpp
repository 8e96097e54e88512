#include "core/base/parallel.h"

#include "core/base/effort.h"
#include "core/base/progress.h"

#include <tbb/parallel_for.h>

namespace selvage {

void parallelFor(int size, const std::function<void(int)>& work) {
    // Items are faces or edges, whose costs differ a thousandfold: hand them out one at a time.
    Progress& progress = Progress::current();
    const Effort effort = EffortScope::current();
    const auto watched = [&](int i) {
        const Progress::Scope scope(progress);
        const EffortScope effortScope(effort);
        progress.throwIfCancelled();
        work(i);
    };
    tbb::parallel_for(0, size, watched, tbb::simple_partitioner());
}

} // namespace selvage
