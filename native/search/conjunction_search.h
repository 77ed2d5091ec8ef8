// Looks for inputs that meet a few dozen conditions at once, by local search on 1,024 at a time.
//
// Each step moves to the best of its trials, and a condition that keeps failing gains weight, as in
// Morris, The Breakout Method for Escaping from Local Minima. The trials flip a few inputs, or
// solve the conditions as linear equations in one operand. In a field datapath that is often exact.
#pragma once

#include <optional>
#include <vector>

#include "lanes/kernel.h"
#include "search/corners.h"
#include "util/budget.h"

namespace unate {

// The circuit's outputs must all become 1, and some must read an input. Returns each input's values
// in 64 assignments, of which the first does it, and the others as far as it could vary that one.
// The budget is charged, but only the steps are a limit.
std::optional<std::vector<uint64_t>> searchConjunction(const Circuit& circuit,
                                                       const Operands& operands, size_t steps,
                                                       uint64_t seed, const Kernel& kernel,
                                                       Budget& budget, Control& control);

}  // namespace unate
