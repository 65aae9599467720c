#pragma once

#include "engine/design/start.h"

namespace tausmith {

/// Chooses where starts begin.
class Origins {
public:
    Origins(const TuningSpace& space, Effort& effort);

    /// The user's values, with zeros nudged where they are a saddle or unstable.
    [[nodiscard]] Origin given(Start& start) const;

    /// The most promising of `draws` random points, each scaled to one of the loop's frequencies.
    /// A bold one has loop gains far above 1, where some optima lie that descent from small gains never reaches.
    [[nodiscard]] Origin fresh(Start& start, int draws, bool bold) const;

    /// A random leap from another start's best point.
    [[nodiscard]] Origin beside(const Start& leader, Start& start) const;

private:
    [[nodiscard]] Origin drawn(Random& random, bool bold) const;

    const TuningSpace& space_;
    std::vector<double> frequencies_;
    double typicalFrequency_;
};

} // namespace tausmith
