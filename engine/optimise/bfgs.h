#pragma once

#include "engine/optimise/objective.h"

namespace tausmith {

struct BfgsOptions {
    int iterations = 20000;
    double progress = 1e-9;    ///< Stops when a run of some 10 + 2n steps gains less than this.
    double target = -infinity; ///< Stops below this value.
};

/// BFGS with a weak Wolfe line search. It works at kinks too: the inverse Hessian shrinks across them.
[[nodiscard]] Sample minimiseByBfgs(Objective& objective, Sample start, const BfgsOptions& options,
                                    const StepObserver& observer = {});

} // namespace tausmith
