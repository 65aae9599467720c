#pragma once

#include "gui/document/document.h"

#include <QStringList>

namespace tausmith::test {

/// w → error → C → P → z, with P fed back to error. P uses the parameter h. It has no layout.
[[nodiscard]] Project feedbackLoop();

/// Overlapping blocks, and wires that are slanted, pass through a block or its name, or lie on another net.
[[nodiscard]] QStringList layoutFaults(const gui::Sheet& sheet);

/// Each wire as "from>to", with the ports that it names; sorted.
[[nodiscard]] QStringList wiring(const Project& project);

/// The text of a block's plain field.
[[nodiscard]] QString fieldText(const Project& project, const std::string& block, const std::string& field);

} // namespace tausmith::test
