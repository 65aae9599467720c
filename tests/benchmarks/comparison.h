#pragma once

#include <benchmark/benchmark.h>

#include <filesystem>
#include <functional>

namespace tausmith::bench {

/// Runs two ways to one number in turns, and checks that they agree to `tolerance`. Reports the shortest time of each
/// and `ratio`, how many times as fast ours is, which it also returns.
double compare(benchmark::State& state, const std::function<double()>& ours, const std::function<double()>& peer,
               double tolerance);

[[nodiscard]] double secondsOf(const std::function<void()>& work);

/// For a benchmark that calls compare(), which repeats by itself.
inline void once(benchmark::internal::Benchmark* registered) {
    registered->Iterations(1)->UseManualTime()->Unit(benchmark::kMillisecond);
}

/// Adds the benchmarks that suit each project in a folder.
void registerProjects(const std::filesystem::path& folder);

} // namespace tausmith::bench
