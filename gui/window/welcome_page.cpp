#include "gui/window/welcome_page.h"

#include "gui/style/theme.h"
#include "gui/widgets/flat_style.h"
#include "gui/widgets/icons.h"
#include "gui/widgets/labels.h"
#include "gui/window/examples.h"
#include "gui/window/file_commands.h"

#include <QDir>
#include <QGridLayout>
#include <QKeyEvent>
#include <QLabel>
#include <QPainter>
#include <QPushButton>

namespace tausmith::gui {
namespace {

constexpr int cardColumns = 4;

class Card : public QAbstractButton {
public:
    Card(const QString& title, const QString& summary, int lines) : summary_(summary), lines_(lines) {
        setText(title);
        setToolTip("<p><b>" + title.toHtmlEscaped() + "</b><br>" + summary.toHtmlEscaped() + "</p>");
        setAttribute(Qt::WA_Hover);
        setCursor(Qt::PointingHandCursor);
        setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
    }

    [[nodiscard]] QSize sizeHint() const override { return {200, (lines_ + 1) * fontMetrics().height() + 26}; }

protected:
    void paintEvent(QPaintEvent* /*event*/) override {
        const Theme& theme = Theme::of(palette());
        QPainter painter(this);
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(underMouse() || hasFocus() ? QPen(theme.selection, 1.5) : QPen(theme.grid));
        painter.setBrush(palette().base());
        painter.drawRoundedRect(QRectF(rect()).adjusted(1.5, 1.5, -1.5, -1.5), 7, 7);

        QRect area = rect().adjusted(14, 11, -12, -11);
        QFont bold = font();
        bold.setBold(true);
        painter.setFont(bold);
        painter.setPen(theme.ink);
        area.setTop(paintFitted(painter, area, text()) + 4);
        painter.setFont(font());
        painter.setPen(theme.mutedInk);
        paintFitted(painter, area, summary_);
    }

    void keyPressEvent(QKeyEvent* event) override {
        if (event->key() == Qt::Key_Return || event->key() == Qt::Key_Enter)
            click();
        else
            QAbstractButton::keyPressEvent(event);
    }

private:
    /// Wraps the text, and cuts it short where it does not fit. Returns the line below it.
    static int paintFitted(QPainter& painter, const QRect& area, QString text) {
        const auto needed = [&] { return painter.boundingRect(area, Qt::TextWordWrap, text); };
        while (text.size() > 2 && (needed().height() > area.height() || needed().width() > area.width()))
            text = text.chopped(2) + QStringLiteral("…");
        painter.drawText(area, Qt::TextWordWrap, text);
        return area.top() + needed().height();
    }

    QString summary_;
    int lines_;
};

QGridLayout* addSection(QVBoxLayout& column, const QString& title) {
    auto* grid = new QGridLayout;
    grid->setSpacing(8);
    for (int i = 0; i < cardColumns; ++i)
        grid->setColumnStretch(i, 1);
    column.addSpacing(14);
    column.addWidget(headingLabel(title, 1.15));
    column.addLayout(grid);
    return grid;
}

void addCard(QGridLayout& grid, Card* card, const std::function<void()>& open) {
    grid.addWidget(card, grid.count() / cardColumns, grid.count() % cardColumns);
    QObject::connect(card, &Card::clicked, open);
}

} // namespace

WelcomePage::WelcomePage(FileCommands& files, QWidget* parent) : QScrollArea(parent) {
    setFrameShape(QFrame::NoFrame);
    setWidgetResizable(true);
    auto* sheet = new QWidget;
    sheet->setMaximumWidth(80 * fontMetrics().height());
    auto* column = new QVBoxLayout(sheet);
    column->setContentsMargins(24, 28, 24, 24);

    auto* logo = new QLabel;
    logo->setPixmap(applicationIcon().pixmap({56, 56}, devicePixelRatioF()));
    auto* name = new QVBoxLayout;
    name->setSpacing(0);
    name->addWidget(headingLabel("Tausmith", 2.2));
    name->addWidget(mutedLabel(tr("Draw a loop with delays, prove it stable, and tune its controller.")));
    auto* header = new QHBoxLayout;
    header->addWidget(logo);
    header->addSpacing(6);
    header->addLayout(name, 1);
    const auto addButton = [&](const QString& text, const std::function<void()>& action) {
        auto* button = new QPushButton(text);
        button->setMinimumHeight(30);
        connect(button, &QPushButton::clicked, this, action);
        header->addWidget(button);
        return button;
    };
    addButton(tr("Tutorial"), [this] { emit tutorialRequested(); });
    addButton(tr("Open…"), [&files] { files.askAndOpen(); });
    addButton(tr("New diagram"), [&files] { files.start({}); })->setProperty(FlatStyle::primary, true);
    column->addLayout(header);

    if (const QStringList recent = FileCommands::recentFiles().mid(0, cardColumns); !recent.isEmpty()) {
        QGridLayout* grid = addSection(*column, tr("Recent"));
        for (const QString& path : recent)
            addCard(*grid, new Card(QFileInfo(path).fileName(), QDir::toNativeSeparators(QFileInfo(path).path()), 1),
                    [&files, path] { files.open(path); });
    }
    for (const auto& [title, examples] :
         {std::pair{tr("Examples"), &lessons()}, std::pair{tr("Templates"), &templates()}}) {
        QGridLayout* grid = addSection(*column, title);
        for (const Example& example : *examples)
            addCard(*grid, new Card(example.title, example.summary, 4),
                    [&files, &example] { files.start(example.project); });
    }
    column->addStretch();
    setWidget(sheet);
    setAlignment(Qt::AlignHCenter);
}

} // namespace tausmith::gui
