#pragma once

#include "engine/expression/evaluator.h"

#include <string_view>
#include <vector>

namespace tausmith {

[[nodiscard]] bool isFunction(std::string_view name);

/// `call` must name a function.
[[nodiscard]] RealGrid callFunction(const Syntax& call, const std::vector<RealGrid>& arguments, WorkBudget& budget);

[[nodiscard]] RealGrid entrywise(Operation operation, const RealGrid& a, const RealGrid& b, std::size_t at);
[[nodiscard]] RealGrid multiplied(const RealGrid& a, const RealGrid& b, std::size_t at, WorkBudget& budget);
[[nodiscard]] RealGrid inverted(const RealGrid& matrix, std::size_t at, WorkBudget& budget);
[[nodiscard]] RealGrid raised(const RealGrid& matrix, int exponent, std::size_t at, WorkBudget& budget);

} // namespace tausmith
