#include "engine/cli/report.h"

#include "engine/exchange/import.h"

namespace tausmith::cli {
namespace {

void refuseToReplaceInput(const Request& request) {
    std::error_code missing;
    if (std::filesystem::equivalent(request.file, *request.output, missing))
        throw InputError("The output would replace the input, " + request.file + ". Give --output another name.");
}

ExitStatus reportWritten(Report& report, const Request& request) {
    report.key("output", jsonString(*request.output));
    report.text("Wrote " + *request.output + "\n");
    report.print();
    return Success;
}

} // namespace

ExitStatus runExport(const Request& request) {
    refuseToReplaceInput(request);
    Report report(request);
    exportProject(openProject(request, report).project, *request.output, request.content);
    return reportWritten(report, request);
}

ExitStatus runImport(const Request& request) {
    refuseToReplaceInput(request);
    Report report(request);
    const LoadedProject imported = importProject(request.file);
    report.warn(imported.warnings);
    saveProject(withSettings(imported.project, request), *request.output);
    return reportWritten(report, request);
}

} // namespace tausmith::cli
