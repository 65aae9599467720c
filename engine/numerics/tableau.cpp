#include "engine/numerics/tableau.h"

#include "engine/numerics/lanes.h"

#include <algorithm>

namespace tausmith {
namespace {

/// Clears column `column` of `row` with the normalised row `pivot`, over the columns [begin, end).
[[gnu::always_inline]] inline void eliminateWith(double* pivot, double* row, Index column, Index begin, Index end,
                                                 Index stride) {
    const double re = row[column];
    const double im = row[stride + column];
    if (re == 0 && im == 0)
        return;
    for (Index j = begin; j < end; j += laneCount) {
        const Lanes pivotRe = lanesAt(pivot + j);
        const Lanes pivotIm = lanesAt(pivot + stride + j);
        lanesAt(row + j) += im * pivotIm - re * pivotRe;
        lanesAt(row + stride + j) -= re * pivotIm + im * pivotRe;
    }
}

/// Gaussian elimination with scaled partial pivoting, then back substitution.
TAUSMITH_WIDE_VECTORS Complex solveRows(double* data, double* weights, Index order, Index rows, Index right, Index end,
                                        Index stride) {
    const auto rowAt = [&](Index i) { return data + 2 * i * stride; };
    const auto sizeAt = [&](Index i, Index j) { return std::abs(rowAt(i)[j]) + std::abs(rowAt(i)[stride + j]); };
    for (Index i = 0; i < order; ++i) {
        double largest = std::numeric_limits<double>::min();
        for (Index j = 0; j < order; ++j)
            largest = std::max(largest, sizeAt(i, j));
        weights[i] = 1 / largest;
    }
    Complex direction = 1;
    for (Index j = 0; j < order; ++j) {
        Index best = j;
        for (Index i = j + 1; i < order; ++i)
            if (sizeAt(i, j) * weights[i] > sizeAt(best, j) * weights[best])
                best = i;
        const Index begin = j / laneCount * laneCount;
        double* pivot = rowAt(j);
        if (best != j) {
            for (const Index part : {Index{0}, stride})
                for (Index k = part + begin; k < part + end; k += laneCount) {
                    const Lanes kept = lanesAt(pivot + k);
                    lanesAt(pivot + k) = lanesAt(rowAt(best) + k);
                    lanesAt(rowAt(best) + k) = kept;
                }
            std::swap(weights[j], weights[best]);
            direction = -direction;
        }
        const Complex diagonal(pivot[j], pivot[stride + j]);
        const double size = modulus(diagonal);
        if (!(size > 0 && size < infinity))
            return 0;
        direction *= diagonal / size;
        const Complex inverse = std::conj(diagonal) / (size * size);
        for (Index k = begin; k < end; k += laneCount) {
            const Lanes re = lanesAt(pivot + k);
            const Lanes im = lanesAt(pivot + stride + k);
            lanesAt(pivot + k) = inverse.real() * re - inverse.imag() * im;
            lanesAt(pivot + stride + k) = inverse.real() * im + inverse.imag() * re;
        }
        for (Index i = j + 1; i < rows; ++i)
            eliminateWith(pivot, rowAt(i), j, begin, end, stride);
    }
    for (Index j = order - 1; j > 0; --j)
        for (Index i = 0; i < j; ++i)
            eliminateWith(rowAt(j), rowAt(i), j, right, end, stride);
    return direction;
}

} // namespace

Tableau::Tableau(Index order, Index extraRows, Index extraColumns)
    : order_(order), rows_(order + extraRows), right_(wholeLanes(order)), stride_(right_ + wholeLanes(extraColumns)),
      data_(2 * rows_ * stride_), rowWeights_(order) {}

void Tableau::setZero() {
    std::ranges::fill(data_, 0.0);
}

Complex Tableau::solve(Index columns) {
    return solveRows(data_.data(), rowWeights_.data(), order_, rows_, right_, right_ + wholeLanes(columns), stride_);
}

void Tableau::moduli(Index first, Matrix& result) const {
    for (Index j = 0; j < result.cols(); ++j)
        for (Index i = 0; i < rows_; ++i) {
            const Complex entry = (*this)(i, first + j);
            result(i, j) = entry.real() * entry.real() + entry.imag() * entry.imag();
        }
    result = result.cwiseSqrt();
}

} // namespace tausmith
