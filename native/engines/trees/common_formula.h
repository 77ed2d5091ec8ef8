// Two netlists that are only compared have no product to rebuild, until one is guessed.
#pragma once

#include <optional>

#include "problem/problem.h"

namespace unate::trees {

// For a goal that two words are equal: a product of two operands, perhaps with a third added, that
// both words seem to hold some bits of. It adds terms to the problem.
std::optional<TermId> guessCommonFormula(Problem& problem, TermId goal, Control& control);

}  // namespace unate::trees
