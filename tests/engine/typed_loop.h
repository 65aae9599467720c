#pragma once

#include "engine/analysis/loop_form.h"
#include "engine/compile/compile.h"

#include <QTest>

#include <cmath>

// Loops for tests, typed as one transfer function.

/// Fails unless `actual` is within `allowed` of `expected`.
#define COMPARE_WITHIN(actual, expected, allowed)                                                                      \
    QVERIFY2(std::abs((actual) - (expected)) <= (allowed),                                                             \
             qPrintable(QString("%1, expected %2").arg((actual), 0, 'g', 14).arg(1.0 * (expected), 0, 'g', 14)))

namespace tausmith::test {

/// The Ddae of one block with these rows of expressions in s.
inline Ddae typedMatrixDdae(const ScalarRows& G, const std::vector<Parameter>& parameters = {}) {
    Project project{.parameters = parameters};
    const auto width = static_cast<double>(G.front().size());
    project.blocks.push_back({.name = "w", .type = "input", .fields = {{"width", MatrixValue(Scalar(width))}}});
    project.blocks.push_back({.name = "T", .type = "transfer_function", .fields = {{"G", MatrixValue(G)}}});
    project.blocks.push_back({.name = "z", .type = "output"});
    project.wires = {{.from = {"w"}, .to = {"T"}}, {.from = {"T"}, .to = {"z"}}};
    return compileOrThrow(project);
}

inline Ddae typedDdae(const std::string& G, const std::vector<Parameter>& parameters = {}) {
    return typedMatrixDdae(ScalarRows(1, {Scalar(G)}), parameters);
}

inline LoopForm typedLoop(const std::string& G, const std::vector<Parameter>& parameters = {}) {
    return loopForm(typedDdae(G, parameters));
}

/// A stop that has already been requested.
inline std::stop_token requestedStop() {
    std::stop_source source;
    source.request_stop();
    return source.get_token();
}

} // namespace tausmith::test
