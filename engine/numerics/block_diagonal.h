#pragma once

#include "engine/numerics/matrix.h"

#include <optional>
#include <vector>

namespace tausmith {

/// C (sI - A)^-1 B in coordinates where A is diagonal, but for a few couplings among close or defective eigenvalues.
struct BlockDiagonal {
    struct Coupling {
        Index row = 0;
        Index column = 0; ///< Above `row`.
        Complex value;
    };
    ComplexVector poles;
    std::vector<Coupling> couplings; ///< By descending row, the order of back substitution.
    ComplexMatrix B;
    ComplexMatrix C;
};

/// An orthogonal Q that makes Q' A Q quasi-triangular.
[[nodiscard]] Matrix schurVectors(Matrix A);

/// Nothing where no well-conditioned change of coordinates gives small blocks.
[[nodiscard]] std::optional<BlockDiagonal> blockDiagonalise(const Matrix& A, const Matrix& B, const Matrix& C);

} // namespace tausmith
