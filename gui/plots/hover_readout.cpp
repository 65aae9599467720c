#include "gui/plots/hover_readout.h"

#include "gui/plots/number_format.h"
#include "gui/plots/plot.h"
#include "gui/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <qwt_scale_map.h>

#include <cmath>

namespace tausmith::gui {
namespace {

constexpr double readoutReach = 40;

QString readoutLine(const QString& name, double value) {
    return name + QStringLiteral(":  ") + readable(value, 6);
}

std::optional<Readout> mapReadout(const Plot& plot, QPointF pixel) {
    const PlotContent& content = plot.content();
    const QPointF place = plot.valueAt(pixel);
    const std::optional<double> value = content.map->valueNear(place);
    if (!value || std::isnan(*value))
        return std::nullopt;
    const QString verdict =
        std::isinf(*value) ? Plot::tr("Unstable") : content.map->name + QStringLiteral(" ≈ ") + readable(*value, 3);
    return Readout{pixel, Theme::of(plot.palette()).ink,
                   verdict + '\n' + readoutLine(content.x.title, place.x()) + '\n' +
                       readoutLine(content.y.title, place.y())};
}

} // namespace

std::optional<Readout> readoutAt(const Plot& plot, QPointF pixel) {
    const PlotContent& content = plot.content();
    if (content.map)
        return mapReadout(plot, pixel);
    const QwtScaleMap xMap = plot.canvasMap(QwtAxis::XBottom);
    const QwtScaleMap yMap = plot.canvasMap(QwtAxis::YLeft);
    const Curve* nearest = nullptr;
    std::size_t index = 0;
    double distance = readoutReach;
    for (const Curve& curve : content.curves) {
        for (std::size_t i = 0; i < curve.points.size() && plot.isShown(curve.name); ++i) {
            const double here = QLineF(QwtScaleMap::transform(xMap, yMap, curve.points[i]), pixel).length();
            if (here < distance) {
                distance = here;
                nearest = &curve;
                index = i;
            }
        }
    }
    if (!nearest)
        return std::nullopt;
    const QPointF point = nearest->points[index];
    QString text = readoutLine(content.x.title, point.x()) + '\n' + readoutLine(content.y.title, point.y());
    if (!nearest->least.empty() && nearest->least[index] < point.y())
        text += Plot::tr(", oscillating down to %1").arg(readable(nearest->least[index], 4));
    if (!nearest->name.isEmpty())
        text.prepend(nearest->name + '\n');
    return Readout{plot.pixelOf(point), colourOf(nearest->ink, Theme::of(plot.palette())), text};
}

HoverReadout::HoverReadout(Plot& plot) : QWidget(plot.canvas()), plot_(plot) {
    setAttribute(Qt::WA_TransparentForMouseEvents);
    plot.canvas()->setMouseTracking(true);
    plot.canvas()->installEventFilter(this);
}

bool HoverReadout::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Resize) {
        resize(parentWidget()->size());
    } else if (event->type() == QEvent::MouseMove || event->type() == QEvent::Leave) {
        pointer_.reset();
        if (event->type() == QEvent::MouseMove && static_cast<QMouseEvent*>(event)->buttons() == Qt::NoButton)
            pointer_ = static_cast<QMouseEvent*>(event)->position();
        update();
    }
    return false;
}

void HoverReadout::paintEvent(QPaintEvent* /*event*/) {
    const std::optional<Readout> readout = pointer_ && !plot_.isFaded() ? readoutAt(plot_, *pointer_) : std::nullopt;
    if (!readout)
        return;
    const Theme& theme = Theme::of(plot_.palette());
    QPainter painter(this);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(readout->colour, 2));
    painter.setBrush(theme.background);
    painter.drawEllipse(readout->pixel, 4, 4);

    QRectF box = painter.boundingRect(QRectF(), Qt::AlignLeft, readout->text).adjusted(-8, -5, 8, 5);
    box.moveTopLeft(readout->pixel + QPointF(12, 12));
    if (box.right() > width())
        box.moveRight(std::max(readout->pixel.x() - 12, box.width()));
    if (box.bottom() > height())
        box.moveBottom(std::max(readout->pixel.y() - 12, box.height()));
    painter.setPen(theme.grid);
    painter.setBrush(theme.blockFill);
    painter.drawRoundedRect(box, 5, 5);
    painter.setPen(theme.ink);
    painter.drawText(box.adjusted(8, 5, 0, 0), Qt::AlignLeft, readout->text);
}

} // namespace tausmith::gui
