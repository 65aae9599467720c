#include "engine/optimise/nearby_gradients.h"

#include "engine/optimise/hull.h"
#include "engine/optimise/line_search.h"

namespace tausmith {
namespace {

std::optional<Sample> descendAgainst(const Vector& shortest, double radius, Objective& objective, const Sample& from) {
    return expandingStep(objective, from, -radius * shortest.normalized(), 0.01 * radius * shortest.norm());
}

} // namespace

NearbyResult minimiseByBundle(Objective& objective, Sample start, const NearbyOptions& options,
                              const StepObserver& observer) {
    NearbyResult result{.best = std::move(start)};
    const std::size_t mostGradients = 20 + 4 * static_cast<std::size_t>(result.best.x.size());
    std::vector<Vector> bundle{result.best.gradient};
    for (int steps = 0;;) {
        const Vector shortest = shortestInHull(bundle);
        result.optimality = shortest.norm();
        if (result.optimality <= options.tolerance || bundle.size() == mostGradients)
            break;
        if (steps < options.steps) {
            if (auto lower = descendAgainst(shortest, options.radius, objective, result.best)) {
                result.best = std::move(*lower);
                bundle.assign(1, result.best.gradient);
                steps = !observer || observer(result.best) ? steps + 1 : options.steps;
                continue;
            }
        }
        const Sample blocking = objective.estimate(result.best.x - options.radius * shortest.normalized(), infinity);
        if (!std::isfinite(blocking.value))
            break;
        bundle.push_back(blocking.gradient);
    }
    return result;
}

NearbyResult minimiseByGradientSampling(Objective& objective, Sample start, const NearbyOptions& options,
                                        Random& random, const StepObserver& observer) {
    NearbyResult result{.best = std::move(start)};
    const Index n = result.best.x.size();
    for (const double radius : {100 * options.radius, 10 * options.radius, options.radius}) {
        for (int step = 0; step <= options.steps; ++step) {
            std::vector<Vector> gradients{result.best.gradient};
            for (Index i = 0; i < 2 * n + 4; ++i) {
                const double distance = radius * std::pow(random.uniform(), 1 / static_cast<double>(n));
                Sample near = objective.estimate(result.best.x + distance * random.normals(n).normalized(), infinity);
                if (std::isfinite(near.value))
                    gradients.push_back(std::move(near.gradient));
            }
            const Vector shortest = shortestInHull(gradients);
            result.optimality = shortest.norm();
            if (result.optimality <= options.tolerance || step == options.steps)
                break;
            std::optional<Sample> lower;
            for (int cuts = 0; cuts < 4 && !lower; ++cuts)
                lower = descendAgainst(shortest, std::ldexp(radius, -2 * cuts), objective, result.best);
            if (!lower)
                break;
            result.best = std::move(*lower);
            if (observer && !observer(result.best))
                return {.best = std::move(result.best)};
        }
    }
    return result;
}

} // namespace tausmith
