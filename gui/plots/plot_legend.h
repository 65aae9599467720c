#pragma once

#include "gui/plots/plot_content.h"

#include <qwt_abstract_legend.h>

namespace tausmith::gui {

class Plot;

struct LegendEntry {
    QString name;
    Ink ink = Ink::First;
    Stroke stroke = Stroke::Bold;
    bool operator==(const LegendEntry&) const = default;
};

[[nodiscard]] std::vector<LegendEntry> legendEntries(const PlotContent& content);

/// A row of names above the plot. A click on one hides or shows its items.
class PlotLegend : public QwtAbstractLegend {
public:
    explicit PlotLegend(Plot& plot);

    /// Returns whether they changed.
    bool setEntries(std::vector<LegendEntry> entries);
    /// On paper nobody can bring a hidden curve back, so its name is left out.
    void setListsHidden(bool lists) { listsHidden_ = lists; }

    [[nodiscard]] QSize sizeHint() const override;
    [[nodiscard]] int heightForWidth(int width) const override;
    [[nodiscard]] bool isEmpty() const override { return entries_.empty(); }
    void renderLegend(QPainter* painter, const QRectF& rect, bool fillBackground) const override;
    void updateLegend(const QVariant& /*item*/, const QList<QwtLegendData>& /*data*/) override {}

protected:
    void paintEvent(QPaintEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;

private:
    /// One for each entry that fits.
    [[nodiscard]] std::vector<QRectF> places(double width) const;

    Plot& plot_;
    std::vector<LegendEntry> entries_;
    bool listsHidden_ = true;
};

} // namespace tausmith::gui
