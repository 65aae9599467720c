#pragma once

#include <QStringList>

#include <filesystem>

class QWidget;

namespace tausmith::gui {

/// Each returns nothing if the user cancels, and starts in the folder that was last used.
[[nodiscard]] QString askFileToOpen(QWidget* parent, const QString& title, const QString& filter);
/// A name without an extension gets that of the chosen filter, such as "PDF (*.pdf)".
[[nodiscard]] QString askFileToSave(QWidget* parent, const QString& title, const QString& suggestion,
                                    const QStringList& filters);

/// Says that something failed, and why, without holding up the caller.
void showFailure(QWidget* parent, const QString& what, const QString& reason);

[[nodiscard]] std::filesystem::path nativePath(const QString& path);

} // namespace tausmith::gui
