#include "gui/widgets/flat_style.h"

#include "gui/style/theme.h"
#include "gui/widgets/icons.h"

#include <QPainter>
#include <QStyleOption>
#include <QWidget>

namespace tausmith::gui {
namespace {

void paintPill(QPainter& painter, const QRectF& rect, const QColor& fill, const QColor& outline = Qt::transparent,
               double rounding = 4) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(outline);
    painter.setBrush(fill);
    const double radius = std::min({rounding, rect.width() / 2 - 0.5, rect.height() / 2 - 0.5});
    painter.drawRoundedRect(rect.adjusted(0.5, 0.5, -0.5, -0.5), radius, radius);
    painter.restore();
}

bool isFilled(const QStyleOption& option, const QWidget* widget) {
    return widget && widget->property(FlatStyle::primary).toBool() && option.state.testFlag(QStyle::State_Enabled);
}

bool isHovered(const QStyleOption& option) {
    return option.state.testFlags(QStyle::State_MouseOver | QStyle::State_Enabled);
}

void paintButton(QPainter& painter, const QStyleOption& option, const QWidget* widget) {
    const Theme& theme = Theme::of(option.palette);
    const bool down = option.state.testAnyFlags(QStyle::State_Sunken | QStyle::State_On);
    const bool filled = isFilled(option, widget);
    const auto* button = qstyleoption_cast<const QStyleOptionButton*>(&option);
    const bool marked = option.state.testFlags(QStyle::State_HasFocus | QStyle::State_KeyboardFocusChange) ||
                        (button && button->features.testFlag(QStyleOptionButton::DefaultButton));
    QColor fill = filled ? theme.selection : option.palette.button().color();
    if (down || isHovered(option))
        fill = fill.darker(down ? 118 : 107);
    const int outline = option.state.testFlag(QStyle::State_Enabled) ? 100 : 45;
    paintPill(painter, option.rect, fill, filled || marked ? theme.selection : withAlpha(theme.mutedInk, outline));
}

QColor fieldOutline(const QStyleOption& option) {
    const Theme& theme = Theme::of(option.palette);
    if (option.state.testFlag(QStyle::State_HasFocus))
        return theme.selection;
    return withAlpha(theme.mutedInk, option.state.testFlag(QStyle::State_Enabled) ? 100 : 45);
}

void paintStroke(QPainter& painter, const QPolygonF& points, const QColor& colour, double width) {
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colour, width, Qt::SolidLine, Qt::RoundCap, Qt::RoundJoin));
    painter.drawPolyline(points);
    painter.restore();
}

void paintChevron(QPainter& painter, const QStyleOption& option, QPointF centre, bool up, bool enabled) {
    const double rise = up ? -1.5 : 1.5;
    paintStroke(painter, QPolygonF({{-3, -rise}, {0, rise}, {3, -rise}}).translated(centre),
                withAlpha(Theme::of(option.palette).mutedInk, enabled ? 255 : 80), 1.3);
}

void paintCheckBox(QPainter& painter, const QStyleOption& option) {
    const Theme& theme = Theme::of(option.palette);
    const bool marked = option.state.testAnyFlags(QStyle::State_On | QStyle::State_NoChange);
    const int alpha = option.state.testFlag(QStyle::State_Enabled) ? 255 : 90;
    const QColor fill = marked ? withAlpha(theme.selection, alpha) : theme.background;
    const QColor outline = marked ? fill : withAlpha(theme.mutedInk, alpha * 3 / 4);
    paintPill(painter, option.rect, fill, option.state.testFlag(QStyle::State_HasFocus) ? theme.ink : outline, 2.5);
    const QPolygonF mark = option.state.testFlag(QStyle::State_NoChange)
                               ? QList<QPointF>{{-3, 0}, {3, 0}}
                               : QList<QPointF>{{-3.2, 0.2}, {-1, 2.5}, {3.2, -2.4}};
    if (marked)
        paintStroke(painter, mark.translated(QRectF(option.rect).center()), theme.background, 1.8);
}

