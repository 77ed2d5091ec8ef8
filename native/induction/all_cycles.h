// Decides whether a problem's goals hold in every cycle of every run. It turns that into questions
// about a few cycles, which go to the portfolio like any other.
#pragma once

#include "induction/slices.h"

namespace unate::induction {

// It is valid also when a limit has ended the work.
struct Verdict {
  bool isProved = false;
  std::optional<Trace> trace;
  // Whether the trace fails only for some starts of flip-flops that found no partner.
  bool restsOnLooseStart = false;
  Credits credits;
  // By flip-flop of the designs, once they are paired: a constant or the literal of a start
  // variable, whether it starts anywhere for want of a partner, and whether its start is of no
  // account.
  Bus starts;
  std::vector<uint8_t> isLoose, isOverwritten;
  // The flip-flops that equal none of the other design's, and those not yet proved to.
  std::vector<uint32_t> unpaired, open;
  // The goals hold in the cycles before this one.
  uint32_t provedBefore = 0;
};

void decideAllCycles(const Problem& problem, Schedule schedule, SolverSession& session,
                     Verdict& verdict);

}  // namespace unate::induction
