#pragma once

#include "engine/numerics/matrix.h"

#include <functional>

namespace tausmith {

/// Returns a positive value at x, and writes its gradient.
using Landscape = std::function<double(const Vector& x, Vector& gradient)>;

struct ClimbLimits {
    Vector step; ///< For each coordinate, a distance over which the value changes noticeably; 0 holds it fixed.
    Vector lower;
    Vector upper;
};

/// Moves x up to a nearby local maximum of a smooth function on a box, by projected BFGS. Returns the value there.
double climb(const Landscape& landscape, Vector& x, const ClimbLimits& limits);

} // namespace tausmith
