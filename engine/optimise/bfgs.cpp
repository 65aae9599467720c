#include "engine/optimise/bfgs.h"

#include "engine/optimise/line_search.h"

#include <vector>

namespace tausmith {

Sample minimiseByBfgs(Objective& objective, Sample start, const BfgsOptions& options, const StepObserver& observer) {
    Sample current = std::move(start);
    if (!std::isfinite(current.value))
        return current;
    const Index n = current.x.size();
    const auto window = static_cast<std::size_t>(10 + 2 * n);
    // The inverse Hessian is root root^T, which rounding cannot make indefinite however ill-conditioned it grows.
    Matrix root = Matrix::Identity(n, n) * std::sqrt(0.2 / current.gradient.norm());
    std::vector<double> history{current.value};
    for (int iteration = 0; iteration < options.iterations && current.value >= options.target; ++iteration) {
        const Vector reduced = -root.transpose().lazyProduct(current.gradient);
        const Vector direction = root.lazyProduct(reduced);
        if (!direction.allFinite())
            break;
        auto next = weakWolfeStep(objective, current, direction, options.target);
        if (!next) {
            // An objective that learns as it goes may now know this point to be higher.
            Sample again = objective.at(current.x, infinity);
            if (!(again.value > current.value + 1e-11 && std::isfinite(again.value)))
                break;
            current = std::move(again);
            history.assign(1, current.value);
            continue;
        }
        const Vector move = next->x - current.x;
        const Vector change = next->gradient - current.gradient;
        if (const double curvature = move.dot(change); curvature > 0) {
            const Vector along =
                reduced.normalized() / std::sqrt(curvature) - root.transpose().lazyProduct(change) / curvature;
            root += move.lazyProduct(along.transpose());
        }
        current = std::move(*next);
        history.push_back(current.value);
        if (observer && !observer(current))
            break;
        if (history.size() > window && history[history.size() - 1 - window] - current.value < options.progress)
            break;
    }
    return current;
}

} // namespace tausmith
