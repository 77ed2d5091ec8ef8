// Finds functions for the outputs of black boxes, from the values that each sample allows them.
#pragma once

#include "repair/diagnose.h"

namespace unate {

// Every combination of their values is simulated.
constexpr size_t kMaxHoles = 10;

// Every hole must have inputs. Sets the fixes, or the obstacle, or neither.
void fillHoles(Experiment& experiment, const std::vector<Hole>& holes, Diagnosis& diagnosis);

}  // namespace unate
