#pragma once

#include "engine/numerics/matrix.h"

#include <functional>

namespace tausmith {

struct Sample {
    Vector x;
    double value = infinity;
    Vector gradient;
    double steering = 0; ///< The part of the value that is only a penalty or a barrier.
};

/// A function to minimise: differentiable almost everywhere, and infinite where it is not defined.
class Objective {
public:
    virtual ~Objective() = default;

    /// Where the value exceeds `ceiling`, the sample may hold any value above it, and no gradient.
    [[nodiscard]] virtual Sample at(const Vector& x, double ceiling) = 0;

    /// A cheaper lower bound, from what at() has learnt so far. Near the points that it has seen, this is the value.
    [[nodiscard]] virtual Sample estimate(const Vector& x, double ceiling) { return at(x, ceiling); }
    [[nodiscard]] virtual bool hasEstimates() const { return false; }
};

/// Told of each accepted step. Returns false to stop.
using StepObserver = std::function<bool(const Sample&)>;

} // namespace tausmith
