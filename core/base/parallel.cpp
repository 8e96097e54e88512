#include "core/base/parallel.h"

#include <tbb/parallel_for.h>

namespace selvage {

void parallelFor(int size, const std::function<void(int)>& work) {
    // Items are faces or edges, whose costs differ a thousandfold: hand them out one at a time.
    tbb::parallel_for(0, size, work, tbb::simple_partitioner());
}

} // namespace selvage
