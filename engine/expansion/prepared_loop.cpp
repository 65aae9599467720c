#include "engine/expansion/prepared_loop.h"

#include "engine/expansion/dense_expansion.h"
#include "engine/expansion/modal_expansion.h"

namespace tausmith {

PreparedLoop::PreparedLoop(const LoopForm& loop, Route route) : loop_(&loop) {
    constexpr Index fewestStates = 14;
    const bool cheaper = loop.states() >= fewestStates && 3 * loop.channels() <= loop.states();
    if (route == Route::Modal || (route == Route::Cheapest && cheaper))
        modes_ = modalForm(loop);
}

std::unique_ptr<Expansion> PreparedLoop::expansion() const {
    if (modes_)
        return std::make_unique<ModalExpansion>(modes_);
    return std::make_unique<DenseExpansion>(*loop_);
}

std::optional<PreparedLoop> PreparedLoop::otherRoute() const {
    if (loop_->states() < 2)
        return std::nullopt;
    PreparedLoop other(*loop_, isModal() ? Route::Dense : Route::Modal);
    return other.isModal() != isModal() ? std::optional(std::move(other)) : std::nullopt;
}

Matrix systemMatrix(const LoopForm& loop) {
    const Index inner = loop.states() + loop.channels();
    Matrix system(inner + loop.outputs(), inner + loop.inputs());
    system << loop.A, loop.Bd, loop.Bw, loop.Cd, loop.Ddd, loop.Ddw, loop.Cz, loop.Dzd, loop.Dzw;
    return system;
}

double frequencyScale(const LoopForm& loop) {
    if (loop.states() > 0) {
        const Vector throughChannels = loop.Bd.cwiseAbs().lazyProduct(Vector(loop.Cd.cwiseAbs().rowwise().sum()));
        if (const double rate = (loop.A.cwiseAbs().rowwise().sum() + throughChannels).maxCoeff(); rate > 0)
            return rate;
    }
    return loop.channels() > 0 ? 1 / longestDelay(loop) : 1;
}

double longestDelay(const LoopForm& loop) {
    double longest = 0;
    for (Index c = 0; c < loop.channels(); ++c)
        longest = std::max(longest, loop.delayOf(c));
    return longest;
}

LoopForm subLoop(const LoopForm& loop, const std::vector<Index>& states, const std::vector<Index>& channels,
                 bool withPorts) {
    const auto inputs = Eigen::seqN(0, withPorts ? loop.inputs() : 0);
    const auto outputs = Eigen::seqN(0, withPorts ? loop.outputs() : 0);
    LoopForm part{.A = loop.A(states, states),
                  .Bw = loop.Bw(states, inputs),
                  .Bd = loop.Bd(states, channels),
                  .Cz = loop.Cz(outputs, states),
                  .Dzw = loop.Dzw(outputs, inputs),
                  .Dzd = loop.Dzd(outputs, channels),
                  .Cd = loop.Cd(channels, states),
                  .Ddw = loop.Ddw(channels, inputs),
                  .Ddd = loop.Ddd(channels, channels),
                  .delays = loop.delays,
                  .names = loop.names};
    for (const Index c : channels)
        part.channelDelay.push_back(loop.channelDelay[c]);
    return part;
}

} // namespace tausmith
