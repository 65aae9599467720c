#pragma once

#include "engine/analysis/analysis.h"

#include <functional>

namespace tausmith {

/// The paper's algorithm for a strongly stable loop: the asymptotic level by a grid and Gauss-Newton, level sets of a
/// spectral discretisation, and Gauss-Newton correction of the peaks. It proves no upper bound.
/// `tailFrequency(level)` gives a frequency past which no singular value reaches that level, or infinity.
[[nodiscard]] StrongNorm levelSetNorm(const LoopForm& loop, const AnalysisOptions& options,
                                      const std::function<double(double)>& tailFrequency,
                                      std::vector<std::string>& warnings, const std::stop_token& stop);

} // namespace tausmith
