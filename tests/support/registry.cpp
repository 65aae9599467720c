#include "tests/support/registry.h"

#include <QTest>

#include <vector>

namespace tausmith::test {
namespace {

std::vector<TestFactory>& factories() {
    static std::vector<TestFactory> registered;
    return registered;
}

} // namespace

bool registerTest(TestFactory factory) {
    factories().push_back(std::move(factory));
    return true;
}

int runRegisteredTests(int argc, char** argv) {
    QStringList arguments(argv, argv + argc);
    const QString only = argc > 1 && !arguments[1].startsWith('-') ? arguments.takeAt(1) : QString();
    int failures = 0;
    int classesRun = 0;
    for (const TestFactory& factory : factories()) {
        const auto tests = factory();
        if (only.isEmpty() || QString(tests->metaObject()->className()).section("::", -1) == only) {
            failures += QTest::qExec(tests.get(), arguments);
            ++classesRun;
        }
    }
    return failures > 0 || classesRun == 0 ? 1 : 0;
}

} // namespace tausmith::test
