#include "engine/design/start.h"

#include "engine/design/stabilise.h"
#include "engine/design/stability_edge.h"
#include "engine/optimise/bfgs.h"
#include "engine/optimise/nearby_gradients.h"

#include <algorithm>

namespace tausmith {

Start::Start(const TuningSpace& space, double delayError, Random random, const std::stop_token& stop, Report report)
    : space_(space), delayError_(delayError), random_(random), effort_(stop), report_(std::move(report)) {}

Vector Start::unitsAt(const Vector& values) const {
    return values.cwiseAbs().cwiseMax(0.3 * origin_.scales);
}

void Start::record(const Sample& sample) {
    if (!std::isfinite(sample.value))
        return;
    // Earlier points are the fallback if the final proof rejects the last, as it may on the edge of stability.
    const std::size_t size = trail_.size();
    if (size >= 2 && trail_[size - 2].merit - trail_[size - 1].merit < 1e-4)
        trail_.pop_back();
    trail_.push_back({objective_->valuesOf(sample), sample.value, NormObjective::normOf(sample)});
}

StepObserver Start::recorder(DesignPhase phase, double budget) {
    return [this, phase, limit = effort_.spent() + budget](const Sample& step) {
        record(step);
        report_(phase, trail_.back().norm, &trail_.back().values);
        return effort_.spent() < limit;
    };
}

Sample Start::resume() {
    const Vector values = trail_.back().values;
    Sample sample = objective_->startAt(values, unitsAt(values));
    record(sample);
    return sample;
}

/// The worst norm grows without limit as a box of delays nears instability, so minimising it on almost the largest
/// stable box pushes the unstable delays away.
bool Start::widenDelayBox(Vector& values) {
    const auto isStableWithin = [&](double error) {
        return std::isfinite(
            NormObjective(space_, effort_, origin_.scales, error).startAt(values, unitsAt(values)).value);
    };
    double reached = 0;
    for (int round = 0; round < 20; ++round) {
        if (isStableWithin(delayError_))
            return true;
        const double before = reached;
        double beyond = delayError_;
        for (int halving = 0; halving < 5; ++halving) {
            const double error = (reached + beyond) / 2;
            (isStableWithin(error) ? reached : beyond) = error;
        }
        if (round > 0 && reached == before)
            break;
        NormObjective narrower(space_, effort_, origin_.scales, reached);
        values =
            narrower.valuesOf(minimiseByBfgs(narrower, narrower.startAt(values, unitsAt(values)), {.iterations = 12}));
        report_(DesignPhase::Stabilising, delayError_ - reached, nullptr);
    }
    return false;
}

void Start::explore(const Origin& origin) {
    origin_ = origin;
    objective_.emplace(space_, effort_, origin.scales, delayError_);
    Sample start = objective_->startAt(origin.values, unitsAt(origin.values));
    if (!std::isfinite(start.value)) {
        Stabilised stable = stabilise(space_, origin.values, origin.scales, origin.frequency, random_, effort_,
                                      [&](double value) { report_(DesignPhase::Stabilising, value, nullptr); });
        abscissa_ = stable.abscissa;
        if (!(abscissa_ < 0) || (delayError_ > 0 && !widenDelayBox(stable.values)))
            return;
        start = objective_->startAt(stable.values, unitsAt(stable.values));
    }
    if (std::isfinite(start.value))
        recorder(DesignPhase::Bfgs, 0)(start);
}

void Start::descend(double budget, double progress) {
    const double limit = effort_.spent() + budget;
    // BFGS stalls once its Hessian is too ill-conditioned; a fresh one, in fresh units, often goes on.
    while (!trail_.empty()) {
        Sample start = resume();
        const double before = start.value;
        const Sample end = minimiseByBfgs(*objective_, std::move(start), {.progress = progress},
                                          recorder(DesignPhase::Bfgs, limit - effort_.spent()));
        reason_ = effort_.spent() >= limit ? StopReason::IterationLimit : StopReason::NoProgress;
        if (effort_.spent() >= limit || !(before - end.value > 10 * progress))
            break;
    }
    if (trail_.empty() || onTheEdge_)
        return;
    const Vector& values = trail_.back().values;
    if (rootOnTheEdge(space_, values, unitsAt(values), origin_.frequency, effort_))
        followTheEdge(budget);
}

/// An interior-point method: a barrier holds the roots off the axis, and fades.
void Start::followTheEdge(double budget) {

    onTheEdge_ = true;
    for (const double weight : {1e-2, 1e-3, 1e-4, 1e-5, 1e-6}) {
        objective_->setBarrier(weight, 0.1 * origin_.frequency);
        (void)minimiseByBfgs(*objective_, resume(), {.progress = weight / 10}, recorder(DesignPhase::Bfgs, budget / 2));
    }
    rewindToBest();
}

void Start::rewindToBest() {
    const auto best = std::ranges::min_element(trail_, {}, &Candidate::norm);
    if (onTheEdge_ && best->norm < trail_.back().norm * (1 - 1e-4))
        trail_.erase(best + 1, trail_.end());
}

void Start::findRunaways(const Sample& best) {
    const Vector values = objective_->valuesOf(best);
    const Eigen::ArrayXd sizes = values.cwiseAbs().cwiseQuotient(origin_.scales);
    const auto costsNothing = [&](double threshold, double factor, double allowance) {
        const Vector grown = (sizes > threshold).select(factor * values, values);
        return grown != values && space_.clamped(grown) == grown &&
               NormObjective::normOf(objective_->startAt(grown, unitsAt(grown))) <=
                   trail_.back().norm * (1 + allowance);
    };
    // Either some values are already far above their scale and could double, or all could grow tenfold.
    double threshold = std::max(300.0, sizes.maxCoeff() / 100);
    if (!costsNothing(threshold, 2, 1e-3)) {
        threshold = 0.1;
        if (!costsNothing(threshold, 10, 1e-6))
            return;
    }
    for (Index i = 0; i < values.size(); ++i)
        if (sizes[i] > threshold)
            runaways_.push_back(i);
    reason_ = StopReason::RunawayGains;
}

void Start::finish() {
    constexpr double budget = 5e5;
    const NearbyOptions options;
    NearbyResult result;
    for (int round = 0; round < 4 && !trail_.empty(); ++round) {
        Sample start = resume();
        if (!std::isfinite(start.value))
            return;
        report_(DesignPhase::Bundle, trail_.back().norm, &trail_.back().values);
        result = minimiseByBundle(*objective_, std::move(start), options, recorder(DesignPhase::Bundle, budget));
        if (result.optimality > options.tolerance) {
            NearbyResult sampled = minimiseByGradientSampling(*objective_, result.best, {.steps = 10}, random_,
                                                              recorder(DesignPhase::GradientSampling, budget));
            if (sampled.best.value < result.best.value)
                result = minimiseByBundle(*objective_, std::move(sampled.best), {.steps = 0});
        }
        if (objective_->certify(result.best))
            break;
        descend(budget, 1e-8);
        result.optimality = infinity;
    }
    if (!std::isfinite(result.optimality))
        return;
    optimality_ = result.optimality;
    if (result.optimality <= options.tolerance)
        reason_ = StopReason::Optimal;
    findRunaways(result.best);
}

} // namespace tausmith
