#include "tests/engine/run_cli.h"
#include "tests/support/registry.h"

#include <QFile>
#include <QTemporaryDir>
#include <QTest>

#include <cmath>

using namespace tausmith::test;

namespace {

QStringList settingArguments(const QJsonObject& values) {
    QStringList words;
    for (const QString& name : values.keys())
        words << "--set" << name + "=" + QString::number(values[name].toDouble(), 'g', 17);
    return words;
}

QString shown(const QJsonValue& value) {
    return QJsonDocument(QJsonArray{value}).toJson(QJsonDocument::Compact);
}

bool within(const QJsonValue& got, const QJsonValue& wanted, double allowance) {
    return wanted.isDouble() ? got.isDouble() && std::abs(got.toDouble() - wanted.toDouble()) <= allowance
                             : got == wanted;
}

bool relativelyNear(const QJsonValue& got, const QJsonValue& wanted, double fraction) {
    return within(got, wanted, fraction * std::abs(wanted.toDouble()) + 1e-12);
}

double allowanceFor(const QString& key, const QJsonObject& entry) {
    const QJsonValue expected = entry["expect"];
    const double size = std::abs(expected[key].toDouble());
    if (key == "strong_spectral_abscissa") // Chains of neutral roots only approach their limit.
        return (expected["difference_radius"].toDouble() > 0 ? 1e-3 : 1e-5) * size + 1e-10;
    if (key == "peak_frequency")
        return 1e-4 * (size > 0 ? size : 1);
    if (key == "difference_radius") // The eigenvalues of a nilpotent matrix are ill-conditioned.
        return size > 0 ? 1e-6 : 1e-3;
    return entry["tolerance"].toDouble(1e-6) * size + 1e-12;
}

ProgramRun runCase(const QString& verb, const QJsonObject& entry, const QStringList& more = {"--json"}) {
    return runCli(QStringList{verb, caseFile(entry["file"].toString())} + settingArguments(entry["set"].toObject()) +
                  more);
}

void addCases(const QString& kind, const QString& group = {}) {
    QTest::addColumn<QJsonObject>("entry");
    QFile file(caseFile("expected.json"));
    QVERIFY(file.open(QIODevice::ReadOnly));
    const QJsonArray entries = QJsonDocument::fromJson(file.readAll()).array();
    QVERIFY(!entries.isEmpty());
    for (qsizetype i = 0; i < entries.size(); ++i)
        if (const QJsonObject entry = entries[i].toObject();
            entry.contains(kind) && (group.isEmpty() || entry["group"] == group))
            QTest::addRow("%d %s", static_cast<int>(i + 1), qPrintable(entry["file"].toString())) << entry;
}

} // namespace

/// Every entry of data/expected.json, through the command line.
class ReferenceCasesTest : public QObject {
    Q_OBJECT

    static void checkAnalysis(const QJsonObject& entry, const QString& method) {
        const ProgramRun run = runCase("analyze", entry, {"--json", "--method", method});
        QVERIFY2(run.status == 0, qPrintable(run.errors));
        const QJsonObject found = run.json();
        const QJsonObject expected = entry["expect"].toObject();
        for (const QString& key : expected.keys())
            QVERIFY2(within(found[key], expected[key], allowanceFor(key, entry)),
                     qPrintable(key + " is " + shown(found[key]) + ", not " + shown(expected[key])));
        const double norm = expected["strong_norm"].toDouble();
        const QJsonValue bound = found["upper_bound"];
        if (norm > 0 && bound.isDouble())
            QVERIFY2(bound.toDouble() >= norm * (1 - 1e-8), qPrintable(shown(bound)));
        if (norm > 0 && method == "auto")
            QVERIFY2(bound.isDouble() && bound.toDouble() <= norm * (1 + 2e-3), qPrintable(shown(bound)));
    }

private slots:
    void analyses_data() { addCases("expect"); }
    void analyses() {
        QFETCH(QJsonObject, entry);
        checkAnalysis(entry, "auto");
    }

    void levelSets_data() { addCases("expect", "first"); }
    void levelSets() {
        QFETCH(QJsonObject, entry);
        checkAnalysis(entry, "level-set");
    }

