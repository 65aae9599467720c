#pragma once

#include <QElapsedTimer>
#include <QObject>
#include <QTimer>

namespace tausmith::gui {

/// Decides when a result fades: once it has been out of date for a tenth of a second. Fading at once would make
/// every quick edit flicker.
class Fader : public QObject {
    Q_OBJECT

public:
    explicit Fader(QObject* parent = nullptr);

    void outdate();
    /// A new result is shown. It is not `current` if a newer request is under way.
    void refresh(bool current);

    [[nodiscard]] bool isFaded() const { return faded_; }

signals:
    void changed(bool faded);

private:
    void setFaded(bool faded);

    QTimer grace_;
    QElapsedTimer outdated_;
    bool faded_ = false;
};

} // namespace tausmith::gui
