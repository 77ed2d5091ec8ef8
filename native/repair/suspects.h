// Finds the nets whose inversion makes failing samples pass.
#pragma once

#include <array>
#include <vector>

#include "repair/experiment.h"

namespace unate {

// Where a net must change its value, and where it must not. Elsewhere it is free, or another bug
// spoils the result anyway.
struct Suspect {
  uint32_t node;
  Samples mustChange, mustStay;
};

Suspect suspectOf(Experiment& experiment, uint32_t node);

// Those that explain most come first. With `isThorough`, it also looks for further bugs.
std::vector<Suspect> findSuspects(Experiment& experiment, bool isThorough);

// For bugs that always show together, such as exchanged wires.
std::vector<std::array<Suspect, 2>> findSuspectPairs(Experiment& experiment);

}  // namespace unate
