#include "tests/benchmarks/comparison.h"

#ifdef TAUSMITH_WITH_WINDOW
#include <QApplication>
#include <QTemporaryDir>
#endif

#include <iostream>

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
#ifdef TAUSMITH_WITH_WINDOW
    const QTemporaryDir home;
    for (const char* variable : {"XDG_CONFIG_HOME", "XDG_DATA_HOME"})
        qputenv(variable, home.path().toUtf8());
    if (!qEnvironmentVariableIsSet("QT_QPA_PLATFORM"))
        qputenv("QT_QPA_PLATFORM", "offscreen");
    const QApplication application(argc, argv);
#endif
    for (int i = 1; i < argc; ++i) {
        if (!std::filesystem::is_directory(argv[i])) {
            std::cerr << "'" << argv[i] << "' is neither a folder of projects nor an option; see --help.\n";
            return 2;
        }
        tausmith::bench::registerProjects(argv[i]);
    }
    benchmark::RunSpecifiedBenchmarks();
    benchmark::Shutdown();
    return 0;
}
