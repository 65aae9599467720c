#pragma once

#include "engine/design/start.h"

#include <deque>
#include <mutex>

namespace tausmith {

/// Runs a design's starts on all cores, in waves. What a start does depends only on the seed and on earlier waves, and
/// its budgets count work rather than time, so the threads cannot change the result.
class Search {
public:
    Search(const TuningSpace& space, const DesignOptions& options, const DesignObserver& observer,
           const std::stop_token& stop);

    /// Throws Cancelled after a stop; the starts then keep what they had found.
    void run();

    /// The starts, best first.
    [[nodiscard]] std::vector<Start*> ranking();

    void announceProof();

private:
    void report(int start, DesignPhase phase, double value, const Vector* values);
    void inParallel(const std::vector<Start*>& starts, const std::function<void(Start&)>& work) const;

    const TuningSpace& space_;
    const DesignOptions& options_;
    const DesignObserver& observer_;
    std::stop_token stop_;
    std::deque<Start> starts_;
    std::mutex reporting_;
    std::vector<int> iterations_;
    std::optional<double> bestNorm_;
    int bestStart_ = 0;
};

} // namespace tausmith
