#pragma once

#include <QString>

#include <optional>
#include <string>

namespace tausmith::gui {

class Plot;

/// The data of the curves that are shown, at full precision. Curves at the same places share their first column.
[[nodiscard]] std::string plotCsv(const Plot& plot);

/// Writes PNG, SVG, PDF or CSV, as the extension says. Returns why that failed.
[[nodiscard]] std::optional<QString> exportPlot(const Plot& plot, const QString& path);

void askAndExportPlot(Plot& plot);
void copyPlot(const Plot& plot);

} // namespace tausmith::gui
