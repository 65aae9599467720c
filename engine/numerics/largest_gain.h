#pragma once

#include "engine/numerics/matrix.h"

namespace tausmith {

/// The largest singular value; infinity where an entry is not finite. Quick for small matrices.
[[nodiscard]] double largestGain(const ComplexMatrix& matrix);

/// The same, with its unit vectors: matrix * right = gain * left.
double largestGain(const ComplexMatrix& matrix, ComplexVector& left, ComplexVector& right);

} // namespace tausmith
