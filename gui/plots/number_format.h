#pragma once

#include <QString>

namespace tausmith::gui {

/// For reading, not for reuse: rounded, with a true minus sign, and as "2.5×10⁻⁷" far from 1.
[[nodiscard]] QString readable(double value, int digits = 5);

/// The shortest text that reads back as the same number.
[[nodiscard]] QString exact(double value);

/// "σ₁₂" from "σ" and 12.
[[nodiscard]] QString subscripted(const QString& stem, int index);

} // namespace tausmith::gui
