#include "tests/benchmarks/comparison.h"

#include "engine/numerics/matrix.h"

#include <fmt/format.h>

#include <chrono>

namespace tausmith::bench {

double secondsOf(const std::function<void()>& work) {
    const auto began = std::chrono::steady_clock::now();
    work();
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - began).count();
}

double compare(benchmark::State& state, const std::function<double()>& ours, const std::function<double()>& peer,
               double tolerance) {
    double ourTime = infinity;
    double peerTime = infinity;
    double ourValue = 0;
    double peerValue = 0;
    for ([[maybe_unused]] auto iteration : state) {
        double total = 0;
        for (int turn = 0; turn < 25 && (total < 2 || (turn < 3 && total < 20)); ++turn) {
            const double first = secondsOf([&] { ourValue = ours(); });
            const double second = secondsOf([&] { peerValue = peer(); });
            ourTime = std::min(ourTime, first);
            peerTime = std::min(peerTime, second);
            total += first + second;
        }
        state.SetIterationTime(ourTime);
    }
    state.counters["peer_ms"] = 1e3 * peerTime;
    state.counters["ratio"] = peerTime / ourTime;
    if (!(std::abs(ourValue - peerValue) <= tolerance * std::abs(ourValue)))
        state.SkipWithError(fmt::format("The answers differ: {} and the peer's {}", ourValue, peerValue).c_str());
    return peerTime / ourTime;
}

} // namespace tausmith::bench