void paintTab(QPainter& painter, const QStyleOptionTab& tab) {
    const Theme& theme = Theme::of(tab.palette);
    if (isHovered(tab))
        paintPill(painter, tab.rect.adjusted(2, 4, -2, -4), withAlpha(theme.ink, 14));
    if (tab.state.testFlag(QStyle::State_Selected))
        paintPill(painter, QRectF(tab.rect.left() + 8, tab.rect.bottom() - 3, tab.rect.width() - 16, 3),
                  theme.selection);
}

} // namespace

FlatStyle::FlatStyle() : QProxyStyle("Fusion") {}

void FlatStyle::drawPrimitive(PrimitiveElement element, const QStyleOption* option, QPainter* painter,
                              const QWidget* widget) const {
    const Theme& theme = Theme::of(option->palette);
    const QRect rect = option->rect;
    switch (element) {
    case PE_PanelButtonCommand:
        paintButton(*painter, *option, widget);
        break;
    case PE_PanelButtonTool:
        if (option->state.testAnyFlags(State_On | State_Sunken))
            paintPill(*painter, rect.adjusted(1, 1, -1, -1), withAlpha(theme.selection, theme.dark ? 60 : 38));
        else if (isHovered(*option))
            paintPill(*painter, rect.adjusted(1, 1, -1, -1), withAlpha(theme.ink, 20));
        break;
    case PE_IndicatorCheckBox:
        paintCheckBox(*painter, *option);
        break;
    case PE_Frame:
    case PE_FrameLineEdit:
        // The content is square and lies right inside the frame.
        paintPill(*painter, rect, Qt::transparent, fieldOutline(*option), 1.5);
        break;
    case PE_PanelMenu:
        paintPill(*painter, rect, theme.dark ? theme.blockFill : theme.background, withAlpha(theme.mutedInk, 110), 0);
        break;
    case PE_IndicatorDockWidgetResizeHandle:
        painter->fillRect(rect, option->state.testFlag(State_MouseOver) ? theme.selection : theme.grid);
        break;
    case PE_IndicatorToolBarSeparator:
        painter->fillRect(QRect(rect.center().x(), rect.top() + 6, 1, rect.height() - 12), theme.grid);
        break;
    case PE_FrameTabBarBase:
    case PE_FrameTabWidget:
        break;
    default:
        QProxyStyle::drawPrimitive(element, option, painter, widget);
    }
}

void FlatStyle::drawControl(ControlElement element, const QStyleOption* option, QPainter* painter,
                            const QWidget* widget) const {
    const Theme& theme = Theme::of(option->palette);
    const auto* tab = qstyleoption_cast<const QStyleOptionTab*>(option);
    const auto* button = qstyleoption_cast<const QStyleOptionButton*>(option);
    if (element == CE_TabBarTabShape && tab) {
        paintTab(*painter, *tab);
    } else if (element == CE_TabBarTabLabel && tab && !tab->state.testFlag(State_Selected)) {
        QStyleOptionTab muted = *tab;
        muted.palette.setColor(QPalette::WindowText, theme.mutedInk);
        QProxyStyle::drawControl(element, &muted, painter, widget);
    } else if (element == CE_PushButtonLabel && button && isFilled(*option, widget)) {
        QStyleOptionButton inverse = *button;
        inverse.palette.setColor(QPalette::ButtonText, theme.background);
        inverse.icon = button->icon.pixmap(2 * button->iconSize, QIcon::Selected);
        QProxyStyle::drawControl(element, &inverse, painter, widget);
    } else if (element == CE_HeaderSection || element == CE_HeaderEmptyArea) {
        painter->fillRect(option->rect, option->palette.window());
        painter->fillRect(QRect(option->rect.bottomLeft(), option->rect.bottomRight()), theme.grid);
        painter->fillRect(QRect(option->rect.topRight(), option->rect.bottomRight()), theme.grid);
    } else if (element == CE_ToolBar) {
        if (widget && widget->parentWidget() && widget->parentWidget()->inherits("QMainWindow"))
            painter->fillRect(QRect(option->rect.bottomLeft(), option->rect.bottomRight()), theme.grid);
    } else if (element == CE_MenuBarItem && !option->state.testFlags(State_Selected | State_Sunken)) {
        QCommonStyle::drawControl(element, option, painter, widget); // NOLINT(bugprone-parent-virtual-call)
    } else if (element != CE_MenuBarEmptyArea) {
        QProxyStyle::drawControl(element, option, painter, widget);
    }
}

