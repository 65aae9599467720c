#include "engine/expression/functions.h"

#include <cmath>

namespace tausmith {
namespace {

RealGrid identityLike(const RealGrid& matrix, std::size_t at) {
    if (matrix.rows != matrix.columns)
        throw ExpressionError(
            "This needs a square matrix, not a " + matrix.size() + " one. Write ./ or .^ to work entry by entry.", at);
    RealGrid identity(matrix.rows, matrix.rows);
    for (int i = 0; i < matrix.rows; ++i)
        identity(i, i) = 1;
    return identity;
}

} // namespace

RealGrid entrywise(Operation operation, const RealGrid& a, const RealGrid& b, std::size_t at) {
    return broadcast(a, b, at, [=](const Real& x, const Real& y) {
        if (operation == Operation::Divide && y.is(0))
            throw ExpressionError("This divides by zero.", at);
        if (operation == Operation::Divide)
            return x / y;
        return operation == Operation::Multiply ? x * y : operate(operation, x, y);
    });
}

RealGrid multiplied(const RealGrid& a, const RealGrid& b, std::size_t at, WorkBudget& budget) {
    if (a.isScalar() || b.isScalar())
        return entrywise(Operation::Multiply, a, b, at);
    return matrixProduct(a, b, at, budget, [](Real& sum, const Real& x, const Real& y) { sum = sum + x * y; });
}

RealGrid inverted(const RealGrid& matrix, std::size_t at, WorkBudget& budget) {
    RealGrid result = identityLike(matrix, at);
    RealGrid left = matrix;
    const int n = matrix.rows;
    budget.spend(2 * std::pow(n, 3), at);
    for (int k = 0; k < n; ++k) {
        int best = k;
        for (int i = k; i < n; ++i)
            if (std::abs(left(i, k).value) > std::abs(left(best, k).value) || left(best, k).is(0))
                best = i;
        const Real pivot = left(best, k);
        if (pivot.is(0))
            throw ExpressionError("This matrix is singular, so it has no inverse.", at);
        for (RealGrid* half : {&left, &result})
            for (int j = 0; j < n; ++j) {
                std::swap((*half)(k, j), (*half)(best, j));
                (*half)(k, j) = (*half)(k, j) / pivot;
            }
        for (int i = 0; i < n; ++i) {
            const Real factor = -left(i, k);
            if (i == k || factor.is(0))
                continue;
            for (RealGrid* half : {&left, &result})
                for (int j = 0; j < n; ++j)
                    (*half)(i, j) = cleanSum((*half)(i, j), factor * (*half)(k, j));
        }
    }
    return result;
}

RealGrid raised(const RealGrid& matrix, int exponent, std::size_t at, WorkBudget& budget) {
    RealGrid result = identityLike(matrix, at);
    RealGrid square = exponent < 0 ? inverted(matrix, at, budget) : matrix;
    for (int left = std::abs(exponent); left > 0; left /= 2) {
        if (left % 2 == 1)
            result = multiplied(result, square, at, budget);
        if (left > 1)
            square = multiplied(square, square, at, budget);
    }
    return result;
}

} // namespace tausmith
