#pragma once

#include "engine/design/loop_objective.h"

namespace tausmith {

/// log gamma.
class RadiusObjective final : public LoopObjective {
public:
    using LoopObjective::LoopObjective;

private:
    double measure(const TunedLoop& tuned, double ceiling, bool estimating, Vector& gradient) override;
};

/// The largest real part of a root, in units of `frequency`; infinite unless gamma is below 1.
class AbscissaObjective final : public LoopObjective {
public:
    AbscissaObjective(const TuningSpace& space, Effort& effort, double frequency)
        : LoopObjective(space, effort), frequency_(frequency) {}

private:
    double measure(const TunedLoop& tuned, double ceiling, bool estimating, Vector& gradient) override;

    double frequency_;
};

struct Stabilised {
    Vector values;
    double abscissa = infinity; ///< Negative on success; infinite if gamma stayed at 1 or more.
};

/// Lowers gamma below 1, and then the spectral abscissa below 0. `report` is told each new gamma or abscissa.
[[nodiscard]] Stabilised stabilise(const TuningSpace& space, Vector values, const Vector& scales, double frequency,
                                   Random& random, Effort& effort, const std::function<void(double)>& report);

} // namespace tausmith
