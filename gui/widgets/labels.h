#pragma once

#include <QString>

class QLabel;

namespace tausmith::gui {

/// Plain text of second rank, which wraps.
[[nodiscard]] QLabel* mutedLabel(const QString& text = {});

/// Plain bold text, `scale` times the usual size.
[[nodiscard]] QLabel* headingLabel(const QString& text, double scale);

} // namespace tausmith::gui
