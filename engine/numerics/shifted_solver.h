#pragma once

#include "engine/numerics/matrix.h"

#include <vector>

namespace tausmith {

/// Solves (shift I - A) X = B for a few shifts at a time, which change often. A large A is reduced to Hessenberg form
/// once, so that new shifts cost O(n^2). A small one is left as it is, which keeps its slow and fast states apart.
class ShiftedSolver {
public:
    explicit ShiftedSolver(const Matrix& A);

    void factor(const ComplexVector& shifts);

    /// Overwrites B with X, for the shift at that index. Entries are not finite if the shift is an eigenvalue.
    void solve(Index shift, Eigen::Ref<ComplexVector> B) const;

private:
    struct Factors {
        ComplexMatrix transposed; ///< Of L and U, with the reciprocals of the pivots.
        std::vector<Index> pivots;
    };

    Matrix basis_; ///< Empty where A is not reduced.
    Matrix transposed_;
    Index subdiagonals_;
    std::vector<Factors> factors_;
};

} // namespace tausmith
