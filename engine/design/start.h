#pragma once

#include "engine/design/design.h"
#include "engine/design/norm_objective.h"

namespace tausmith {

/// Tuned values at which the loop was found stable.
struct Candidate {
    Vector values;
    double merit = infinity; ///< What the optimisers minimise.
    double norm = infinity;
};

/// Where a start begins.
struct Origin {
    Vector values;
    Vector scales;
    double frequency = 1;
};

/// One start of a design. It keeps its best points as it goes, so an exception that stops it loses nothing.
class Start {
public:
    /// Told the phase, the value and, once the loop is stable, the tuned values.
    using Report = std::function<void(DesignPhase, double, const Vector*)>;

    Start(const TuningSpace& space, double delayError, Random random, const std::stop_token& stop, Report report);

    /// Stabilises, and runs BFGS far enough to tell how good this start is.
    void explore(const Origin& origin);

    /// Runs BFGS on for about `budget` of Effort, or until it gains less than `progress` in some tens of steps.
    void descend(double budget, double progress);

    /// The local bundle and, where that shows no minimum, gradient sampling.
    void finish();

    /// Drops the last points, if a barrier had led them uphill.
    void rewindToBest();

    [[nodiscard]] Random& random() { return random_; }
    [[nodiscard]] Effort& effort() { return effort_; }
    [[nodiscard]] const Origin& origin() const { return origin_; }
    [[nodiscard]] const std::vector<Candidate>& trail() const { return trail_; } ///< Some earlier points; best last.
    [[nodiscard]] double merit() const { return trail_.empty() ? infinity : trail_.back().merit; }
    [[nodiscard]] double lowestAbscissa() const { return abscissa_; }
    [[nodiscard]] StopReason reason() const { return reason_; }
    [[nodiscard]] std::optional<double> optimality() const { return optimality_; }
    [[nodiscard]] const std::vector<Index>& runaways() const { return runaways_; }

    [[nodiscard]] bool isOnTheEdge() const { return onTheEdge_; }

private:
    [[nodiscard]] Vector unitsAt(const Vector& values) const;
    [[nodiscard]] bool widenDelayBox(Vector& values);
    [[nodiscard]] Sample resume();
    [[nodiscard]] StepObserver recorder(DesignPhase phase, double budget);
    void record(const Sample& sample);
    void followTheEdge(double budget);
    void findRunaways(const Sample& best);

    const TuningSpace& space_;
    double delayError_;
    Random random_;
    Effort effort_;
    Report report_;
    Origin origin_;
    std::optional<NormObjective> objective_;
    std::vector<Candidate> trail_;
    double abscissa_ = infinity;
    StopReason reason_ = StopReason::NoProgress;
    std::optional<double> optimality_;
    std::vector<Index> runaways_;
    bool onTheEdge_ = false;
};

} // namespace tausmith
