// Looks for a run from the start on which a goal fails.
#pragma once

#include "induction/runner.h"
#include "induction/slices.h"

namespace unate::induction {

class Refuter {
 public:
  Refuter(const Product& product, Runner& runner, SolverSession& session, Credits& credits)
      : product_(product), runner_(runner), session_(session), credits_(credits) {}

  // Random runs, short and long.
  std::optional<Trace> simulate(Budget& budget);
  // Bounded search, which goes on from the cycle that it has come to.
  std::optional<Trace> search(Budget& budget, uint32_t endCycle = UINT32_MAX);
  // The goals in these cycles. An invariant must be proved for those from `invariantFrom` on.
  // `isProved` says whether they hold, if there is no trace.
  std::optional<Trace> check(uint32_t from, uint32_t to, const Invariant* invariant,
                             uint32_t invariantFrom, Budget& budget, bool& isProved);

  // Whether the failure is gone for some other start of the flip-flops that are still loose.
  bool restsOnLooseStart(const Trace& trace);
  // A trace that does not.
  std::optional<Trace> simulateFromAnyStart();

  // The goals hold in the cycles before this one.
  uint32_t provedBefore = 0;

 private:
  uint64_t replay(Trace& trace, bool scramblesLoose);
  Trace record(uint64_t seed, uint32_t lastCycle, unsigned lane, bool sharesPins);

  const Product& product_;
  Runner& runner_;
  SolverSession& session_;
  Credits& credits_;
  uint64_t seed_ = 0;
};

}  // namespace unate::induction
