#pragma once

#include "engine/analysis/loop_form.h"
#include "engine/cells/effort.h"

namespace tausmith {

/// Branch and bound grows exponentially with the number of phases; from this many on, scaling is worth a try.
inline constexpr Index manyPhases = 4;

/// Tries to prove at once, for all phases and all |s| >= `low` right of `line`, that the loop has no root and that
/// sigma1 is below `ceiling`. It seeks a change of the channels' coordinates, one block for each delay so that it
/// commutes with them, that makes the loop's matrix a contraction: the small-gain theorem then applies.
[[nodiscard]] bool provedByScaling(const LoopForm& loop, double line, double low, double ceiling, Effort& effort);

} // namespace tausmith
