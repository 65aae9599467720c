#pragma once

#include "engine/numerics/matrix.h"

#include <functional>

namespace tausmith {

struct Sample {
    Vector x;
    double value = infinity;
    Vector gradient;
};

/// A function to minimise: differentiable almost everywhere, and infinite where it is not defined.
class Objective {
public:
    virtual ~Objective() = default;

    /// Where the value exceeds `ceiling`, the sample may hold any value above it, and no gradient.
    [[nodiscard]] virtual Sample at(const Vector& x, double ceiling) = 0;

    /// For a point very near the last accepted one, where only the gradient matters.
    [[nodiscard]] virtual Sample probe(const Vector& x) { return at(x, infinity); }
};

/// Told of each accepted step. Returns false to stop.
using StepObserver = std::function<bool(const Sample&)>;

} // namespace tausmith
