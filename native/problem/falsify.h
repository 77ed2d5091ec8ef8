// Tries given inputs on a problem: the design by simulation, and the terms by arithmetic.
#pragma once

#include <optional>
#include <span>

#include "problem/problem.h"

namespace unate {

// The first that meets the assumptions and fails a goal. The designs must be unrolled. Each
// assignment is to the circuit's inputs, or with a prefix to the operands, and the rest are 0.
std::optional<Assignment> firstCounterexample(const Problem& problem,
                                              std::span<const Assignment> candidates,
                                              Control& control);

// The same among a few random ones. It shows a plain bug without building the formulas as gates.
std::optional<Assignment> randomCounterexample(const Problem& problem, size_t tries,
                                               Control& control);

// For each input, its values in 64 assignments from the first. Past the end they repeat.
std::vector<uint64_t> lanesOf(std::span<const Assignment> assignments, size_t first);

}  // namespace unate
