#pragma once

#include "engine/numerics/matrix.h"

#include <vector>

namespace tausmith {

/// The shortest vector in the convex hull of some points, by Wolfe's algorithm.
[[nodiscard]] Vector shortestInHull(const std::vector<Vector>& points);

} // namespace tausmith
