#pragma once

#include "engine/expression/grid.h"
#include "engine/expression/real.h"

#include <map>
#include <span>
#include <string>

namespace tausmith {

using RealGrid = Grid<Real>;
using ParameterValues = std::map<std::string, Real, std::less<>>;

[[nodiscard]] ParameterValues parameterValues(std::span<const Parameter> parameters);

/// Works out values that do not use s. Everything throws ExpressionError, also for a constant that is not finite.
class Evaluator {
public:
    explicit Evaluator(const ParameterValues& parameters) : parameters_(parameters) {}

    [[nodiscard]] RealGrid evaluate(const Syntax& node);
    [[nodiscard]] RealGrid matrix(const MatrixValue& value);
    [[nodiscard]] Real scalar(const Scalar& value);

    [[nodiscard]] const ParameterValues& parameters() const { return parameters_; }
    [[nodiscard]] WorkBudget& budget() { return budget_; }

private:
    RealGrid unchecked(const Syntax& node);
    RealGrid ofScalar(const Scalar& value);
    [[nodiscard]] Real named(const Syntax& node) const;
    RealGrid called(const Syntax& node);
    RealGrid binary(const Syntax& node);
    RealGrid range(const Syntax& node);

    const ParameterValues& parameters_;
    WorkBudget budget_;
};

/// The value of a size, a count or an exponent, which cannot be tuned.
[[nodiscard]] double fixedNumber(const RealGrid& value, std::size_t at);
[[nodiscard]] int wholeNumber(const RealGrid& value, std::size_t at);

} // namespace tausmith
