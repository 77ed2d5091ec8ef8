// One try to prove the goals for all cycles: an invariant by induction, and the goals from that.
#pragma once

#include "induction/guesses.h"
#include "induction/refutation.h"

namespace unate::induction {

struct Plan {
  const char* name;
  Ambition ambition;
  // The cycles that the step assumes, and the steady cycles before the invariant is to hold.
  uint32_t depth = 1, settling = 0;
  // How many cycles more than the latency the goals may need to follow from it.
  uint32_t lookBack = 0;
};

struct Attempt {
  // Open means that more work may prove it. The goals do not follow by a plan that has failed.
  enum class End : uint8_t { Proved, Refuted, Open, Failed };

  End end = End::Failed;
  std::optional<Trace> trace = {};
  // The flip-flops that have no partner, and those whose pairing is yet to be proved.
  std::vector<uint32_t> unpaired = {}, open = {};
};

struct Tools {
  const Product& product;
  Runner& runner;
  Refuter& refuter;
  SolverSession& session;
  Credits& credits;
};

// It fills `result` as it goes, so that a limit loses nothing.
void attempt(const Plan& plan, const Tools& tools, Budget& budget, Attempt& result);

}  // namespace unate::induction
