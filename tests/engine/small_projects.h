#pragma once

#include "engine/analysis/loop_form.h"
#include "engine/diagram/project.h"

#include <string>

namespace tausmith::test {

/// One transfer function from the input to the output.
Project plainProject(const std::string& G, std::vector<Parameter> parameters = {});

/// The sensitivity 1 / (1 + L), drawn as a feedback loop around the block L.
Project sensitivityProject(const std::string& L, std::vector<Parameter> parameters = {});

/// A project of tests/engine/cases/data, by its name without the extension.
Project referenceProject(const std::string& name);

LoopForm loopOf(const Project& project);

/// Whether two numbers agree to a relative tolerance; says by how much they do not.
bool agree(double actual, double expected, double tolerance);

} // namespace tausmith::test
