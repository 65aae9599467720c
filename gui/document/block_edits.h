#pragma once

#include "gui/document/document.h"

#include <QPointF>

// Changes to a project's blocks, for use inside Document::edit.

namespace tausmith::gui {

/// Something that the palette offers: a block type, or the controller.
struct PaletteEntry {
    QString id;
    QString title;
    QString summary;
};

[[nodiscard]] const std::vector<PaletteEntry>& paletteEntries();
/// The entries that suit a search, the best first.
[[nodiscard]] std::vector<PaletteEntry> matchingEntries(const QString& search);

/// A new block with a name that the project lacks.
[[nodiscard]] Block blockForEntry(const Project& project, const QString& entry);
/// Signs make a sum, exp(-h*s) a delay, any other expression in s a transfer function, and the rest a gain.
/// Throws ExpressionError.
[[nodiscard]] Block blockForExpression(const Project& project, const QString& text);

/// Null if there is none.
[[nodiscard]] Block* findBlock(Project& project, const std::string& name);
[[nodiscard]] const Block* findBlock(const Project& project, const std::string& name);

/// `wanted` if it is free, else its stem with the next free number.
[[nodiscard]] std::string freeName(const std::string& wanted, const std::function<bool(const std::string&)>& taken);
[[nodiscard]] std::string freeBlockName(const Project& project, const std::string& wanted);
/// Why the block `from` cannot be called `to`; nothing if it can.
[[nodiscard]] std::optional<QString> blockNameFault(const Project& project, const std::string& from,
                                                    const std::string& to);
void renameBlock(Project& project, const std::string& from, const std::string& to);

/// Changes a block's fields so that its wires stay on their ports, though ports come and go.
void changeBlock(Project& project, const std::string& name, const std::function<void(Block&)>& change);
/// Removes the wires that name a missing block or port: all of them, or those at one block.
void removeBrokenWires(Project& project, const std::optional<std::string>& block = std::nullopt);

void removeSelection(Project& project, const Selection& selection);
void moveSelection(Project& project, const Selection& selection, QPointF offset);
/// Mirrors the blocks as a group, so that a chain runs the other way.
void flipSelection(Project& project, const Selection& selection);

/// The blocks of `after` that `before` has with other fields.
[[nodiscard]] std::set<std::string> editedBlocks(const Project& before, const Project& after);
/// Gives each controller but those in `except` the widths that its wires ask for.
void fitControllers(Project& project, const std::set<std::string>& except = {});

} // namespace tausmith::gui
