#include "induction/refutation.h"

#include <algorithm>
#include <bit>
#include <stdexcept>
#include <utility>

namespace unate::induction {

Trace Refuter::record(uint64_t seed, uint32_t lastCycle, unsigned lane, bool sharesPins) {
  Budget budget;
  runner_.begin(seed);
  if (sharesPins) runner_.sharePins();
  Trace trace{runner_.startIn(lane), {}, "simulation"};
  while (trace.pins.size() <= lastCycle) {
    runner_.step(budget);
    trace.pins.push_back(runner_.pinsIn(lane));
  }
  return trace;
}

std::optional<Trace> Refuter::simulate(Budget& budget) {
  constexpr size_t kShort = 32, kMaxBits = size_t{1} << 26, kMaxCycles = 1 << 18;
  const StageScope stage(session_.progress, "search");
  const size_t first = std::max(product_.steadyFrom, product_.firstGoalCycle());
  const size_t longest = std::min(
      {runner_.cyclesFor(budget.left() / 2), kMaxCycles, kMaxBits / (1 + product_.pinCount)});
  for (size_t run = 0; run < 2 || !budget.isSpent(); run++, seed_++) {
    const size_t cycles = first + (run == 1 ? std::max(longest, kShort) : kShort << run % 3);
    runner_.begin(seed_);
    for (size_t cycle = 0; cycle < cycles; cycle++) {
      runner_.step(budget);
      if (const uint64_t lanes = runner_.failing())
        return record(seed_, runner_.cycle(), std::countr_zero(lanes), false);
    }
  }
  return std::nullopt;
}

std::optional<Trace> Refuter::simulateFromAnyStart() {
  constexpr uint64_t kRuns = 16;
  constexpr int kMinLanes = 8;
  const size_t cycles =
      product_.steadyFrom + std::clamp<size_t>(runner_.cyclesFor(20 * kMillisecondOfWork), 32, 200);
  Budget budget;
  for (uint64_t seed = 0; seed < kRuns; seed++) {
    runner_.begin(seed);
    runner_.sharePins();
    for (size_t cycle = 0; cycle < cycles; cycle++) {
      runner_.step(budget);
      const uint64_t lanes = runner_.failing();
      if (lanes == runner_.valid() && std::popcount(lanes) >= kMinLanes)
        return record(seed, runner_.cycle(), std::countr_zero(lanes), true);
    }
  }
  return std::nullopt;
}

// Returns the lanes that fail in the last cycle. It ends the trace where its own lane first fails.
uint64_t Refuter::replay(Trace& trace, bool scramblesLoose) {
  std::mt19937_64 random(1);
  Budget budget;
  runner_.begin(0);
  for (uint32_t latch = 0; latch < product_.latchCount(); latch++) {
    const Literal start = product_.starts[latch];
    runner_.state()[latch] =
        broadcast((start > kTrue && trace.start[nodeOf(start) - 1]) != isInverted(start));
    if (scramblesLoose && product_.isLoose[latch]) runner_.state()[latch] ^= random() & ~1ULL;
  }
  for (size_t cycle = 0; cycle < trace.pins.size(); cycle++) {
    runner_.step(budget, &trace.pins[cycle]);
    if (runner_.failing() & 1) trace.pins.resize(cycle + 1);
  }
  return runner_.failing();
}

bool Refuter::restsOnLooseStart(const Trace& trace) {
  Trace copy = trace;
  const uint64_t failing = replay(copy, true);
  return failing != runner_.valid();
}

std::optional<Trace> Refuter::check(uint32_t from, uint32_t to, const Invariant* invariant,
                                    uint32_t invariantFrom, Budget& budget, bool& isProved) {
  from = std::max({from, provedBefore, product_.firstGoalCycle()});
  isProved = from >= to;
  if (isProved) return std::nullopt;
  Frames frames(product_, to, nullptr, session_.control);
  std::vector<Claim> claims;
  for (uint32_t cycle = 0; cycle < to; cycle++) {
    frames.add(cycle >= invariantFrom ? invariant : nullptr);
    for (const Condition& goal : product_.goals) {
      if (cycle >= std::max(from, goal.firstCycle)) claims.push_back(frames.claimOf(goal));
    }
  }
  budget.spend(Work{60} * to * product_.endOfFrame);
  std::optional<Trace> trace;
  const auto keep = [&](const Counterexample& failure) {
    trace = frames.traceOf(failure.inputs);
    trace->engine = failure.engine;
    return false;
  };
  Slicer slicer(product_, frames, session_, credits_);
  std::vector<uint32_t> open = slicer.sweep(claims, Slicer::Effort::Glance, budget, keep);
  if (!trace) open = slicer.decide(claims, open, budget, keep);
  if (trace && !(replay(*trace, false) & 1)) throw std::logic_error("a trace does not fail");
  isProved = !trace && open.empty();
  if (isProved && from == std::max(provedBefore, product_.firstGoalCycle())) provedBefore = to;
  return trace;
}

// A cycle that is hard to prove must not hide a failure in the next, so each has only a share.
std::optional<Trace> Refuter::search(Budget& budget, uint32_t endCycle) {
  constexpr uint32_t kSingleCycles = 8, kShares = 4;
  constexpr size_t kMaxNodes = 20'000'000;
  const uint32_t first = product_.firstGoalCycle();
  const Work share = budget.left() / kShares;
  for (uint32_t from = std::max(provedBefore, first); from < endCycle && !budget.isSpent();) {
    const uint32_t count = from - first < kSingleCycles ? 1 : (from - first) / 2;
    const uint32_t to = from + std::min(count, endCycle - from);
    if (size_t{to} * product_.endOfFrame > kMaxNodes) break;
    Budget own(share);
    bool isProved = false;
    const bool wasVerbose = std::exchange(session_.progress.isVerbose, false);
    std::optional<Trace> trace = check(from, to, nullptr, UINT32_MAX, own, isProved);
    session_.progress.isVerbose = wasVerbose;
    budget.spend(own.spent());
    session_.progress.log("search: cycles ", from, " to ", to - 1,
                          trace      ? " fail"
                          : isProved ? " hold"
                                     : " stay open");
    if (trace) return trace;
    from = to;
  }
  return std::nullopt;
}

}  // namespace unate::induction
