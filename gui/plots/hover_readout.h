#pragma once

#include <QWidget>

#include <optional>

namespace tausmith::gui {

class Plot;

struct Readout {
    QPointF pixel;
    QColor colour;
    QString text;
};

/// The values of the point or cell nearest to a pixel of the canvas, if one is near.
[[nodiscard]] std::optional<Readout> readoutAt(const Plot& plot, QPointF pixel);

/// Lies over a plot's canvas, and shows the read-out under the pointer.
class HoverReadout : public QWidget {
public:
    explicit HoverReadout(Plot& plot);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;

private:
    Plot& plot_;
    std::optional<QPointF> pointer_;
};

} // namespace tausmith::gui
