#pragma once

#include "engine/numerics/matrix.h"

namespace tausmith {

/// The degree + 1 extremal Chebyshev points, ascending from 0 to 1.
[[nodiscard]] Vector chebyshevPoints(int degree);

/// Polynomial interpolation in barycentric form, on distinct nodes that spread over about [0, 1].
class Interpolation {
public:
    explicit Interpolation(Vector nodes);

    [[nodiscard]] const Vector& nodes() const { return nodes_; }

    /// The weights that turn values at the nodes into the value at x.
    [[nodiscard]] Vector weightsAt(double x) const;
    void weightsAt(double x, Eigen::Ref<Vector> weights) const;

    /// Turns values at the nodes into derivatives there.
    [[nodiscard]] Matrix differentiation() const;

private:
    Vector nodes_;
    Vector barycentric_;
};

} // namespace tausmith
