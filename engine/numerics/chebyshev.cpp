#include "engine/numerics/chebyshev.h"

#include <cmath>

namespace tausmith {

Vector chebyshevPoints(int degree) {
    Vector points(degree + 1);
    for (int i = 0; i <= degree; ++i)
        points[i] = std::pow(std::sin(pi * i / (2 * degree)), 2);
    return points;
}

Interpolation::Interpolation(Vector nodes) : nodes_(std::move(nodes)), barycentric_(nodes_.size()) {
    // In logarithms, since the products leave the range of doubles from a few hundred nodes on.
    const Index count = nodes_.size();
    Vector logarithm = Vector::Zero(count);
    barycentric_.setOnes();
    for (Index i = 0; i < count; ++i) {
        for (Index j = 0; j < count; ++j) {
            int exponent = 0;
            if (j != i)
                barycentric_[i] = std::frexp(barycentric_[i] / (nodes_[i] - nodes_[j]), &exponent);
            logarithm[i] += exponent;
        }
    }
    const double largest = logarithm.maxCoeff();
    for (Index i = 0; i < count; ++i)
        barycentric_[i] = std::ldexp(barycentric_[i], static_cast<int>(logarithm[i] - largest));
}

Vector Interpolation::weightsAt(double x) const {
    Vector weights(nodes_.size());
    weightsAt(x, weights);
    return weights;
}

void Interpolation::weightsAt(double x, Eigen::Ref<Vector> weights) const {
    double sum = 0;
    for (Index i = 0; i < nodes_.size(); ++i) {
        if (std::abs(x - nodes_[i]) < roundoff * roundoff) {
            weights.setZero();
            weights[i] = 1;
            return;
        }
        weights[i] = barycentric_[i] / (x - nodes_[i]);
        sum += weights[i];
    }
    weights /= sum;
}

Matrix Interpolation::differentiation() const {
    const Index count = nodes_.size();
    Matrix D = Matrix::Zero(count, count);
    for (Index i = 0; i < count; ++i) {
        for (Index j = 0; j < count; ++j)
            if (j != i)
                D(i, j) = barycentric_[j] / barycentric_[i] / (nodes_[i] - nodes_[j]);
        D(i, i) = -D.row(i).sum(); // So that a constant has no slope, whatever the rounding.
    }
    return D;
}

} // namespace tausmith
