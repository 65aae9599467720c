#pragma once

#include "engine/optimise/objective.h"

#include <optional>

namespace tausmith {

/// A step with enough decrease whose slope has risen (the weak Wolfe conditions), by doubling and bisection, which
/// need no smoothness. Failing that, the longest step with enough decrease, if any. Stops at once below `target`.
[[nodiscard]] std::optional<Sample> weakWolfeStep(Objective& objective, const Sample& from, const Vector& direction,
                                                  double target = -infinity);

/// The lowest point found along `direction`, trying `direction` itself and then its doubles while they improve.
[[nodiscard]] std::optional<Sample> expandingStep(Objective& objective, const Sample& from, const Vector& direction,
                                                  double leastDecrease);

} // namespace tausmith
