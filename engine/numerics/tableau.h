#pragma once

#include "engine/numerics/matrix.h"

#include <vector>

namespace tausmith {

/// |z| without the care for overflow that makes std::abs slow.
[[nodiscard]] inline double modulus(Complex z) {
    return std::sqrt(z.real() * z.real() + z.imag() * z.imag());
}

/// a b without the care for infinities.
[[nodiscard]] inline Complex product(Complex a, Complex b) {
    return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

/// A complex block matrix [M B; -C D], which solve() turns into [. M^-1 B; . D + C M^-1 B].
/// The engine solves millions of tiny systems, where a call to LAPACK costs more than the arithmetic.
class Tableau {
public:
    Tableau() = default;
    /// M is `order` square, with `extraRows` below it and `extraColumns` to its right.
    Tableau(Index order, Index extraRows, Index extraColumns);

    /// The index of the first column to the right of M.
    [[nodiscard]] Index right() const { return right_; }

    [[nodiscard]] Complex operator()(Index row, Index column) const {
        return {data_[2 * row * stride_ + column], data_[(2 * row + 1) * stride_ + column]};
    }
    void add(Index row, Index column, Complex value) {
        data_[2 * row * stride_ + column] += value.real();
        data_[(2 * row + 1) * stride_ + column] += value.imag();
    }
    void setZero();

    /// Solves for the first `columns` extra columns. Returns det M / |det M|, or 0 where M is singular.
    Complex solve(Index columns);

    /// The moduli of all rows in as many columns, from `first` on, as `result` has.
    void moduli(Index first, Matrix& result) const;

private:
    Index order_ = 0;
    Index rows_ = 0;
    Index right_ = 0;
    Index stride_ = 0;
    std::vector<double> data_; // For each row, its real parts and then its imaginary parts.
};

} // namespace tausmith
