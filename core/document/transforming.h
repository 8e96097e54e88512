#pragma once

#include "core/document/document.h"

namespace selvage {

/// Moves objects. A construction whose inputs move too stays made from them; one whose inputs stay
/// is carried away from them, and still follows their shape. Throws an Error for a fill or a curve
/// on a surface that is to move without what it lies on.
void transformObjects(Document& document, const std::set<ObjectId>& ids, const Motion& motion);

/// Copies of given curves, surfaces and meshes are independent; those of other objects follow them.
std::vector<ObjectId> copyObjects(Document& document, const std::set<ObjectId>& ids,
                                  const Vec3& offset);

} // namespace selvage
