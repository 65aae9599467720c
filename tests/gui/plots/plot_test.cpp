#include "gui/plots/hover_readout.h"
#include "gui/plots/number_format.h"
#include "gui/plots/plot.h"
#include "gui/plots/plot_export.h"
#include "gui/style/theme.h"
#include "tests/support/registry.h"

#include <QSignalSpy>
#include <QSvgRenderer>
#include <QTemporaryDir>
#include <QTest>
#include <QWheelEvent>
#include <qwt_abstract_legend.h>

namespace tausmith::gui {

class PlotTest : public QObject {
    Q_OBJECT

    static PlotContent twoCurves() {
        return {.x = {"Frequency", {0.1, 1000}, true},
                .y = {"Gain", {0, 4}},
                .curves = {{.name = "rising", .points = {{0.1, 0.5}, {10, 1.0 / 3}, {1000, 3}}},
                           {.name = "=1+1", .ink = seriesInk(1), .points = {{0.1, 2}, {10, 2}, {1000, 2}}}}};
    }

    std::unique_ptr<Plot> plot_;

private slots:
    void init() {
        plot_ = std::make_unique<Plot>("Test");
        plot_->resize(600, 300);
        plot_->setContent(twoCurves());
        plot_->show();
        QVERIFY(QTest::qWaitForWindowExposed(plot_.get()));
    }

    void cleanup() { plot_.reset(); }

    void numbersReadWell() {
        QCOMPARE(readable(-0.123456789), "−0.12346");
        QCOMPARE(readable(2.5e-7), "2.5×10⁻⁷");
        QCOMPARE(readable(1000, 1), "1000");
        QCOMPARE(readable(1e12), "10¹²");
        QCOMPARE(exact(0.1 + 0.2).toDouble(), 0.1 + 0.2);
    }

    void theWheelZoomsAtThePointerAndTheZoomOutlastsNewContent() {
        const QPointF pointer = plot_->pixelOf({100, 1});
        QWheelEvent wheel(pointer, plot_->canvas()->mapToGlobal(pointer), {}, {0, 240}, {}, {}, Qt::NoScrollPhase,
                          false);
        QApplication::sendEvent(plot_->canvas(), &wheel);
        const Range zoomed = plot_->shownX();
        QVERIFY(std::abs(std::log10(zoomed.to / zoomed.from) - 4 / (1.25 * 1.25)) < 1e-6);
        QVERIFY(std::abs(zoomed.fractionOf(100, true) - 0.75) < 1e-2);
        plot_->setContent(twoCurves());
        QCOMPARE(plot_->shownX(), zoomed);
        QTest::keyClick(plot_->canvas(), Qt::Key_Space);
        QCOMPARE(plot_->shownX(), (Range{0.1, 1000}));
    }

    void aMiddleDragPans() {
        const QPoint from = plot_->pixelOf({100, 1}).toPoint();
        const QPoint to = plot_->pixelOf({10, 1}).toPoint();
        QTest::mousePress(plot_->canvas(), Qt::MiddleButton, {}, from);
        QTest::mouseMove(plot_->canvas(), to);
        QTest::mouseRelease(plot_->canvas(), Qt::MiddleButton, {}, to);
        QVERIFY(std::abs(std::log10(plot_->shownX().from)) < 0.02);
        QVERIFY(std::abs(std::log10(plot_->shownX().to) - 4) < 0.02);
    }

    void aLeftDragZoomsToItsBoxAndIsNoClick() {
        const QSignalSpy clicks(plot_.get(), &Plot::clicked);
        const QPoint corner = plot_->pixelOf({100, 1}).toPoint();
        QTest::mousePress(plot_->canvas(), Qt::LeftButton, {}, plot_->pixelOf({1, 3}).toPoint());
        QTest::mouseMove(plot_->canvas(), corner);
        QTest::mouseRelease(plot_->canvas(), Qt::LeftButton, {}, corner);
        QVERIFY(std::abs(plot_->shownX().from - 1) < 0.05 && std::abs(plot_->shownY().to - 3) < 0.05);
        QVERIFY(clicks.isEmpty());
    }

    void theLegendHidesACurveFromReadoutsAndData() {
        const QPointF near = plot_->pixelOf({10, 2}) + QPointF(3, 3);
        QCOMPARE(readoutAt(*plot_, near).value().text, "=1+1\nFrequency:  10\nGain:  2");
        QWidget* legend = plot_->legend();
        QTest::mouseClick(legend, Qt::LeftButton, {}, {legend->width() - 5, legend->height() / 2});
        QVERIFY(!plot_->isShown("=1+1"));
        QVERIFY(!readoutAt(*plot_, near));
        QCOMPARE(QString::fromStdString(plotCsv(*plot_)).remove('\r'),
                 "Frequency,Gain: rising\n0.1,0.5\n10,0.3333333333333333\n1000,3\n");
    }

    void exportsAreLightWhateverTheTheme() {
        const QTemporaryDir folder;
        plot_->setPalette(darkPalette());
        for (const char* name : {"a.png", "a.svg", "a.pdf"})
            QCOMPARE(exportPlot(*plot_, folder.filePath(name)), std::nullopt);
        const QImage picture(folder.filePath("a.png"));
        int onCurve = 0;
        int white = 0;
        for (int y = 0; y < picture.height(); ++y) {
            onCurve += picture.pixelColor(picture.width() / 3, y) == Theme::lightTheme().series(0) ? 1 : 0;
            white += picture.pixelColor(picture.width() / 3, y) == Qt::white ? 1 : 0;
        }
        QVERIFY(onCurve > 0 && white > picture.height() / 2);
        QVERIFY(QSvgRenderer(folder.filePath("a.svg")).isValid());
        QFile pdf(folder.filePath("a.pdf"));
        QVERIFY(pdf.open(QIODevice::ReadOnly));
        QVERIFY(pdf.readAll().trimmed().endsWith("%%EOF"));
    }

    void anExportThatCannotBeRightIsRefused() {
        const QTemporaryDir folder;
        QVERIFY(exportPlot(*plot_, folder.filePath("a.doc")).value().contains(".png"));
        QVERIFY(exportPlot(*plot_, folder.filePath("missing/a.png")));
        plot_->setFaded(true);
        QVERIFY(exportPlot(*plot_, folder.filePath("a.csv")).value().contains("out of date"));
        QVERIFY(QDir(folder.path()).isEmpty());
    }
};

TAUSMITH_TEST(PlotTest)

} // namespace tausmith::gui

#include "plot_test.moc"
