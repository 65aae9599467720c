#include "engine/expansion/majorant.h"

namespace tausmith {

Majorant::Majorant(Index unknowns, Index outputs, Index inputs)
    : signals(Matrix::Zero(unknowns + inputs, inputs)), response(unknowns + outputs, unknowns + inputs),
      unknowns_(unknowns), system_(unknowns + inputs, unknowns), remainder_{.gain = Matrix(outputs, inputs)} {
    signals.bottomRows(inputs).setIdentity();
}

const Remainder& Majorant::irregular() {
    remainder_.regular = false;
    return remainder_;
}

const Remainder& Majorant::sum(bool withNonlinear) {
    const Index n = unknowns_;
    const Index width = system_.rows();
    const Index outputs = response.rows() - n;
    auto change = system_.bottomRows(width - n);
    system_.topRows(n) = -response.topLeftCorner(n, n).transpose();
    system_.diagonal().array() += 1;
    change = response.topRows(n).lazyProduct(signals).transpose();

    // The spectral radius of S is below 1 exactly when elimination without exchanges meets only positive pivots.
    constexpr double smallestPivot = 1e-9;
    double determinant = 1;
    for (Index j = 0; j < n; ++j) {
        const double pivot = system_(j, j);
        if (!(pivot > smallestPivot))
            return irregular();
        determinant *= pivot;
        auto row = system_.col(j).tail(width - j - 1);
        row *= 1 / pivot;
        for (Index i = j + 1; i < n; ++i)
            if (const double factor = system_(j, i); factor != 0)
                system_.col(i).tail(width - j - 1) -= factor * row;
    }
    for (Index k = n; k < width; ++k)
        for (Index i = n - 2; i >= 0; --i)
            for (Index j = i + 1; j < n; ++j)
                system_(k, i) -= system_(j, i) * system_(k, j);

    remainder_.phase = std::max(0.0, -std::log(determinant) - response.topLeftCorner(n, n).trace());
    remainder_.gain = response.bottomLeftCorner(outputs, n).lazyProduct(change.transpose());
    if (withNonlinear) {
        remainder_.phase += nonlinear.topLeftCorner(n, n).trace();
        remainder_.gain += nonlinear.bottomRows(outputs).lazyProduct(signals);
    }
    remainder_.regular = std::isfinite(remainder_.gain.sum()) && !std::isnan(remainder_.phase);
    return remainder_;
}

} // namespace tausmith
