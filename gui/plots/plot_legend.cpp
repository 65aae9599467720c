#include "gui/plots/plot_legend.h"

#include "gui/plots/plot.h"
#include "gui/plots/plot_items.h"
#include "gui/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <qwt_painter.h>

#include <algorithm>

namespace tausmith::gui {
namespace {

constexpr double sampleWidth = 18;
constexpr double sampleGap = 6;
constexpr double entryGap = 16;
constexpr int mostLegendRows = 2;

void paintSample(QPainter& painter, const LegendEntry& entry, QPointF left, const Theme& theme) {
    const QPointF centre = left + QPointF(sampleWidth / 2, 0);
    painter.setPen(penFor(entry.ink, entry.stroke, theme));
    if (entry.stroke == Stroke::Shade) {
        painter.fillRect(QRectF(left.x(), left.y() - 5, sampleWidth, 10), withAlpha(colourOf(entry.ink, theme), 60));
    } else if (entry.stroke == Stroke::Crosses) {
        painter.drawLine(centre - QPointF(4, 4), centre + QPointF(4, 4));
        painter.drawLine(centre - QPointF(4, -4), centre + QPointF(4, -4));
    } else {
        painter.drawLine(left, left + QPointF(sampleWidth, 0));
    }
}

} // namespace

std::vector<LegendEntry> legendEntries(const PlotContent& content) {
    std::vector<LegendEntry> entries;
    const auto add = [&](const LegendEntry& entry) {
        if (!entry.name.isEmpty() && std::ranges::find(entries, entry.name, &LegendEntry::name) == entries.end())
            entries.push_back(entry);
    };
    for (const Curve& curve : content.curves)
        add({curve.name, curve.ink, curve.stroke});
    for (const Level& level : content.levels)
        add({level.name, level.ink, level.stroke});
    for (const Zone& zone : content.zones)
        add({zone.name, zone.ink, Stroke::Shade});
    return entries;
}

PlotLegend::PlotLegend(Plot& plot) : QwtAbstractLegend(&plot), plot_(plot) {
    setCursor(Qt::PointingHandCursor);
    setToolTip(Plot::tr("Click a name to hide or show its curve."));
}

bool PlotLegend::setEntries(std::vector<LegendEntry> entries) {
    if (!listsHidden_)
        std::erase_if(entries, [this](const LegendEntry& entry) { return !plot_.isShown(entry.name); });
    update();
    return std::exchange(entries_, entries) != entries;
}

QSize PlotLegend::sizeHint() const {
    return {plot_.width(), heightForWidth(plot_.width())};
}

int PlotLegend::heightForWidth(int width) const {
    const std::vector<QRectF> all = places(width);
    return all.empty() ? 0 : qRound(all.back().bottom());
}

std::vector<QRectF> PlotLegend::places(double width) const {
    const QFontMetricsF metrics(font());
    const double rowHeight = metrics.height() + 6;
    std::vector<QRectF> all;
    QPointF next;
    for (const LegendEntry& entry : entries_) {
        const double needed = sampleWidth + sampleGap + metrics.horizontalAdvance(entry.name);
        if (next.x() > 0 && next.x() + needed > width)
            next = {0, next.y() + rowHeight};
        if (next.y() > (mostLegendRows - 0.5) * rowHeight)
            break;
        all.emplace_back(next, QSizeF(needed, rowHeight));
        next.rx() += needed + entryGap;
    }
    double spare = width;
    for (const QRectF& place : all)
        spare = std::min(spare, width - place.right());
    for (QRectF& place : all)
        place.translate(std::max(spare, 0.0), 0);
    return all;
}

void PlotLegend::renderLegend(QPainter* painter, const QRectF& rect, bool /*fillBackground*/) const {
    const Theme& theme = Theme::of(palette());
    const std::vector<QRectF> all = places(rect.width());
    painter->save();
    painter->setRenderHint(QPainter::Antialiasing);
    painter->setFont(font());
    for (std::size_t i = 0; i < all.size(); ++i) {
        const QRectF place = all[i].translated(rect.topLeft());
        painter->setOpacity(plot_.isShown(entries_[i].name) ? 1 : 0.3);
        paintSample(*painter, entries_[i], {place.left(), place.center().y()}, theme);
        painter->setPen(theme.ink);
        QwtPainter::drawText(painter, place.adjusted(sampleWidth + sampleGap, 0, entryGap, 0),
                             Qt::AlignLeft | Qt::AlignVCenter, entries_[i].name);
    }
    painter->restore();
}

void PlotLegend::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    renderLegend(&painter, rect(), false);
}

void PlotLegend::mousePressEvent(QMouseEvent* event) {
    const std::vector<QRectF> all = places(width());
    const auto hit = std::ranges::find_if(all, [&](const QRectF& place) { return place.contains(event->position()); });
    if (hit == all.end() || event->button() != Qt::LeftButton)
        return;
    const QString name = entries_[hit - all.begin()].name;
    plot_.setShown(name, !plot_.isShown(name));
}

} // namespace tausmith::gui
