#pragma once

#include "engine/numerics/matrix.h"

#include <cstdint>
#include <random>

namespace tausmith {

/// Seeded numbers. The standard's distributions differ between libraries, so a seed would not carry over with them.
class Random {
public:
    explicit Random(std::uint64_t seed, std::uint64_t stream = 0) : engine_(seed + stream * 0x9e3779b97f4a7c15U) {}

    double uniform(double low = 0, double high = 1) {
        return low + (high - low) * static_cast<double>(engine_() >> 11U) * 0x1p-53;
    }
    double normal() {
        const double radius = std::sqrt(-2 * std::log(1 - uniform()));
        return radius * std::cos(uniform(0, 2 * pi));
    }
    Vector normals(Index count) {
        Vector values(count);
        for (double& value : values)
            value = normal();
        return values;
    }
    Index below(Index count) { return static_cast<Index>(engine_() % static_cast<std::uint64_t>(count)); }

private:
    std::mt19937_64 engine_;
};

} // namespace tausmith
