#include "engine/analysis/frequency_response.h"

#include "engine/expansion/prepared_loop.h"

namespace tausmith {
namespace {

/// Marks all that the marked nodes lead to, where links(i, j) is not zero for a link from j to i.
template <class Links>
void spreadMarks(const Links& links, std::vector<bool>& marked) {
    std::vector<Index> pending;
    for (Index j = 0; j < links.cols(); ++j)
        if (marked[j])
            pending.push_back(j);
    while (!pending.empty()) {
        const Index j = pending.back();
        pending.pop_back();
        for (Index i = 0; i < links.rows(); ++i) {
            if (links(i, j) != 0 && !marked[i]) {
                marked[i] = true;
                pending.push_back(i);
            }
        }
    }
}

} // namespace

FrequencyResponse::FrequencyResponse(const LoopForm& loop)
    : delays_(loop.delays), expansion_(PreparedLoop(loop).expansion()) {}

FrequencyResponse::~FrequencyResponse() = default;

const ComplexMatrix& FrequencyResponse::at(Complex s) {
    thread_local ComplexVector factors;
    setDelayFactors(s, delays_, factors);
    return at(s, factors);
}

const ComplexMatrix& FrequencyResponse::at(Complex s, const ComplexVector& factors) {
    expansion_->expandAt(s, factors, Expansion::Depth::Value);
    return expansion_->value();
}

LoopForm asymptoticPart(const LoopForm& loop) {
    const Index r = loop.channels();
    std::vector<bool> driven(r);
    std::vector<bool> seen(r);
    for (Index c = 0; c < r; ++c) {
        driven[c] = (loop.Ddw.row(c).array() != 0).any();
        seen[c] = (loop.Dzd.col(c).array() != 0).any();
    }
    spreadMarks(loop.Ddd, driven);
    spreadMarks(loop.Ddd.transpose(), seen);
    std::vector<Index> channels;
    for (Index c = 0; c < r; ++c)
        if (driven[c] && seen[c])
            channels.push_back(c);
    return subLoop(loop, {}, channels, true);
}

} // namespace tausmith