void FlatStyle::drawComplexControl(ComplexControl control, const QStyleOptionComplex* option, QPainter* painter,
                                   const QWidget* widget) const {
    const bool enabled = option->state.testFlag(State_Enabled);
    const auto centreOf = [&](SubControl part) {
        return QRectF(subControlRect(control, option, part, widget)).center();
    };
    if (const auto* spin = qstyleoption_cast<const QStyleOptionSpinBox*>(option)) {
        paintPill(*painter, option->rect, option->palette.base().color(), fieldOutline(*option));
        paintChevron(*painter, *option, centreOf(SC_SpinBoxUp), true,
                     enabled && spin->stepEnabled.testFlag(QAbstractSpinBox::StepUpEnabled));
        paintChevron(*painter, *option, centreOf(SC_SpinBoxDown), false,
                     enabled && spin->stepEnabled.testFlag(QAbstractSpinBox::StepDownEnabled));
        return;
    }
    if (control == CC_ComboBox) {
        paintPill(*painter, option->rect, option->palette.base().color(), fieldOutline(*option));
        paintChevron(*painter, *option, centreOf(SC_ComboBoxArrow), false, enabled);
        return;
    }
    if (control != CC_ScrollBar) {
        QProxyStyle::drawComplexControl(control, option, painter, widget);
        return;
    }
    const QWidget* area = widget && widget->parentWidget() ? widget->parentWidget()->parentWidget() : nullptr;
    const bool onBase = area && !area->inherits("QScrollArea");
    painter->fillRect(option->rect, onBase ? option->palette.base() : option->palette.window());
    const QRect handle = subControlRect(control, option, SC_ScrollBarSlider, widget).adjusted(2, 2, -2, -2);
    paintPill(*painter, handle, withAlpha(Theme::of(option->palette).mutedInk, isHovered(*option) ? 170 : 90));
}

int FlatStyle::pixelMetric(PixelMetric metric, const QStyleOption* option, const QWidget* widget) const {
    switch (metric) {
    case PM_DockWidgetSeparatorExtent:
        return 1;
    case PM_ScrollBarExtent:
        return 11;
    case PM_TabBarTabVSpace:
        return 16;
    case PM_TabBarTabHSpace:
        return 20;
    case PM_ToolBarItemSpacing:
        return 3;
    case PM_MenuBarHMargin:
        return 4;
    case PM_MenuBarVMargin:
        return 2;
    case PM_TabBarTabShiftVertical:
    case PM_TabBarBaseOverlap:
        return 0;
    default:
        return QProxyStyle::pixelMetric(metric, option, widget);
    }
}

int FlatStyle::styleHint(StyleHint hint, const QStyleOption* option, const QWidget* widget,
                         QStyleHintReturn* data) const {
    if (hint == SH_DialogButtonBox_ButtonsHaveIcons || hint == SH_EtchDisabledText ||
        (hint == SH_UnderlineShortcut && widget && widget->inherits("QMenuBar") && !widget->hasFocus()))
        return 0;
    if (hint == SH_Table_GridLineColor && option)
        return static_cast<int>(Theme::of(option->palette).grid.rgba());
    return QProxyStyle::styleHint(hint, option, widget, data);
}

QIcon FlatStyle::standardIcon(StandardPixmap name, const QStyleOption* option, const QWidget* widget) const {
    if (name == SP_ToolBarHorizontalExtensionButton)
        return icon("more");
    if (name == SP_MessageBoxWarning || name == SP_MessageBoxQuestion)
        return icon("warning", seriesInk(1));
    return name == SP_MessageBoxCritical ? icon("error", Ink::Bad) : QProxyStyle::standardIcon(name, option, widget);
}

QSize FlatStyle::sizeFromContents(ContentsType type, const QStyleOption* option, const QSize& size,
                                  const QWidget* widget) const {
    QSize whole = QProxyStyle::sizeFromContents(type, option, size, widget);
    if (type == CT_PushButton)
        whole = {std::max(size.width() + 22, 56), whole.height() + 2};
    else if (type == CT_MenuItem && whole.height() > 14)
        whole.rheight() += 3;
    else if (type == CT_ToolButton)
        whole += QSize(3, 3);
    return whole;
}

} // namespace tausmith::gui
