#include "engine/optimise/line_search.h"

namespace tausmith {

std::optional<Sample> weakWolfeStep(Objective& objective, const Sample& from, const Vector& direction, double target) {
    constexpr double decrease = 1e-4;
    constexpr double flattening = 0.7;
    const double slope = from.gradient.dot(direction);
    std::optional<Sample> accepted;
    double low = 0;
    double high = infinity;
    double length = 1;
    for (int tries = 0, triesSinceAccepted = 0; tries < 50 && triesSinceAccepted < 12; ++tries) {
        if (!(-slope * length > 1e-15 * std::abs(from.value)))
            break;
        const double ceiling = from.value + decrease * length * slope;
        Sample trial = objective.at(from.x + length * direction, ceiling);
        if (trial.value <= ceiling && trial.value < from.value) {
            if (trial.value < target || trial.gradient.dot(direction) >= flattening * slope)
                return trial;
            accepted = std::move(trial);
            low = length;
        } else {
            high = length;
        }
        triesSinceAccepted += accepted ? 1 : 0;
        if (std::isinf(high))
            length *= 2.5;
        else
            length = low == 0 && tries > 1 ? high / 4 : (low + high) / 2;
    }
    return accepted;
}

std::optional<Sample> expandingStep(Objective& objective, const Sample& from, const Vector& direction,
                                    double leastDecrease) {
    std::optional<Sample> lowest;
    double ceiling = from.value - leastDecrease;
    for (int doublings = 0; doublings < 30; ++doublings) {
        Sample trial = objective.at(from.x + std::ldexp(1.0, doublings) * direction, ceiling);
        if (!(trial.value < ceiling))
            break;
        ceiling = trial.value;
        lowest = std::move(trial);
    }
    return lowest;
}

} // namespace tausmith
