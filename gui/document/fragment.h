#pragma once

#include "gui/document/document.h"

#include <QPointF>
#include <QStringList>

class QMimeData;

// A part of a diagram on its way to another place. It is a project of its own, so it travels as a project file.

namespace tausmith::gui {

/// The selected blocks and notes, the wires among the blocks, and the parameters that they use.
[[nodiscard]] Project fragmentOf(const Project& project, const Selection& selection);

struct Insertion {
    Selection inserted;
    QStringList renamedParameters; ///< Each as "h → h2".
};

/// Blocks get free names. A parameter that the project has with another value is renamed, so that the blocks keep
/// their meaning, unless `shareParameters` says that it is the same one.
Insertion insertFragment(Project& project, Project fragment, QPointF offset, bool shareParameters);

/// For the clipboard, which takes ownership.
[[nodiscard]] QMimeData* toMimeData(const Project& fragment, const Document& origin);
/// Also reads the text of a project file. Nothing if the data holds neither.
[[nodiscard]] std::optional<Project> fragmentFrom(const QMimeData* data);
[[nodiscard]] bool comesFrom(const QMimeData* data, const Document& document);

} // namespace tausmith::gui
