#pragma once

#include "gui/plots/plot_content.h"

#include <QPen>

namespace tausmith::gui {

class Plot;

/// Gives the plot Qwt's items for those parts of its content that are shown.
void attachItems(Plot& plot);

/// The scale of a map's colours.
[[nodiscard]] PlotAxis colourAxis(const ColourMap& map);

[[nodiscard]] QPen penFor(Ink ink, Stroke stroke, const Theme& theme);

} // namespace tausmith::gui
