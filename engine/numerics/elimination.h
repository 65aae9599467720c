#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <vector>

namespace tausmith {

[[nodiscard]] inline double magnitude(double value) {
    return std::abs(value);
}

/// Gaussian elimination with rook pivoting that finds a matrix's rank whatever the scale of its rows and columns:
/// an entry counts as zero once it is at most `tolerance` times the terms that were summed to make it.
/// T needs + - * /, and magnitude().
template <class T>
class Elimination {
public:
    /// `entries` go row after row. Gives up, with a rank of `rankLimit` + 1, as soon as the rank is known to be larger.
    Elimination(int rows, int columns, std::vector<T> entries, double tolerance,
                int rankLimit = std::numeric_limits<int>::max())
        : columns_(columns), entries_(std::move(entries)), rowOrder_(rows), columnOrder_(columns), rowScale_(rows),
          columnScale_(columns), summed_(entries_.size()) {
        std::iota(rowOrder_.begin(), rowOrder_.end(), 0);
        std::iota(columnOrder_.begin(), columnOrder_.end(), 0);
        measure();
        for (int start = 0; start < columns && rank_ < rows && rank_ <= rankLimit;) {
            if (!choosePivot(start)) {
                ++start;
                continue;
            }
            eliminate(tolerance);
            start = std::max(start, ++rank_);
        }
    }

    [[nodiscard]] int rank() const { return rank_; }
    /// The first rank() rows in this order are a basis of them all.
    [[nodiscard]] int row(int position) const { return rowOrder_[position]; }
    [[nodiscard]] int column(int position) const { return columnOrder_[position]; }
    /// By positions: L below the diagonal (its own diagonal is ones), and U on and above it.
    [[nodiscard]] const T& factor(int i, int j) const { return entries_[index(i, j)]; }

    /// The weights of the basis rows that make up the row at a position from rank() on.
    [[nodiscard]] std::vector<T> combination(int position) const {
        std::vector<T> weights(rank_);
        for (int k = rank_; k-- > 0;) {
            T weight = factor(position, k);
            double summed = magnitude(weight);
            for (int j = k + 1; j < rank_; ++j) {
                const T term = weights[j] * factor(j, k);
                weight = weight - term;
                summed += magnitude(term);
            }
            weights[k] = magnitude(weight) <= 16 * std::numeric_limits<double>::epsilon() * summed ? T() : weight;
        }
        return weights;
    }

private:
    [[nodiscard]] int rows() const { return static_cast<int>(rowOrder_.size()); }
    [[nodiscard]] std::size_t index(int i, int j) const {
        return static_cast<std::size_t>(rowOrder_[i]) * columns_ + columnOrder_[j];
    }
    [[nodiscard]] double merit(int i, int j) const {
        const double size = magnitude(factor(i, j));
        return size == 0 ? 0 : size / rowScale_[rowOrder_[i]] / columnScale_[columnOrder_[j]];
    }

    void measure() {
        for (int i = 0; i < rows(); ++i) {
            for (int j = 0; j < columns_; ++j) {
                summed_[index(i, j)] = magnitude(factor(i, j));
                rowScale_[i] = std::max(rowScale_[i], summed_[index(i, j)]);
            }
            for (int j = 0; j < columns_ && rowScale_[i] > 0; ++j)
                columnScale_[j] = std::max(columnScale_[j], summed_[index(i, j)] / rowScale_[i]);
        }
    }

    /// Moves from column `start` to an entry that leads both its row and its column. False if the column is zero.
    bool choosePivot(int start) {
        int row = rank_;
        int column = start;
        for (bool moved = true; moved;) {
            for (int i = rank_; i < rows(); ++i)
                if (merit(i, column) > merit(row, column))
                    row = i;
            if (!(merit(row, column) > 0))
                return false;
            moved = false;
            for (int j = start; j < columns_; ++j)
                if (merit(row, j) > merit(row, column)) {
                    column = j;
                    moved = true;
                }
        }
        // The columns from rank_ up to start are zero; keep them together.
        std::swap(columnOrder_[start], columnOrder_[column]);
        std::swap(columnOrder_[rank_], columnOrder_[start]);
        std::swap(rowOrder_[rank_], rowOrder_[row]);
        return true;
    }

    void eliminate(double tolerance) {
        for (int i = rank_ + 1; i < rows(); ++i) {
            if (magnitude(factor(i, rank_)) == 0)
                continue;
            const T multiplier = entries_[index(i, rank_)] = factor(i, rank_) / factor(rank_, rank_);
            for (int j = rank_ + 1; j < columns_; ++j) {
                const T term = multiplier * factor(rank_, j);
                const std::size_t at = index(i, j);
                summed_[at] += magnitude(term);
                entries_[at] = entries_[at] - term;
                if (magnitude(entries_[at]) <= tolerance * summed_[at])
                    entries_[at] = T();
            }
        }
    }

    int columns_;
    int rank_ = 0;
    std::vector<T> entries_;
    std::vector<int> rowOrder_, columnOrder_;
    std::vector<double> rowScale_, columnScale_, summed_;
};

} // namespace tausmith
