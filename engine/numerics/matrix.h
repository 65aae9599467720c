#pragma once

#include <Eigen/Core>

#include <complex>
#include <limits>
#include <numbers>

namespace tausmith {

using Complex = std::complex<double>;
using Index = Eigen::Index;
using Matrix = Eigen::MatrixXd;
using Vector = Eigen::VectorXd;
using ComplexMatrix = Eigen::MatrixXcd;
using ComplexVector = Eigen::VectorXcd;

inline constexpr double pi = std::numbers::pi;
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double roundoff = std::numeric_limits<double>::epsilon();

} // namespace tausmith
