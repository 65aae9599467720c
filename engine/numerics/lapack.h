#pragma once

#include "engine/numerics/matrix.h"

// Dense decompositions. Each throws Breakdown where LAPACK does not converge.

namespace tausmith {

[[nodiscard]] ComplexVector eigenvalues(Matrix matrix);
[[nodiscard]] ComplexVector eigenvalues(ComplexMatrix matrix);

/// Descending.
[[nodiscard]] Vector singularValues(ComplexMatrix matrix);

/// matrix = U diag(values) V', with square U and V.
struct Svd {
    Matrix U;
    Vector values;
    Matrix V;
};
[[nodiscard]] Svd svd(Matrix matrix);

/// A^-1 B by LU with partial pivoting. Entries are not finite where A is singular.
[[nodiscard]] Matrix solve(Matrix A, Matrix B);
[[nodiscard]] ComplexMatrix solve(ComplexMatrix A, ComplexMatrix B);

} // namespace tausmith
