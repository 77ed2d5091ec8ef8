// Simulates a design with BDDs, and changes the variables at each row so that they stay small.
//
// After a row, the variables are the digits so far, the partial remainder and the divisor. They fix
// the operand's bits so far, so every net that reads only those is a function of them, whatever
// synthesis has made of it. The earlier remainder is the new one plus the digit times the
// subtrahend, and putting that in takes the functions on to the next row. Nothing is guessed.
//
// Invariant: on every allowed input, with the variables at their values in long division, each net
// equals its function and each constraint holds.
#pragma once

#include <memory>

#include "engines/rows/schedule.h"
#include "util/budget.h"
#include "util/progress.h"

namespace unate {

class RowSimulator;

class SymbolicRun {
 public:
  enum class Outcome : uint8_t { OutOfBudget, Proved, GoalFails, TooLarge };

  // What a row knows of the states that cannot occur is kept for `memory` more rows.
  SymbolicRun(const RowSchedule& schedule, size_t memory, Control& control);
  ~SymbolicRun();

  // It can go on only after OutOfBudget.
  Outcome advance(Budget& budget, Progress& progress);
  // After GoalFails: an input that shows it, if the failing state can occur.
  Assignment candidate() const;

 private:
  Control& control_;
  std::unique_ptr<RowSimulator> simulator_;
};

}  // namespace unate
