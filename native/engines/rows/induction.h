// Proves a recurrence row by row. Invariant: when a row is accepted, its invariant, its goals and
// the guesses that remain in it hold on every allowed input.
#pragma once

#include <functional>
#include <vector>

#include "engines/rows/recurrence.h"
#include "util/progress.h"

namespace unate {

// Where a guess or a goal failed. It may be a bug, if some input leads there.
struct InductionCounterexample {
  uint32_t row;
  // The values of that row's state, and of the inputs that came after.
  Assignment state, inputs;
};

struct Induction {
  bool isProved = false;
  // If not, the row that failed.
  uint32_t failedRow = 0;
  std::vector<InductionCounterexample> counterexamples;
};

// `givesUp` is asked once, before the first row that needs large diagrams. If it does, that row
// fails.
Induction induct(const Recurrence& recurrence, size_t threads, const std::function<bool()>& givesUp,
                 Progress& progress, Control& control);

}  // namespace unate
