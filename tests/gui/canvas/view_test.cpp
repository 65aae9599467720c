#include "engine/compile/compile.h"
#include "tests/gui/canvas/canvas_rig.h"
#include "tests/support/registry.h"

#include <QApplication>
#include <QClipboard>
#include <QPainter>
#include <QSvgRenderer>
#include <QTemporaryDir>
#include <QTest>

using namespace tausmith;
using namespace tausmith::gui;
using namespace tausmith::test;

class ViewTest : public QObject {
    Q_OBJECT

    static int pixelsOf(const QImage& image, const QColor& colour) {
        int count = 0;
        for (int y = 0; y < image.height(); ++y)
            for (int x = 0; x < image.width(); ++x)
                count += image.pixel(x, y) == colour.rgb() ? 1 : 0;
        return count;
    }

private slots:
    void wheelZoomsAtThePointer() {
        CanvasRig rig;
        const QPoint plant = rig.block("P");
        QWheelEvent wheel(plant, rig.canvas.mapToGlobal(plant), {}, {0, 240}, Qt::NoButton, {}, Qt::NoScrollPhase,
                          false);
        QApplication::sendEvent(&rig.canvas, &wheel);
        QCOMPARE(rig.canvas.zoom(), 1.44);
        QVERIFY((rig.block("P") - plant).manhattanLength() <= 2);
    }

    void middleDragPansAndSpaceFits() {
        CanvasRig rig;
        const QPoint plant = rig.block("P");
        rig.drag({100, 100}, {900, 140}, Qt::MiddleButton);
        QCOMPARE(rig.block("P"), plant + QPoint(800, 40));
        CanvasRig::key(Qt::Key_Space);
        QVERIFY(rig.canvas.visibleArea().contains(rig.document.sheet().bounds()));
        QCOMPARE(rig.steps(), 0);
    }

    void editsLeaveTheViewAlone() {
        CanvasRig rig;
        const QRectF view = rig.canvas.visibleArea();
        rig.drag(rig.block("z"), {1150, 50});
        rig.document.undoStack().undo();
        QCOMPARE(rig.canvas.visibleArea(), view);
    }

    void algebraicLoopIsLitAndRevealed() {
        CanvasRig rig;
        QVERIFY(!rig.document.open(TAUSMITH_SOURCE_DIR "/tests/engine/cases/data/bad-algebraic-loop.tausmith"));
        QCOMPARE(pixelsOf(rig.canvas.grab().toImage(), Theme::lightTheme().error), 0);
        const Compilation compilation = compile(rig.project());
        rig.editor.setCompilation(compilation.diagnostics, compilation.wireWidths);
        QVERIFY(pixelsOf(rig.canvas.grab().toImage(), Theme::lightTheme().error) > 100);
        const Sheet& sheet = rig.document.sheet();
        QCOMPARE(std::ranges::count_if(sheet.wires,
                                       [&](const WireShape& wire) { return rig.canvas.marks().lit(sheet, wire); }),
                 2);
        rig.canvas.panBy({5000, 0});
        rig.editor.reveal(compilation.diagnostics.at(0));
        QVERIFY(rig.document.selection().blocks == (std::set<std::string>{"mixer", "unity"}));
        QVERIFY(rig.canvas.rect().contains(rig.block("unity")));
    }

    void picturesAreLightEvenInTheDark() {
        const QTemporaryDir folder;
        CanvasRig rig;
        rig.editor.setPalette(darkPalette());
        QVERIFY(pixelsOf(rig.canvas.grab().toImage(), Theme::darkTheme().background) > 100'000);
        rig.document.edit("Title", [](Project& project) { project.title = "<P & C>"; });
        for (const char* name : {"loop.png", "loop.svg", "loop.pdf"})
            QCOMPARE(rig.editor.exportPicture(folder.filePath(name)).value_or(""), "");

        const QImage png(folder.filePath("loop.png"));
        QVERIFY(pixelsOf(png, Theme::lightTheme().blockFill) > 10'000);
        QSvgRenderer svg(folder.filePath("loop.svg"));
        QCOMPARE(svg.viewBox().size(), rig.editor.diagramSize().toSize());
        QImage rendered(png.size(), QImage::Format_RGB32);
        QPainter painter(&rendered);
        painter.fillRect(rendered.rect(), Qt::white);
        svg.render(&painter);
        QVERIFY(pixelsOf(rendered, Theme::lightTheme().blockFill) > 10'000);
        QFile pdf(folder.filePath("loop.pdf"));
        QVERIFY(pdf.open(QIODevice::ReadOnly) && pdf.read(5) == "%PDF-" && pdf.size() > 3000);

        CanvasRig::key(Qt::Key_C, Qt::ControlModifier | Qt::ShiftModifier);
        QCOMPARE(QApplication::clipboard()->image().size(), png.size());
        QVERIFY(rig.editor.exportPicture(folder.filePath("loop.bmp")));
        QVERIFY(rig.editor.exportPicture(folder.filePath("missing/loop.png")));
    }
};

TAUSMITH_TEST(ViewTest)
#include "view_test.moc"
