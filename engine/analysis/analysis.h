#pragma once

#include <complex>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

namespace tausmith {

struct LoopForm;

enum class NormMethod {
    Sweep,    ///< "auto": proves an upper bound.
    LevelSet, ///< The paper's predictor-corrector.
};

struct AnalysisOptions {
    NormMethod method = NormMethod::Sweep;
    std::optional<int> discretization; ///< Fixes the level-set method's N.
    double tolerance = 1e-6;           ///< Relative, between the norm and its bound.
};

struct Stability {
    bool stable = false;                     ///< Strongly exponentially stable.
    double differenceRadius = 0;             ///< Gamma.
    std::optional<double> abscissa;          ///< The strong spectral abscissa; absent if there is no root.
    std::optional<double> abscissaBound;     ///< No root lies right of this; absent where none was proved.
    std::optional<double> chainAbscissa;     ///< The line that chains of neutral roots can approach.
    std::vector<std::complex<double>> roots; ///< The rightmost ones with Im >= 0, rightmost first.
    std::vector<std::string> fragileDelays;  ///< Those on the feedthrough loop, where gamma >= 1.
    std::string reason;                      ///< Why it is not stable, such as "root at 4.393".
};

struct StrongNorm {
    double value = 0;
    double asymptoticLevel = 0;
    std::optional<double> peakFrequency; ///< Absent where the asymptotic level sets the norm.
    std::optional<double> upperBound;    ///< Absent where none was proved.
};

struct Analysis {
    Stability stability;
    std::optional<StrongNorm> norm; ///< Only for a stable loop.
    std::vector<std::string> warnings;
    double seconds = 0;
};

/// Proves or refutes strong stability, and finds the largest gain that arbitrarily small delay errors can cause:
///   max(sup over w of sigma1(T(jw)), max over theta of sigma1(Ta(theta))).
/// Throws Cancelled once `stop` is requested, and Breakdown where stability cannot be decided.
[[nodiscard]] Analysis analyze(const LoopForm& loop, const AnalysisOptions& options = {},
                               const std::stop_token& stop = {});

/// The verdict alone, without roots: much cheaper. Throws as analyze does.
[[nodiscard]] bool isStronglyStable(const LoopForm& loop, const std::stop_token& stop = {});

/// The norm alone, by the sweep, of a loop that is known to be strongly stable.
[[nodiscard]] StrongNorm strongNorm(const LoopForm& loop, double tolerance, const std::stop_token& stop = {});

} // namespace tausmith
