#include "engine/cells/scaling_proof.h"

#include "engine/numerics/lapack.h"
#include "engine/numerics/largest_gain.h"
#include "engine/optimise/bfgs.h"

namespace tausmith {
namespace {

/// log sigma1(S P S^-1), where S = (I + N) exp(D) on the inner signals, D is diagonal and N strictly upper triangular.
class ScaledNorm final : public Objective {
public:
    struct Place {
        Index row;
        Index column;
    };

    ScaledNorm(Matrix system, Index inner, std::vector<Place> places, Effort& effort)
        : system_(std::move(system)), inner_(inner), places_(std::move(places)), effort_(effort) {}

    Sample at(const Vector& x, double /*ceiling*/) override {
        effort_.spend(0.3 * static_cast<double>(system_.size()));
        const Vector sizes = x.head(inner_).array().exp();
        Matrix S = sizes.asDiagonal();
        for (Index i = 0; i < std::ssize(places_); ++i)
            S(places_[i].row, places_[i].column) = x[inner_ + i] * sizes[places_[i].column];
        // Past these, rounding in the change of coordinates could fake a proof.
        if (x.head(inner_).lpNorm<Eigen::Infinity>() > 60 || (x.tail(x.size() - inner_).array().abs() > 1e3).any())
            return {.x = x};
        const Matrix inverse = solve(S, Matrix(Matrix::Identity(inner_, inner_)));
        Matrix scaled = system_;
        scaled.topRows(inner_) = S * system_.topRows(inner_);
        scaled.leftCols(inner_) *= inverse;
        ComplexVector u;
        ComplexVector v;
        const double gain = largestGain(scaled.cast<Complex>(), u, v);
        // d log sigma1 = u' dS S^-1 u - v' dS S^-1 v.
        const Matrix difference = (u.head(inner_).lazyProduct(u.head(inner_).adjoint()) -
                                   v.head(inner_).lazyProduct(v.head(inner_).adjoint()))
                                      .real();
        const Matrix slopes = difference * inverse.transpose();
        Sample sample{x, std::log(gain), Vector(x.size())};
        sample.gradient.head(inner_) = slopes.cwiseProduct(S).colwise().sum();
        for (Index i = 0; i < std::ssize(places_); ++i)
            sample.gradient[inner_ + i] = slopes(places_[i].row, places_[i].column) * sizes[places_[i].column];
        return sample;
    }

private:
    Matrix system_;
    Index inner_;
    std::vector<Place> places_;
    Effort& effort_;
};

} // namespace

bool provedByScaling(const LoopForm& loop, double line, double low, double ceiling, Effort& effort) {
    constexpr Index largestSystem = 60;
    constexpr Index farthestMixed = 3;
    const Index n = loop.states();
    const Index inner = n + loop.channels();
    if (inner + std::min(loop.inputs(), loop.outputs()) > largestSystem || !(ceiling > 0))
        return false;
    Matrix system(inner + loop.outputs(), inner + loop.inputs());
    system << loop.A, loop.Bd, loop.Bw, loop.Cd, loop.Ddd, loop.Ddw, loop.Cz, loop.Dzd, loop.Dzw;
    system.topRows(n) /= low;
    system.bottomRows(loop.outputs()) /= std::sqrt(ceiling);
    system.rightCols(loop.inputs()) /= std::sqrt(ceiling);
    std::vector<ScaledNorm::Place> places;
    for (Index c = 0; c < loop.channels(); ++c) {
        system.row(n + c) *= std::exp(-line * loop.delayOf(c));
        for (Index d = c + 1; d < loop.channels() && d - c <= farthestMixed; ++d)
            if (loop.channelDelay[d] == loop.channelDelay[c])
                places.push_back({n + c, n + d});
    }
    const Vector start = Vector::Zero(inner + std::ssize(places));
    ScaledNorm norm(std::move(system), inner, std::move(places), effort);
    const BfgsOptions options{.iterations = 600, .progress = 1e-9, .target = -1e-10};
    const double limit = effort.spent() + 2e5;
    const auto withinBudget = [&](const Sample&) { return effort.spent() < limit; };
    return minimiseByBfgs(norm, norm.at(start, infinity), options, withinBudget).value < options.target;
}

} // namespace tausmith
