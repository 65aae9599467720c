#pragma once

#include <QObject>

#include <functional>
#include <memory>

namespace tausmith::test {

using TestFactory = std::function<std::unique_ptr<QObject>()>;

bool registerTest(TestFactory factory);

/// Runs every registered class. A first argument that names a class runs only that one; the rest go to QtTest.
int runRegisteredTests(int argc, char** argv);

} // namespace tausmith::test

/// Adds a QtTest class to its folder's test program.
#define TAUSMITH_TEST(Class)                                                                                           \
    [[maybe_unused]] static const bool registered##Class =                                                             \
        tausmith::test::registerTest([] { return std::make_unique<Class>(); });
