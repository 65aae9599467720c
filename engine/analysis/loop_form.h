#pragma once

#include "engine/compile/ddae.h"
#include "engine/numerics/matrix.h"

#include <memory>
#include <vector>

namespace tausmith {

/// A delay-free system closed through delay channels v(t) = q(t - tau):
///   x' = A x  + Bw w  + Bd v
///   z  = Cz x + Dzw w + Dzd v
///   q  = Cd x + Ddw w + Ddd v
/// An entry that the diagram's structure makes zero is exactly zero.
struct LoopForm {
    Matrix A, Bw, Bd;
    Matrix Cz, Dzw, Dzd;
    Matrix Cd, Ddw, Ddd;
    std::vector<double> delays;    ///< As in the Ddae. A delay of zero has no channel.
    std::vector<int> channelDelay; ///< For each channel, its index in `delays`; ascending.
    std::shared_ptr<const DdaeNames> names;

    [[nodiscard]] Index states() const { return A.rows(); }
    [[nodiscard]] Index channels() const { return Ddd.rows(); }
    [[nodiscard]] Index inputs() const { return Dzw.cols(); }
    [[nodiscard]] Index outputs() const { return Dzw.rows(); }
    [[nodiscard]] double delayOf(Index channel) const { return delays[channelDelay[channel]]; }
};

/// Eliminates the algebraic variables, and balances the states and channels by powers of two.
/// Throws InputError, naming the blocks in order, where the algebraic equations have no unique causal solution.
[[nodiscard]] LoopForm loopForm(const Ddae& ddae);

} // namespace tausmith
