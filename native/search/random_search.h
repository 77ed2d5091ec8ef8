// Random simulation, from nearly all zeros to nearly all ones. It shows most bugs at once.
#pragma once

#include <optional>

#include "circuit/circuit.h"

namespace unate {

// Each round tries 64 assignments.
std::optional<Assignment> searchRandomly(const Circuit& circuit, size_t rounds, Control& control);

}  // namespace unate
