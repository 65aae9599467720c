#include "tests/support/registry.h"

#include <QApplication>
#include <QTemporaryDir>

int main(int argc, char** argv) {
    // The tests need no display, and must leave the user's settings and autosaves alone.
    const QTemporaryDir home;
    if (!qEnvironmentVariableIsSet("TAUSMITH_TEST_HOME"))
        qputenv("TAUSMITH_TEST_HOME", home.path().toUtf8());
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_CACHE_HOME"})
        qputenv(variable, qgetenv("TAUSMITH_TEST_HOME"));
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
    return tausmith::test::runRegisteredTests(argc, argv);
}
