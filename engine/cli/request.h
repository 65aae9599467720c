#pragma once

#include "engine/design/design.h"
#include "engine/exchange/export.h"

#include <optional>
#include <string>
#include <vector>

namespace tausmith::cli {

enum ExitStatus { Success = 0, BadInput = 2, NotStabilised = 3, BrokeDown = 4 };

/// Everything that the command line can ask for. Each verb reads its own part.
struct Request {
    ExitStatus (*verb)(const Request&) = nullptr;
    std::string file;
    std::optional<std::string> output;
    std::vector<std::string> settings;
    bool json = false;
    bool quiet = false;
    AnalysisOptions analysis;
    std::optional<double> delayError;
    DesignOptions design;
    std::optional<double> from;
    std::optional<double> to;
    std::optional<double> until;
    int points = 501;
    ExportContent content = ExportContent::Everything;
};

/// Where the arguments ask for help or are faulty, prints that and returns a request without a verb.
[[nodiscard]] Request parseArguments(int argc, char** argv, ExitStatus& status);

ExitStatus runAnalyze(const Request& request);
ExitStatus runDesign(const Request& request);
ExitStatus runMargins(const Request& request);
ExitStatus runSigma(const Request& request);
ExitStatus runStep(const Request& request);
ExitStatus runExport(const Request& request);
ExitStatus runImport(const Request& request);

} // namespace tausmith::cli
