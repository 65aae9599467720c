#include "engine/delays/loop_gain.h"

#include "engine/numerics/lapack.h"

#include <algorithm>
#include <utility>

namespace tausmith {

namespace {

/// The nodes that a path of at least one link leads to, where links(i, j) leads from j to i.
std::vector<bool> reachedFrom(const Matrix& links, Index start) {
    std::vector<bool> reached(links.rows());
    for (std::vector<Index> open{start}; !open.empty();) {
        const Index from = open.back();
        open.pop_back();
        for (Index to = 0; to < links.rows(); ++to) {
            if (links(to, from) != 0 && !reached[to]) {
                reached[to] = true;
                open.push_back(to);
            }
        }
    }
    return reached;
}

LoopForm partOf(const LoopForm& loop, const std::vector<Index>& states, const std::vector<Index>& channels) {
    const Index n = std::ssize(states);
    const Index r = std::ssize(channels);
    LoopForm part{.A = loop.A(states, states),
                  .Bw = Matrix(n, 0),
                  .Bd = loop.Bd(states, channels),
                  .Cz = Matrix(0, n),
                  .Dzd = Matrix(0, r),
                  .Cd = loop.Cd(channels, states),
                  .Ddw = Matrix(r, 0),
                  .Ddd = loop.Ddd(channels, channels),
                  .delays = loop.delays,
                  .names = loop.names};
    for (const Index channel : channels)
        part.channelDelay.push_back(loop.channelDelay[channel]);
    return part;
}

LoopForm openedAtChannels(const LoopForm& loop, const TappedSignals& taps) {
    return {.A = loop.A,
            .Bw = loop.Bd,
            .Bd = Matrix(loop.states(), 0),
            .Cz = taps.Cy,
            .Dzw = taps.Dyd,
            .Dzd = Matrix(taps.count(), 0),
            .Cd = Matrix(0, loop.states()),
            .Ddw = Matrix(0, loop.channels())};
}

} // namespace

std::vector<LoopForm> feedbackParts(const LoopForm& loop) {
    const Index n = loop.states();
    const Index r = loop.channels();
    Matrix links(n + r, n + r);
    links.topLeftCorner(n, n) = loop.A;
    links.topRightCorner(n, r) = loop.Bd;
    links.bottomLeftCorner(r, n) = loop.Cd;
    links.bottomRightCorner(r, r) = loop.Ddd;
    const Matrix reversed = links.transpose();

    std::vector<LoopForm> parts;
    std::vector<bool> taken(n + r);
    for (Index start = n; start < n + r; ++start) {
        if (taken[start])
            continue;
        const std::vector<bool> after = reachedFrom(links, start);
        if (!after[start])
            continue;
        const std::vector<bool> before = reachedFrom(reversed, start);
        std::vector<Index> states;
        std::vector<Index> channels;
        for (Index node = 0; node < n + r; ++node) {
            if (after[node] && before[node]) {
                taken[node] = true;
                (node < n ? states : channels).push_back(node < n ? node : node - n);
            }
        }
        parts.push_back(partOf(loop, states, channels));
    }
    std::vector<Index> rest;
    for (Index state = 0; state < n; ++state)
        if (!taken[state])
            rest.push_back(state);
    parts.push_back(partOf(loop, rest, {}));
    return parts;
}

double gatheredDelay(const LoopForm& loop, int except) {
    const Index r = loop.channels();
    Vector own(r);
    for (Index channel = 0; channel < r; ++channel)
        own[channel] = loop.channelDelay[channel] == except ? 0 : loop.delayOf(channel);
    if (r == 0)
        return 0;
    // Delays in series add up; a state between them weakens their product, so a few of those are enough.
    Vector inSeries = own;
    for (Index round = 1; round < std::min<Index>(r, 32); ++round) {
        const Vector before = inSeries;
        for (Index to = 0; to < r; ++to)
            for (Index from = 0; from < r; ++from)
                if (loop.Ddd(to, from) != 0)
                    inSeries[to] = std::max(inSeries[to], own[to] + before[from]);
    }
    return std::min(own.sum(), std::max(inSeries.maxCoeff(), 3 * own.maxCoeff()));
}

LoopGain::LoopGain(const LoopForm& loop)
    : loop_(loop), taps_(loop), response_(openedAtChannels(loop, taps_)), poles_(eigenvalues(loop.A)) {}

ComplexMatrix LoopGain::returnDifference(const ComplexMatrix& Q, Complex s, int except) const {
    ComplexMatrix difference = ComplexMatrix::Identity(Q.rows(), Q.rows());
    int delay = -1;
    Complex factor;
    for (Index channel = 0; channel < Q.cols(); ++channel) {
        if (loop_.channelDelay[channel] == except)
            continue;
        if (std::exchange(delay, loop_.channelDelay[channel]) != loop_.channelDelay[channel])
            factor = std::exp(-s * loop_.delays[delay]);
        difference.col(taps_.signal[channel]) -= taps_.multiple[channel] * factor * Q.col(channel);
    }
    return difference;
}

Complex LoopGain::characteristic(Complex s) {
    ComplexMatrix none(taps_.count(), 0);
    return eliminate(returnDifference(open(s), s), none);
}

Complex eliminate(ComplexMatrix matrix, ComplexMatrix& right) {
    const Index n = matrix.rows();
    Complex determinant = 1;
    for (Index k = 0; k < n; ++k) {
        Index pivot = k;
        for (Index i = k + 1; i < n; ++i)
            if (std::norm(matrix(i, k)) > std::norm(matrix(pivot, k)))
                pivot = i;
        if (pivot != k) {
            matrix.row(k).swap(matrix.row(pivot));
            right.row(k).swap(right.row(pivot));
            determinant = -determinant;
        }
        determinant *= matrix(k, k);
        const Index below = n - k - 1;
        matrix(k, k) = 1.0 / matrix(k, k);
        matrix.col(k).tail(below) *= matrix(k, k);
        for (Index j = k + 1; j < n; ++j)
            matrix.col(j).tail(below) -= matrix(k, j) * matrix.col(k).tail(below);
        for (Index j = 0; j < right.cols(); ++j)
            right.col(j).tail(below) -= right(k, j) * matrix.col(k).tail(below);
    }
    for (Index j = 0; j < right.cols(); ++j) {
        for (Index k = n - 1; k >= 0; --k) {
            right(k, j) *= matrix(k, k);
            right.col(j).head(k) -= right(k, j) * matrix.col(k).head(k);
        }
    }
    return determinant;
}

} // namespace tausmith
