#pragma once

#include "core/base/error.h"
#include "core/base/linear.h"

#include <gmock/gmock.h>

namespace selvage::test {

/// Matches a function that throws an Error whose message holds all of `parts`.
template <class... Parts>
auto failsWith(const Parts&... parts) {
    return testing::ThrowsMessage<Error>(testing::AllOf(testing::HasSubstr(parts)...));
}

template <class A, class B>
testing::AssertionResult isNear(const A& a, const B& b, double tolerance) {
    if ((a - b).norm() <= tolerance) {
        return testing::AssertionSuccess();
    }
    return testing::AssertionFailure()
           << a.transpose() << " is " << (a - b).norm() << " from " << b.transpose();
}

} // namespace selvage::test
