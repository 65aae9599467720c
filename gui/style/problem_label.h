#pragma once

#include <QLabel>

namespace tausmith::gui {

/// A sentence in the theme's error colour, which takes no room while there is none.
class ProblemLabel : public QLabel {
    Q_OBJECT
public:
    explicit ProblemLabel(QWidget* parent = nullptr);

    void setProblem(const QString& text);

protected:
    void paintEvent(QPaintEvent* event) override;
};

} // namespace tausmith::gui
