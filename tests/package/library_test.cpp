#include <tausmith/tausmith.h>

#include <QTest>

namespace api = tausmith::api;

namespace {

// T(s) = [1; k] / (s + a + k), whose peak sqrt(1 + k^2) / (a + k) is least at k = 1 / a.
const char* const tradeOff = R"json({"format": "tausmith", "version": 1, "parameters": {"a": 2},
  "blocks": [
    {"name": "w", "type": "input"},
    {"name": "sum", "type": "sum", "signs": "+-"},
    {"name": "P", "type": "transfer_function", "G": "1/(s + a)"},
    {"name": "K", "type": "gain", "K": 0, "tunable": {"K": true}},
    {"name": "y", "type": "output"},
    {"name": "u", "type": "output"}],
  "wires": [
    {"from": "w", "to": "sum.in1"}, {"from": "sum", "to": "P"}, {"from": "P", "to": "K"},
    {"from": "K", "to": "sum.in2"}, {"from": "P", "to": "y"}, {"from": "K", "to": "u"}]})json";

} // namespace

class LibraryTest : public QObject {
    Q_OBJECT

private slots:
    void analyses() {
        const api::Project project = api::Project::parse(tradeOff);
        QVERIFY(std::abs(api::analyze(project).strongNorm.value() - 0.5) < 1e-6);
        const api::Analysis unstable = api::analyze(project.withValues({{"a", -3}}));
        QVERIFY(!unstable.stable && !unstable.strongNorm);
        QVERIFY(std::abs(unstable.strongSpectralAbscissa.value() - 3) < 1e-6);
    }

    void evaluates() {
        const auto response = api::frequencyResponse(api::Project::parse(tradeOff), {1}).at(0);
        QCOMPARE(response.size(), 2U);
        QVERIFY(std::abs(response[0].at(0) - 1.0 / std::complex<double>(2, 1)) < 1e-12);
    }

    void designsAndSaves() {
        const api::Design design = api::design(api::Project::parse(tradeOff), {.starts = 2});
        QVERIFY(std::abs(design.values.begin()->second - 0.5) < 1e-2);
        design.project.save("tuned.tausmith");
        const api::Project tuned = api::Project::load("tuned.tausmith");
        QCOMPARE(tuned.text(), design.project.text());
        QVERIFY(std::abs(api::analyze(tuned).strongNorm.value() - 1 / std::sqrt(5.0)) < 1e-5);
        tuned.exportTo("tuned.mat");
        QVERIFY(std::filesystem::file_size("tuned.mat") > 128);
    }

    void throwsItsOwnErrors() {
        try {
            static_cast<void>(api::Project::parse(tradeOff).withValues({{"absent", 1}}));
            QFAIL("An unknown name was accepted.");
        } catch (const api::Error& error) {
            QVERIFY(error.kind() == api::Error::Kind::BadInput);
            QVERIFY(QString(error.what()).contains("absent"));
        }
    }
};

QTEST_APPLESS_MAIN(LibraryTest)
#include "library_test.moc"
