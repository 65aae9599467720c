#pragma once

#include "engine/numerics/matrix.h"

// Short vectors for the innermost loops. The instruction set is picked at run time, so that packages stay portable.
#if defined(__x86_64__) && defined(__linux__) && !defined(__clang__)
#define TAUSMITH_WIDE_VECTORS __attribute__((target_clones("arch=x86-64-v3", "default")))
#else
#define TAUSMITH_WIDE_VECTORS
#endif

namespace tausmith {

inline constexpr Index laneCount = 4;

typedef double Lanes // NOLINT(modernize-use-using): an alias would drop the attributes
    __attribute__((vector_size(laneCount * sizeof(double)), aligned(sizeof(double)), may_alias));

/// `count`, rounded up to fill its lanes.
[[nodiscard]] inline Index wholeLanes(Index count) {
    return (count + laneCount - 1) / laneCount * laneCount;
}

[[gnu::always_inline]] inline Lanes& lanesAt(double* first) {
    return *reinterpret_cast<Lanes*>(first);
}

[[gnu::always_inline]] inline const Lanes& lanesAt(const double* first) {
    return *reinterpret_cast<const Lanes*>(first);
}

/// target += factor * source, over a whole number of lanes.
[[gnu::always_inline]] inline void addMultiple(double* target, double factor, const double* source, Index count) {
    for (Index i = 0; i < count; i += laneCount)
        lanesAt(target + i) += factor * lanesAt(source + i);
}

} // namespace tausmith
