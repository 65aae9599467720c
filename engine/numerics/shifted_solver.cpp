#include "engine/numerics/shifted_solver.h"

#include "engine/numerics/lapack_api.h"

namespace tausmith {

ShiftedSolver::ShiftedSolver(const Matrix& A) : transposed_(A.transpose()), subdiagonals_(A.rows() - 1) {
    const lapack_int n = lapack::rows(A);
    if (n <= 24)
        return;
    lapack::prepare();
    basis_ = A;
    Vector reflectors(n);
    lapack::check(LAPACKE_dgehrd(LAPACK_COL_MAJOR, n, 1, n, basis_.data(), n, reflectors.data()),
                  "A Hessenberg reduction");
    transposed_ = basis_.transpose(); // What lies below the first subdiagonal is never read.
    subdiagonals_ = 1;
    lapack::check(LAPACKE_dorghr(LAPACK_COL_MAJOR, n, 1, n, basis_.data(), n, reflectors.data()),
                  "A Hessenberg reduction");
}

void ShiftedSolver::factor(const ComplexVector& shifts) {
    const Index n = transposed_.rows();
    factors_.resize(shifts.size());
    for (Index shift = 0; shift < shifts.size(); ++shift) {
        auto& [rows, pivots] = factors_[shift];
        rows = -transposed_.cast<Complex>();
        rows.diagonal().array() += shifts[shift];
        pivots.resize(n);
        for (Index k = 0; k < n; ++k) {
            const Index last = std::min(k + subdiagonals_, n - 1);
            pivots[k] = k;
            for (Index i = k + 1; i <= last; ++i)
                if (std::norm(rows(k, i)) > std::norm(rows(k, pivots[k])))
                    pivots[k] = i;
            if (pivots[k] != k)
                rows.col(k).tail(n - k).swap(rows.col(pivots[k]).tail(n - k));
            rows(k, k) = 1.0 / rows(k, k);
            for (Index i = k + 1; i <= last; ++i) {
                rows(k, i) *= rows(k, k);
                rows.col(i).tail(n - k - 1) -= rows(k, i) * rows.col(k).tail(n - k - 1);
            }
        }
    }
}

void ShiftedSolver::solve(Index shift, Eigen::Ref<ComplexVector> B) const {
    const Index n = transposed_.rows();
    const auto& [rows, pivots] = factors_[shift];
    const auto multiplyBy = [&](const auto& matrix) {
        const Vector real = matrix * Vector(B.real());
        const Vector imaginary = matrix * Vector(B.imag());
        B.real() = real;
        B.imag() = imaginary;
    };
    if (basis_.size() > 0)
        multiplyBy(basis_.transpose());
    for (Index k = 0; k < n; ++k) {
        std::swap(B[k], B[pivots[k]]);
        for (Index i = k + 1; i <= std::min(k + subdiagonals_, n - 1); ++i)
            B[i] -= rows(k, i) * B[k];
    }
    for (Index k = n - 1; k >= 0; --k)
        B[k] = (B[k] - rows.col(k).tail(n - k - 1).cwiseProduct(B.tail(n - k - 1)).sum()) * rows(k, k);
    if (basis_.size() > 0)
        multiplyBy(basis_);
}

} // namespace tausmith
