#pragma once

#include "engine/compile/tunable_model.h"

#include <span>

namespace tausmith {

/// Writes a number in the place of each tunable. Other entries keep their expressions where they have their own.
void writeValues(Project& project, std::span<const Tunable> tunables, std::span<const double> values);

/// A matrix as rows of single values. Throws ExpressionError.
[[nodiscard]] ScalarRows entriesOf(const MatrixValue& value, std::span<const Parameter> parameters);

} // namespace tausmith