    void refusals_data() { addCases("refuse"); }
    void refusals() {
        QFETCH(const QJsonObject, entry);
        ProgramRun run = runCase("analyze", entry);
        QCOMPARE(run.status, 2);
        run.errors.remove(caseFile(entry["file"].toString()));
        for (const auto& word : entry["refuse"].toArray())
            QVERIFY2(run.errors.contains(word.toString(), Qt::CaseInsensitive), qPrintable(run.errors));
    }

    void margins_data() { addCases("margins"); }
    void margins() {
        QFETCH(const QJsonObject, entry);
        const ProgramRun run = runCase("margins", entry);
        QVERIFY2(run.status == 0, qPrintable(run.errors));
        const QJsonValue found = run.json().value("margins");
        for (const QString& name : entry["margins"].toObject().keys())
            for (const QString& key : entry["margins"][name].toObject().keys())
                QVERIFY2(relativelyNear(found[name][key], entry["margins"][name][key], 1e-5), qPrintable(run.output));
    }

    void worstCases_data() { addCases("worst"); }
    void worstCases() {
        QFETCH(const QJsonObject, entry);
        const ProgramRun run =
            runCase("analyze", entry, {"--json", "--delay-error", entry["worst"]["error"].toVariant().toString()});
        QVERIFY2(run.status == 0, qPrintable(run.errors));
        const QJsonObject found = run.json();
        QVERIFY2(relativelyNear(found["worst_norm"], entry["worst"]["norm"], 1e-4), qPrintable(run.output));
        if (found["worst_norm"].isNull())
            return;
        QVariantMap values = entry["set"].toObject().toVariantMap();
        values.insert(found["worst_delays"].toObject().toVariantMap());
        const ProgramRun there =
            runCase("analyze", {{"file", entry["file"]}, {"set", QJsonObject::fromVariantMap(values)}});
        QVERIFY2(relativelyNear(there.json().value("strong_norm"), found["worst_norm"], 1e-4),
                 qPrintable(there.output));
    }

    void steps_data() { addCases("step"); }
    void steps() {
        QFETCH(const QJsonObject, entry);
        const QJsonArray rows = entry["step"]["rows"].toArray(); // From the second time on.
        const ProgramRun run = runCase(
            "step", entry,
            {"--until", entry["step"]["until"].toVariant().toString(), "--points", QString::number(rows.size() + 1)});
        QVERIFY2(run.status == 0, qPrintable(run.errors));
        const QStringList lines = run.output.split('\n', Qt::SkipEmptyParts).mid(2);
        QCOMPARE(lines.size(), rows.size());
        for (qsizetype i = 0; i < rows.size(); ++i) {
            const QStringList cells = lines[i].split(',').mid(1);
            QCOMPARE(cells.size(), rows[i].toArray().size());
            for (qsizetype k = 0; k < cells.size(); ++k)
                QVERIFY2(within(cells[k].toDouble(), rows[i][k], 1e-5), qPrintable(lines[i]));
        }
    }

    void designs_data() { addCases("design"); }
    void designs() {
        QFETCH(const QJsonObject, entry);
        const QTemporaryDir folder;
        const QString tuned = folder.filePath("tuned.tausmith");
        const QJsonValue goal = entry["design"];
        QStringList options{"--json"};
        if (goal["error"].isDouble())
            options << "--delay-error" << goal["error"].toVariant().toString();
        // With time enough, the result does not depend on how busy the machine is.
        const ProgramRun run =
            runCase("design", entry, options + QStringList{"--output", tuned, "--time-limit", "500"});
        if (goal["impossible"].toBool()) {
            QCOMPARE(run.status, 3);
            QVERIFY(!QFile::exists(tuned));
            return;
        }
        QVERIFY2(run.status == 0, qPrintable(run.errors));
        const QString key = goal["error"].isDouble() ? "worst_norm" : "strong_norm";
        const QJsonValue claimed = run.json().value(key);
        const QJsonObject again = runCli(QStringList{"analyze", tuned} + options).json();
        QVERIFY(again["stable"].toBool());
        QVERIFY2(relativelyNear(again[key], claimed, 1e-6), qPrintable(shown(again[key]) + shown(claimed)));
        QVERIFY2(claimed.isDouble() && claimed.toDouble() <= goal["at_most"].toDouble(), qPrintable(shown(claimed)));
    }
};

TAUSMITH_TEST(ReferenceCasesTest)
#include "reference_cases_test.moc"
