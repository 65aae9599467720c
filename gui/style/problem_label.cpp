#include "gui/style/problem_label.h"

#include "gui/style/theme.h"

#include <QPainter>

namespace tausmith::gui {

ProblemLabel::ProblemLabel(QWidget* parent) : QLabel(parent) {
    setObjectName("problem");
    setTextFormat(Qt::PlainText);
    setWordWrap(true);
    setMinimumWidth(40);
    hide();
}

void ProblemLabel::setProblem(const QString& text) {
    setText(text);
    setVisible(!text.isEmpty());
}

void ProblemLabel::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    painter.setPen(Theme::of(palette()).error);
    painter.drawText(contentsRect(), Qt::AlignVCenter | Qt::TextWordWrap, text());
}

} // namespace tausmith::gui
