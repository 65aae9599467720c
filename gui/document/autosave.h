#pragma once

#include <QDateTime>
#include <QObject>
#include <QString>
#include <QThreadPool>
#include <QTimer>

#include <memory>
#include <optional>
#include <vector>

class QLockFile;

namespace tausmith::gui {

class Document;

/// Unsaved work that a program left behind when it ended abnormally.
struct Recovery {
    QString copyPath;
    QString originalPath; ///< Empty if the project was never saved.
    QString displayName;
    QDateTime time;
};

/// Keeps a copy of a document's unsaved work, a second behind it. Saving, or destroying this object, removes the copy.
class Autosave : public QObject {
    Q_OBJECT
public:
    explicit Autosave(Document& document, QObject* parent = nullptr);
    ~Autosave() override;

    /// The copies whose programs no longer run, newest first.
    [[nodiscard]] static std::vector<Recovery> abandoned();
    static void discard(const Recovery& recovery);
    /// Puts the work into the document, as modified and with its original path. Returns why that failed.
    [[nodiscard]] std::optional<QString> recover(const Recovery& recovery);

    /// Brings the copy up to date before it returns.
    void flush();

signals:
    /// The copy could not be written. Sent once for a run of failures.
    void failed(const QString& reason);

private:
    void schedule();
    void write();

    Document& document_;
    QString copyPath_;
    std::unique_ptr<QLockFile> lock_;
    QTimer timer_;
    bool failing_ = false; ///< Belongs to the writer's thread.
    QThreadPool writer_;
};

} // namespace tausmith::gui
