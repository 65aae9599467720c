#pragma once

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QProcess>

namespace tausmith::test {

struct ProgramRun {
    int status = -1; ///< -1 unless the program exited by itself.
    QString output;
    QString errors;

    [[nodiscard]] QJsonObject json() const { return QJsonDocument::fromJson(output.toUtf8()).object(); }
};

inline ProgramRun awaitProgram(QProcess& process) {
    const bool exited = process.waitForFinished(600'000) && process.exitStatus() == QProcess::NormalExit;
    return {exited ? process.exitCode() : -1, process.readAllStandardOutput(), process.readAllStandardError()};
}

inline ProgramRun runProgram(const QString& program, const QStringList& arguments) {
    QProcess process;
    process.start(program, arguments);
    return awaitProgram(process);
}

inline ProgramRun runCli(const QStringList& arguments) {
    return runProgram(TAUSMITH_BIN_DIR "/tausmith-cli", arguments);
}

inline QString caseFile(const QString& name) {
    return TAUSMITH_SOURCE_DIR "/tests/engine/cases/data/" + name;
}

} // namespace tausmith::test
