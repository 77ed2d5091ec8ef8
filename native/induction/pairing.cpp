#include "induction/pairing.h"

#include <algorithm>
#include <bit>

#include "circuit/integer_gates.h"
#include "induction/guesses.h"
#include "induction/refiner.h"

namespace unate::induction {
namespace {

void tie(Product& product, uint32_t latch, Literal start) {
  product.starts[latch] = start;
  product.isLoose[latch] = 0;
}

constexpr uint8_t kBothDesigns = 3;

// By start variable: a bit for each design that has it.
std::vector<uint8_t> ownersOfStarts(const Product& product) {
  std::vector<uint8_t> owners(1 + product.startCount);
  for (uint32_t latch = 0; latch < product.latchCount(); latch++)
    owners[nodeOf(product.starts[latch])] |= 1 << product.sides[latch];
  return owners;
}

// Two that drive the same output are partners.
void pairByOutputs(Product& product) {
  for (const Condition& goal : product.goals) {
    const Term& term = product.terms[goal.term];
    if (term.op != Op::Equal) continue;
    const Bus &first = product.terms[term.operands[0]].bits,
              &second = product.terms[term.operands[1]].bits;
    for (size_t at = 0; at < std::min(first.size(), second.size()); at++) {
      if (!product.isLatch(nodeOf(first[at])) || !product.isLatch(nodeOf(second[at]))) continue;
      const uint32_t x = product.latchOfNode(nodeOf(first[at])),
                     y = product.latchOfNode(nodeOf(second[at]));
      if (!product.isLoose[x] || !product.isLoose[y]) continue;
      tie(product, y, product.starts[x] ^ ((first[at] ^ second[at]) & 1));
      product.isLoose[x] = 0;
    }
  }
}

size_t settlingCycles(const Runner& runner) {
  return std::clamp<size_t>(runner.cyclesFor(20 * kMillisecondOfWork), 48, 400);
}

// A state in which the designs seem to be in step. Those that a run overwrites come to it from any
// start, and the others if both start at 0, or one at 0 and the other at 1.
std::vector<uint8_t> settledState(const Product& product, Runner& runner) {
  constexpr uint64_t kInvertedLanes = 0xff00000000000000;
  Budget budget;
  runner.begin(0);
  for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
    if (product.isLoose[latch]) runner.state()[latch] = product.sides[latch] ? kInvertedLanes : 0;
  }
  const size_t cycles = product.steadyFrom + settlingCycles(runner);
  const std::vector<uint64_t> start(runner.state().begin(), runner.state().end());
  std::vector<uint64_t> hasChanged(start.size());
  std::array<std::pair<int, int>, 64> scores{};
  for (size_t cycle = 0; cycle < cycles; cycle++) {
    runner.step(budget);
    forEachOne(2 * cycle > cycles ? runner.failing() | ~runner.valid() : 0,
               [&](unsigned lane) { scores[lane].first--; });
    for (size_t latch = 0; latch < start.size(); latch++)
      hasChanged[latch] |= runner.state()[latch] ^ start[latch];
  }
  for (const uint64_t lanes : hasChanged)
    forEachOne(lanes & ~kInvertedLanes, [&](unsigned lane) { scores[lane].second++; });
  const auto lane = std::ranges::max_element(scores) - scores.begin();
  std::vector<uint8_t> state;
  for (const uint64_t lanes : runner.state()) state.push_back(lanes >> lane & 1);
  return state;
}

// Runs from that state find most pairs. Runs from any state tell apart those that seldom change.
Classes classesFrom(const std::vector<uint8_t>& state, const Product& product, Runner& runner,
                    Control& control) {
  constexpr unsigned kRuns = 2;
  Invariant invariant{Classes(latchNodesOf(product)), {}};
  Budget endless;
  for (unsigned seed = 1; seed <= kRuns; seed++) {
    runner.begin(seed);
    std::ranges::transform(state, runner.state().begin(), broadcast);
    for (size_t cycle = 0; cycle < product.steadyFrom + settlingCycles(runner) / kRuns; cycle++) {
      runner.step(endless);
      refineByCycle(invariant.classes, runner);
    }
  }
  Budget budget(2000 * kMillisecondOfWork + Work{10'000} * product.circuit.nodeCount());
  for (bool isStable = false; !isStable && !budget.isSpent();) {
    Refiner refiner = Refiner::step(product, invariant, 1, control);
    refiner.keepsPairs = true;
    refiner.refineQuickly(budget);
    isStable = !refiner.hasWeakened;
  }
  return std::move(invariant.classes);
}

// A flip-flop, and the wire that it is to start equal to.
using Tie = std::pair<uint32_t, Literal>;

// Returns the ties that would restrict the starts of a design.
std::vector<Tie> pairByClasses(const Classes& classes, Product& product) {
  std::map<uint32_t, std::vector<Literal>> byLeader;
  for (const Classes::Member& member : classes.members())
    byLeader[member.leader].push_back(literalOf(member.node) ^ member.isInverted);
  const auto latchOf = [&](Literal wire) { return product.latchOfNode(nodeOf(wire)); };
  const std::vector<uint8_t> owners = ownersOfStarts(product);
  std::vector<Tie> doubtful;
  for (const auto& [leader, wires] : byLeader) {
    // By design: those with no partner. An assumption may speak of one that is not loose.
    std::array<Bus, 2> single;
    std::array<bool, 2> hasInitial{};
    std::optional<Literal> anchor;
    for (const Literal wire : wires) {
      const Literal start = wire > kTrue ? product.starts[latchOf(wire)] : kFalse;
      if (wire <= kTrue || (start > kTrue && owners[nodeOf(start)] == kBothDesigns))
        anchor = anchor.value_or(wire);
      else if (start > kTrue)
        single[product.sides[latchOf(wire)]].push_back(wire);
      else
        hasInitial[product.sides[latchOf(wire)]] = true;
    }
    const auto isLoose = [&](Literal wire) { return product.isLoose[latchOf(wire)] != 0; };
    // Synthesis removes most constant ones, but not all.
    const bool areConstants = leader == 0 && single[0].size() != single[1].size();
    if (!single[0].empty() && !single[1].empty() && !areConstants) {
      // Which goes with which is not known, so all start alike.
      const Bus all = joined(single[0], single[1]);
      const auto fixed = std::ranges::find_if_not(all, isLoose);
      const Literal first = fixed == all.end() ? all[0] : *fixed;
      const Literal start = product.starts[latchOf(first)] ^ (first & 1);
      for (const Literal wire : all) {
        if (isLoose(wire)) tie(product, latchOf(wire), start ^ (wire & 1));
      }
    } else if (anchor) {
      for (const Literal wire : joined(single[0], single[1])) {
        // Beside a flip-flop with an initial value, this may be its copy that has lost that value.
        if (isLoose(wire) && !hasInitial[1 - product.sides[latchOf(wire)]])
          doubtful.emplace_back(latchOf(wire), *anchor ^ (wire & 1));
      }
    }
  }
  return doubtful;
}

// The others get new values in each cycle, which opens enables that a run would seldom reach.
std::vector<Tie> thoseThatSettle(std::vector<Tie> ties, const Product& product, Control& control) {
  constexpr int kMinLanes = 56;
  constexpr size_t kMaxCycles = 4000;
  std::mt19937_64 random(1);
  Simulator simulator(product.circuit, control);
  const Bus held = product.heldIn(product.steadyFrom);
  std::vector<uint64_t> values(ties.size()), twins(ties.size()), isSettled(ties.size());
  for (uint64_t& lanes : values) lanes = random();
  const size_t cycles =
      std::clamp<size_t>(100'000'000 / product.circuit.nodeCount(), 64, kMaxCycles);
  const auto isDone = [](uint64_t lanes) { return lanes == ~0ULL; };
  for (size_t cycle = 0; cycle < cycles && !std::ranges::all_of(isSettled, isDone); cycle++) {
    for (uint32_t input = 0; input < product.circuit.inputCount; input++) {
      const uint64_t even = random(), rare = even & random() & random();
      const bool isHeld = input < product.pinCount && held[input] != kAnything;
      simulator.input(input) = isHeld           ? broadcast(held[input])
                               : cycle % 3 == 0 ? even
                               : cycle % 3 == 1 ? rare
                                                : ~rare;
    }
    // A twin keeps its value, so that the two can stay equal.
    for (size_t at = 0; at < ties.size(); at++) {
      const auto [latch, wire] = ties[at];
      if (wire > kTrue && cycle > 0) simulator.input(nodeOf(wire) - 1) = twins[at];
      simulator.input(product.pinCount + latch) = values[at];
    }
    simulator.run();
    for (size_t at = 0; at < ties.size(); at++) {
      const auto [latch, wire] = ties[at];
      values[at] = simulator.value(product.next[latch]);
      twins[at] =
          wire > kTrue ? simulator.value(product.next[product.latchOfNode(nodeOf(wire))]) : 0;
      isSettled[at] = ~(values[at] ^ twins[at] ^ broadcast(isInverted(wire)));
    }
  }
  std::vector<Tie> settled;
  for (size_t at = 0; at < ties.size(); at++) {
    if (std::popcount(isSettled[at]) >= kMinLanes) settled.push_back(ties[at]);
  }
  return settled;
}

std::vector<uint8_t> overwrittenStarts(const Product& product, Control& control) {
  const uint32_t cycles = product.firstGoalCycle();
  Frames frames(product, cycles + 1, nullptr, control);
  while (frames.size() <= cycles) frames.add(nullptr, frames.size() < cycles);
  const std::vector<uint8_t> isRead =
      markCone(frames.circuit(), frames.read({Classes(latchNodesOf(product)), {}}).own);
  std::vector<uint8_t> isVariableRead(1 + product.startCount), isOverwritten;
  for (uint32_t latch = 0; latch < product.latchCount(); latch++)
    isVariableRead[nodeOf(product.starts[latch])] |= isRead[1 + latch];
  for (const Literal start : product.starts)
    isOverwritten.push_back(!isVariableRead[nodeOf(start)]);
  return isOverwritten;
}

void pairStarts(Product& product, Control& control) {
  for (uint32_t latch = 0; latch < product.latchCount(); latch++)
    product.isLoose[latch] &= product.isNeeded[latch];
  pairByOutputs(product);
  if (std::ranges::count(product.isLoose, 1) == 0) return;
  Runner runner(product, control);
  const Classes classes = classesFrom(settledState(product, runner), product, runner, control);
  for (const auto& [latch, wire] :
       thoseThatSettle(pairByClasses(classes, product), product, control)) {
    const Literal start = wire > kTrue ? product.starts[product.latchOfNode(nodeOf(wire))] : kFalse;
    tie(product, latch, start ^ (wire & 1));
  }
}

// At power-up, a controller that was re-encoded is in no legal state. While the reset lasts, it may
// then load other garbage than its original into registers that have no reset. If runs show that,
// the registers that the reset sets start at their reset values, as if it had begun a cycle sooner.
void startInResetState(Product& product, Control& control) {
  constexpr uint64_t kRuns = 24;
  uint32_t cycles = 0;
  for (const Condition& goal : product.goals) cycles = std::max(cycles, goal.firstCycle);
  if (cycles == 0) return;
  Budget budget;
  Runner runner(product, control);
  const auto runReset = [&](uint64_t seed) {
    runner.begin(seed);
    for (uint32_t cycle = 0; cycle <= cycles; cycle++) runner.step(budget);
    return runner.valid();
  };
  // By flip-flop: a bit for each value that it has after some reset.
  std::vector<uint8_t> values(product.latchCount());
  bool partnersDiverge = false;
  for (uint64_t seed = 0; seed < kRuns; seed++) {
    const uint64_t valid = runReset(seed);
    std::map<uint32_t, uint64_t> ofVariable;
    for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
      const uint64_t lanes = runner.state()[latch];
      values[latch] |= int{(~lanes & valid) != 0} | int{(lanes & valid) != 0} << 1;
      const Literal start = product.starts[latch];
      if (start <= kTrue || values[latch] != 3) continue;
      const uint64_t own = lanes ^ broadcast(isInverted(start));
      partnersDiverge |=
          ((ofVariable.try_emplace(nodeOf(start), own).first->second ^ own) & valid) != 0;
    }
  }
  const std::vector<uint8_t> owners = ownersOfStarts(product);
  std::vector<uint32_t> settled;
  bool hasUnpaired = false;
  for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
    if (product.starts[latch] <= kTrue || std::popcount(values[latch]) != 1) continue;
    settled.push_back(latch);
    hasUnpaired |= product.isNeeded[latch] && owners[nodeOf(product.starts[latch])] != kBothDesigns;
  }
  if (!partnersDiverge || !hasUnpaired) return;
  const Bus starts = product.starts;
  for (const uint32_t latch : settled) product.starts[latch] = values[latch] >> 1;
  for (uint64_t seed = 0; seed < kRuns; seed++) {
    if (runReset(seed) == 0) continue;
    for (const uint32_t latch : settled) product.isLoose[latch] = 0;
    return;
  }
  // The assumptions rule that start out.
  product.starts = starts;
}

}  // namespace

std::vector<uint8_t> pairLatches(Product& product, Control& control) {
  // This must see the flip-flops that are then tied to constants.
  std::vector<uint8_t> isOverwritten = overwrittenStarts(product, control);
  pairStarts(product, control);
  startInResetState(product, control);
  // A start counts if that of any partner does.
  std::vector<uint8_t> counts(1 + product.startCount);
  for (uint32_t latch = 0; latch < product.latchCount(); latch++)
    counts[nodeOf(product.starts[latch])] |= !isOverwritten[latch];
  for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
    if (product.starts[latch] > kTrue)
      isOverwritten[latch] = !counts[nodeOf(product.starts[latch])];
    product.isLoose[latch] &= !isOverwritten[latch];
  }
  return isOverwritten;
}

}  // namespace unate::induction
