#include "engine/expansion/dense_expansion.h"

namespace tausmith {

DenseExpansion::DenseExpansion(const LoopForm& loop)
    : Expansion(loop.outputs(), loop.inputs(), std::ssize(loop.delays)), form_(tappedForm(loop)),
      constant_(form_.unknowns, loop.outputs(), loop.inputs() + loop.states() + form_.injections.cols()),
      tableau_(constant_), majorant_(form_.unknowns, loop.outputs(), loop.inputs()) {
    const Index rows = form_.undelayed.rows();
    for (Index i = 0; i < rows; ++i) {
        for (Index j = 0; j < form_.undelayed.cols(); ++j)
            addCoefficient(constant_, i, j, form_.undelayed(i, j));
        if (i < form_.unknowns)
            constant_.add(i, i < form_.states ? stateColumn(i) : i, 1);
        for (Index c = 0; c < form_.injections.cols(); ++c) {
            if (const double value = form_.injections(i, c); value != 0) {
                delayed_.push_back({i, c, value});
                constant_.add(i, channelColumn(c), value);
            }
        }
    }
}

double DenseExpansion::cost() const {
    const auto rows = static_cast<double>(form_.undelayed.rows());
    const auto columns = static_cast<double>(form_.undelayed.cols() + form_.states + form_.injections.cols());
    return 0.5 + rows * columns * (0.005 + 3e-4 * static_cast<double>(form_.unknowns));
}

void DenseExpansion::addCoefficient(Tableau& tableau, Index row, Index signal, Complex value) const {
    if (signal < form_.unknowns)
        tableau.add(row, signal, -value);
    else
        tableau.add(row, tableau.right() + signal - form_.unknowns, value);
}

Complex DenseExpansion::signal(Index tap, Index input) const {
    if (tap < form_.unknowns)
        return tableau_(tap, tableau_.right() + input);
    return tap - form_.unknowns == input ? 1 : 0;
}

void DenseExpansion::assemble() {
    const Index n = form_.states;
    const bool atInfinity = isInfinite(s_);
    tableau_ = constant_;
    if (atInfinity) {
        // The state equations become x = 0, and what they held multiplies 1/s.
        stateRows_ = form_.undelayed.topRows(n).cast<Complex>();
        for (Index i = 0; i < n; ++i)
            for (Index j = 0; j < form_.undelayed.cols(); ++j)
                addCoefficient(tableau_, i, j, -form_.undelayed(i, j));
    }
    for (const auto& [row, channel, value] : delayed_) {
        const auto& [delay, tap] = form_.channels[channel];
        if (atInfinity && row < n) {
            stateRows_(row, tap) += value * factors_[delay];
            tableau_.add(row, channelColumn(channel), -value);
        } else {
            addCoefficient(tableau_, row, tap, value * factors_[delay]);
        }
    }
    for (Index i = 0; i < n; ++i)
        tableau_.add(i, i, atInfinity ? 1 : s_);
}

bool DenseExpansion::expandAt(Complex s, const ComplexVector& factors, Depth depth) {
    s_ = s;
    factors_ = factors;
    moduliFound_ = false;
    assemble();
    direction_ = tableau_.solve(value_.cols() + (depth == Depth::Value ? 0 : form_.states + form_.injections.cols()));
    if (direction_ == 0.0) {
        value_.setConstant(infinity);
        return false;
    }
    for (Index j = 0; j < value_.cols(); ++j)
        for (Index i = 0; i < value_.rows(); ++i)
            value_(i, j) = tableau_(form_.unknowns + i, tableau_.right() + j);
    if (depth == Depth::Slopes)
        findSlopes();
    return true;
}

void DenseExpansion::findSlopes() {
    const Index unknowns = form_.unknowns;
    for (ComplexMatrix& slope : slopes_)
        slope.setZero();
    logDetSlopes_.setZero();
    // A unit of `variable` feeds `weight` times the signal `tap` into the injection that `column` answers.
    const auto addPath = [&](Index variable, Index column, Index tap, Complex weight) {
        if (tap < unknowns)
            logDetSlopes_[variable] -= weight * tableau_(tap, column);
        for (Index j = 0; j < value_.cols(); ++j) {
            const Complex fed = weight * signal(tap, j);
            for (Index i = 0; i < value_.rows(); ++i)
                slopes_[variable](i, j) += tableau_(unknowns + i, column) * fed;
        }
    };
    for (Index c = 0; c < std::ssize(form_.channels); ++c)
        addPath(form_.channels[c].delay, channelColumn(c), form_.channels[c].tap, 1);
    for (Index i = 0; i < form_.states; ++i) {
        if (!isInfinite(s_))
            addPath(delayCount(), stateColumn(i), i, -1);
        else
            for (Index tap = 0; tap < stateRows_.cols(); ++tap)
                if (stateRows_(i, tap) != 0.0)
                    addPath(delayCount(), stateColumn(i), tap, stateRows_(i, tap));
    }
}

void DenseExpansion::boundAtInfinity(const Vector& radii) {
    const Index n = form_.states;
    const double reach = radii[delayCount()];
    Matrix moved = Matrix::Zero(n, stateRows_.cols());
    for (const auto& [row, channel, value] : delayed_)
        if (row < n)
            moved(row, form_.channels[channel].tap) += reach * radii[form_.channels[channel].delay] * std::abs(value);
    majorant_.nonlinear.noalias() = moduli_.leftCols(n) * moved;
    moved += reach * stateRows_.cwiseAbs2().cwiseSqrt();
    majorant_.response.noalias() = moduli_.leftCols(n) * moved;
}

const Remainder& DenseExpansion::remainder(const Vector& radii) {
    if (direction_ == 0.0)
        return majorant_.irregular();
    const Index n = form_.states;
    if (!moduliFound_) {
        moduli_.resize(form_.undelayed.rows(), n + form_.injections.cols());
        tableau_.moduli(stateColumn(0), moduli_);
        for (Index j = 0; j < value_.cols(); ++j)
            for (Index i = 0; i < form_.unknowns; ++i)
                majorant_.signals(i, j) = modulus(signal(i, j));
        moduliFound_ = true;
    }
    Matrix& response = majorant_.response;
    if (isInfinite(s_)) {
        boundAtInfinity(radii);
    } else {
        response.leftCols(n) = radii[delayCount()] * moduli_.leftCols(n);
        response.rightCols(response.cols() - n).setZero();
    }
    for (Index c = 0; c < std::ssize(form_.channels); ++c)
        response.col(form_.channels[c].tap) += radii[form_.channels[c].delay] * moduli_.col(n + c);
    return majorant_.sum(isInfinite(s_));
}

double DenseExpansion::sensitivity() const {
    double sum = 0;
    for (Index i = 0; i < form_.states; ++i) {
        sum += modulus(s_) * modulus(tableau_(i, stateColumn(i)));
        for (Index j = 0; j < form_.unknowns; ++j)
            sum += modulus(tableau_(j, stateColumn(i))) * std::abs(form_.undelayed(i, j));
    }
    for (Index c = 0; c < std::ssize(form_.channels); ++c)
        if (const auto& [delay, tap] = form_.channels[c]; tap < form_.unknowns)
            sum += modulus(tableau_(tap, channelColumn(c)) * factors_[delay]);
    return sum;
}

} // namespace tausmith
