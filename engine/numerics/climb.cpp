#include "engine/numerics/climb.h"

#include <algorithm>

namespace tausmith {

double climb(const Landscape& landscape, Vector& x, const ClimbLimits& limits) {
    const Index n = x.size();
    Vector gradient(n);
    double value = landscape(x, gradient);
    // Directions, moves and the inverse Hessian are in units of limits.step.
    Matrix inverse;
    Vector movable = Vector::Ones(n);
    Vector slope(n);
    Vector direction(n);
    Vector trial(n);
    Vector trialGradient(n);
    Vector move(n);
    Vector change(n);
    double reach = 1;
    bool curved = false;
    for (Index iteration = 0; iteration < 60 + 10 * n && std::isfinite(value); ++iteration) {
        for (Index i = 0; i < n; ++i) {
            const bool held = gradient[i] > 0 ? x[i] >= limits.upper[i] : gradient[i] < 0 && x[i] <= limits.lower[i];
            curved = curved && held == (movable[i] == 0);
            movable[i] = held ? 0 : 1;
        }
        slope = gradient.cwiseProduct(limits.step).cwiseProduct(movable);
        if (!(slope.norm() > roundoff * value))
            break;
        if (curved)
            direction.noalias() = inverse.lazyProduct(slope);
        else
            direction = slope * (reach / slope.norm());
        direction *= std::min(1.0, reach / direction.norm());

        double rise = slope.dot(direction);
        double reached = -infinity;
        while (rise > 4 * roundoff * value) {
            trial = (x + direction.cwiseProduct(limits.step)).cwiseMax(limits.lower).cwiseMin(limits.upper);
            reached = landscape(trial, trialGradient);
            if (reached > value)
                break;
            const double fraction = std::clamp(rise / (2 * (rise + value - reached)), 0.05, 0.5); // A parabola's top.
            direction *= fraction;
            rise *= fraction;
        }
        if (!(reached > value))
            break;

        move = (trial - x).cwiseQuotient(limits.step.cwiseMax(std::numeric_limits<double>::min()));
        change = slope - trialGradient.cwiseProduct(limits.step).cwiseProduct(movable);
        const double curvature = move.dot(change);
        if (curvature > 0) {
            if (!curved)
                inverse = movable.asDiagonal() * (curvature / change.squaredNorm());
            direction.noalias() = inverse.lazyProduct(change) / curvature;
            direction -= move * ((1 + change.dot(direction)) / (2 * curvature));
            inverse -= move.lazyProduct(direction.transpose()) + direction.lazyProduct(move.transpose());
        }
        curved = curvature > 0;
        reach = std::max(3 * move.norm(), reach / 2);
        x.swap(trial);
        gradient.swap(trialGradient);
        value = reached;
    }
    return value;
}

} // namespace tausmith
