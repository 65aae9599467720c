#include "engine/exchange/matrix_text.h"

#include "engine/exchange/csv.h"
#include "tests/engine/refusal.h"
#include "tests/support/registry.h"

using namespace tausmith;

namespace {

/// "1 2; 3 4", with " | " between readings.
QString readingsOf(const QByteArray& text) {
    QStringList readings;
    for (const MatrixReading& reading : readMatrixText(text.toStdString())) {
        QString shown;
        for (int i = 0; i < std::ssize(reading.matrix.entries); ++i)
            shown += (i == 0                            ? ""
                      : i % reading.matrix.columns == 0 ? "; "
                                                        : " ") +
                     QString::number(reading.matrix.entries[i], 'g', QLocale::FloatingPointShortest);
        readings << shown;
    }
    return readings.join(" | ");
}

void addPaste(const char* name, const QByteArray& text, const char* expected) {
    QTest::newRow(name) << text << expected;
}

} // namespace

class MatrixTextTest : public QObject {
    Q_OBJECT

private slots:
    void reads_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("expected");
        const char* const usual = "1.5 -2; 3 4";
        addPaste("one number", "1.234", "1.234");
        addPaste("tabs", "1.5\t-2\r\n3\t4\r\n", usual);
        addPaste("tabs, decimal commas", "1,5\t-2\n3\t4", usual);
        addPaste("spaces", "  1.5   -2\n\n  3.0   +4\n", usual);
        addPaste("spaces, decimal commas", "1,5 -2,0\n3,0 4,0", usual);
        addPaste("lined up by hand", "1.5 \t-2\n3 4", usual);
        addPaste("commas", "1.5, -2\n3, 4", usual);
        addPaste("semicolons", "1,5;-2;\n3;4;\n;;\n", usual);
        addPaste("quotes", "\"1,5\",\"-2\"\n\"3\",\"4\"", usual);
        addPaste("declared separator", "sep=|\n1.5|-2\n3|4", usual);
        addPaste("header", "x1,x2\n1,2\n3,4", "1 2; 3 4");
        addPaste("title", "Plant 7, rev 2; draft\n\nu (V),y\n1.5,-2\n3,4", usual);
        addPaste("labels", "\tin 1\tin 2\nout 1\t1.5\t-2\nout 2\t3\t4", usual);
        addPaste("units", "gain,lag\n-,s\n1.5,-2\n3,4", usual);
        addPaste("fenced", "```matlab\n[1.5 -2; 3 4]\n```", usual);
        addPaste("margin", "\t1.5\t-2\n\t3\t4", usual);
        addPaste("data frame", ",0,1\n0,1.5,-2\n1,3,4", usual);
        addPaste("printed data frame", "     a   b\n0  1.5  -2\n1  3.0   4", usual);
        addPaste("comments", "# gains\n1.5 -2\n% more\n3 4", usual);
        addPaste("PDF", "1.5\u00A0\u22122\n3\u00A04", usual);
        addPaste("UTF-16",
                 QByteArray("\xFF\xFE"
                            "1\0\t\0"
                            "2\0",
                            8),
                 "1 2");
        addPaste("thousands", "1.234,5;2\u00A0000", "1234.5 2000");
        addPaste("Fortran", "1.5D+00 -2.0d0\n3 4", usual);
        addPaste("MATLAB", "K = [1.5 -2 % first\n 3, ...\n 2*2];", usual);
        addPaste("MATLAB's minus", "[1 - 2]", "-1");
        addPaste("MATLAB's rows", "[1.5 -2\n 3 4]", usual);
        addPaste("MATLAB's blocks", "[[1.5 -2]; [3 4]]", usual);
        addPaste("no brackets", "1.5 -2; 3 4", usual);
        addPaste("display", ">> K\n\nK =\n\n    1.5000   -2.0000\n    3.0000    4.0000\n\n>> ", usual);
        addPaste("factor", "A =\n\n   1.0e+03 *\n\n    1.2345   -0.0020\n", "1234.5 -2");
        addPaste("groups", "A =\n 1.0e-01 *\n Columns 1 through 2\n 1 2\n 4 5\n Column 3\n 3\n 6",
                 "0.1 0.2 0.3; 0.4 0.5 0.6");
        addPaste("Python", "[[1.5, -2], [3, 4],]", usual);
        addPaste("tuples", "((1.5, -2), (3, 4))", usual);
        addPaste("NumPy's print", "[[ 1.5 -2. ]\n [ 3.   4. ]]", usual);
        addPaste("NumPy's wrapped rows", "[[1 2\n  3]\n [4 5\n  6]]", "1 2 3; 4 5 6");
        addPaste("NumPy's repr", "Out[3]:\narray([[ 1.5, -2. ],\n       [ 3. ,  4. ]], dtype=float32)", usual);
        addPaste("NumPy's scalars", "A = np.array([np.float64(1.5),\n 2])", "1.5 2");

        addPaste("columns or decimals", "1,5\n2,5", "1 5; 2 5 | 1.5; 2.5");
        addPaste("or thousands", "1,234", "1 234 | 1.234 | 1234");
        addPaste("point or thousands", "1.234;5\n6;7", "1.234 5; 6 7 | 1234 5; 6 7");
        addPaste("row or column", "1;2", "1 2 | 1; 2");
        addPaste("CSV or MATLAB", "1,5;2,5", "1.5 2.5 | 1 5; 2 5");
        addPaste("rows or blocks", "[[1 2] [3 4]]", "1 2; 3 4 | 1 2 3 4");
        addPaste("wrapped or not", "[1, 2,\n 3, 4]", "1 2; 3 4 | 1 2 3 4");
        addPaste("numbered columns", "0,1\n1.5,2.5", "0 1; 1.5 2.5 | 1.5 2.5");
    }

    void reads() {
        QFETCH(QByteArray, text);
        QFETCH(QString, expected);
        QCOMPARE(test::refusalOf([&] { return readingsOf(text); }), "accepted");
        QCOMPARE(readingsOf(text), expected);
    }

    void refuses_data() {
        QTest::addColumn<QByteArray>("text");
        QTest::addColumn<QString>("words");
        addPaste("nothing", " \n", "no numbers");
        addPaste("empty list", "[]", "no numbers");
        addPaste("rows left out", "[[1 2]\n ...\n [3 4]]", "line 2, dots");
        addPaste("entries left out", "[1 2 3 ... 7 8 9]", "left out");
        addPaste("left out of an array", "array([1, 2, ...,\n 8, 9])", "left out");
        addPaste("unreadable factor", "103 ×\n1 2", "common factor");
        addPaste("late factor", "1 2\n1.0e+03 *\n3 4", "line 2");
        addPaste("first columns missing", "Columns 3 through 4\n1 2", "missing");
        addPaste("last group cut", "Columns 1 through 2\n1 2\n3 4\nColumn 3\n5", "incomplete");
        addPaste("ragged", "1 2\n3 4\n5", "line 3");
        addPaste("ragged list", "[[1, 2], [3]]", "length 1");
        addPaste("three deep", "[[[1, 2]], [[3, 4]]]", "three deep");
        addPaste("empty cell", "1\t\t3\n\t5\t6", "empty");
        addPaste("typo in the first row", "1,2x\n3,4", "2x");
        addPaste("errors in the first row", "#DIV/0!\t#N/A\n3\t4", "#DIV/0!");
        addPaste("NaN in the first row", "NaN NaN\n3 4", "not finite");
        addPaste("NaN before a comma", "NaN,1\n2,3", "not finite");
        addPaste("the faulty cell", "a,b\n1.5,2\n3,x", "line 3, \"x\"");
        addPaste("overflow", "1 1e999", "not finite");
        addPaste("complex", "1+2i 3+4i\n5 6", "1+2i");
        addPaste("percentages", "5%\t6%\n7%\t8%", "5%");
        addPaste("two matrices", "A =\n1 2\nB =\n3 4", "line 3");
        addPaste("unclosed", "[1 2; 3", "line 1");
        addPaste("too large", QByteArray("0 ").repeated(4'000'001), "limit");
    }

    void refuses() {
        QFETCH(QByteArray, text);
        QFETCH(QString, words);
        VERIFY_REFUSED(readingsOf(text), words);
    }

    void previewsWhatItRead() {
        QCOMPARE(readMatrixText("a;b;c\n1,5;2;3\n4;5;6").at(0).description,
                 "2 × 3, separated by semicolons, with decimal commas, header skipped");
        QVERIFY((toMatrixValue({2, 1, {1, 2}}) == MatrixValue(ScalarRows{{1.0}, {2.0}})));
    }

    void csvKeepsNamesAsText() {
        QCOMPARE(csvCell("z"), "z");
        QCOMPARE(csvCell("=1+1"), "'=1+1");
        QCOMPARE(csvCell(" @a"), " '@a");
        QCOMPARE(csvCell("a;-b"), "\"a;'-b\"");
        QCOMPARE(csvCell("a, \"b\"\n"), "\"a, \"\"b\"\"\n\"");
        const std::vector<CsvColumn> columns{{"t", {0.1, 1e-20}}, {"+y", {-1.0 / 3}}};
        QCOMPARE(csvTable(columns), "t,'+y\n0.1,-0.3333333333333333\n1e-20,\n");
    }
};

TAUSMITH_TEST(MatrixTextTest)
#include "matrix_text_test.moc"
