#include "induction/guesses.h"

#include <algorithm>
#include <unordered_set>
#include <utility>

namespace unate::induction {
namespace {

constexpr unsigned kRuns = 3;

// Calls `observe` after each cycle from the first on, of a few runs.
template <class Observe>
void forCycles(Runner& runner, uint32_t firstCycle, Observe observe) {
  const size_t count = std::clamp<size_t>(runner.cyclesFor(10 * kMillisecondOfWork), 24, 300);
  Budget budget;
  for (unsigned seed = 0; seed < kRuns; seed++) {
    runner.begin(seed);
    for (size_t cycle = 0; cycle < firstCycle + count; cycle++) {
      runner.step(budget);
      if (cycle >= firstCycle) observe();
    }
  }
}

// A cell would be untrue if one of its inner gates followed a leader.
std::vector<uint32_t> gatesOutsideCells(const Product& product) {
  const Circuit& circuit = product.circuit;
  std::vector<uint8_t> isInner(circuit.nodeCount());
  std::vector<uint32_t> lastCell(circuit.nodeCount(), UINT32_MAX);
  for (uint32_t index = 0; const WordCell& cell : product.cuts.cells) {
    std::unordered_set<uint32_t> read;
    for (const Bus& word : cell.inputs)
      std::ranges::transform(word, std::inserter(read, read.end()), nodeOf);
    for (Bus pending = cell.output; !pending.empty();) {
      const Literal wire = pending.back();
      const uint32_t node = nodeOf(wire);
      pending.pop_back();
      if (wire >= kDropped || !circuit.isGate(node) || read.contains(node) ||
          std::exchange(lastCell[node], index) == index)
        continue;
      for (const Literal operand : {circuit.left[node], circuit.right[node]}) {
        isInner[nodeOf(operand)] |= !read.contains(nodeOf(operand));
        pending.push_back(operand);
      }
    }
    index++;
  }
  // The gates of assumptions stay as they are.
  Bus roots = product.next;
  for (const Condition& goal : product.goals)
    std::ranges::transform(goal.nodes, std::back_inserter(roots), literalOf);
  const std::vector<uint8_t> isDesign = markCone(circuit, roots);
  std::vector<uint32_t> gates;
  for (uint32_t node = circuit.firstGate(); node < product.endOfFrame; node++) {
    if (isDesign[node] && !isInner[node]) gates.push_back(node);
  }
  return gates;
}

Classes guessClasses(const Product& product, Ambition::Members members, uint32_t firstCycle,
                     Runner& runner) {
  if (members == Ambition::Members::None) return Classes();
  std::vector<uint32_t> nodes = latchNodesOf(product);
  if (members == Ambition::Members::Nets)
    std::ranges::copy(gatesOutsideCells(product), std::back_inserter(nodes));
  Classes classes(std::move(nodes));
  forCycles(runner, firstCycle, [&] { refineByCycle(classes, runner); });
  const std::vector<uint8_t> sides = sidesOf(classes, product);
  // A net matters only as the partner of a flip-flop that has no other.
  classes.keep([&](const Classes::Member& member) {
    return !product.circuit.isGate(member.node) ||
           (member.leader > 0 && (sides[member.leader] == 1 || sides[member.leader] == 2));
  });
  return classes;
}

// A re-encoded controller may share some bits with the other design's. Those add few states.
void addPairedBits(const Product& product, const std::vector<uint32_t>& others, uint32_t firstCycle,
                   Runner& runner, Controller& controller) {
  constexpr size_t kMaxCycles = 96, kMaxOthers = 2000;
  if (others.size() > kMaxOthers) return;
  // By sample: its state, with the number of that among all states.
  std::vector<uint32_t> states;
  std::vector<std::vector<uint8_t>> values(others.size());
  std::map<uint64_t, uint32_t> numbers;
  forCycles(runner, firstCycle, [&] {
    if (runner.cycle() - firstCycle >= kMaxCycles / kRuns) return;
    const auto bitOf = [&](uint32_t latch, unsigned lane) {
      return runner.value(literalOf(product.nodeOfLatch(latch))) >> lane & 1;
    };
    forEachOne(runner.valid(), [&](unsigned lane) {
      uint64_t state = 0;
      for (const uint32_t latch : controller.latches) state = state << 1 | bitOf(latch, lane);
      states.push_back(numbers.try_emplace(state, numbers.size()).first->second);
      for (size_t at = 0; at < others.size(); at++) values[at].push_back(bitOf(others[at], lane));
    });
  });
  size_t count = numbers.size();
  const size_t maxCount = count + std::max<size_t>(2, count / 2);
  std::vector<uint8_t> isTaken(others.size());
  for (size_t slack = 0; count + slack <= maxCount && slack < 3; slack++) {
    for (size_t at = 0; at < others.size() && controller.latches.size() < Controller::kMaxLatches;
         at++) {
      std::vector<uint32_t> renumbered(2 * count, UINT32_MAX), split(states.size());
      uint32_t own = 0;
      for (size_t sample = 0; sample < states.size() && own <= count + slack; sample++) {
        uint32_t& number = renumbered[2 * states[sample] + values[at][sample]];
        split[sample] = number = number == UINT32_MAX ? own++ : number;
      }
      if (isTaken[at] || own > std::min(count + slack, maxCount)) continue;
      isTaken[at] = 1;
      controller.latches.push_back(others[at]);
      states = std::move(split);
      count = own;
    }
  }
}

// The leaders among the flip-flops that the given ones read, or that those read.
std::vector<uint32_t> neighboursOf(const Product& product, const Classes& classes,
                                   const std::vector<uint32_t>& latches) {
  Bus roots;
  for (const uint32_t latch : latches) roots.push_back(product.next[latch]);
  std::set<uint32_t> leaders;
  for (unsigned distance = 0; distance < 2; distance++) {
    const std::vector<uint8_t> isRead = markCone(product.circuit, roots);
    for (const Classes::Member& member : classes.members()) {
      if (isRead[member.node] && member.leader > 0) leaders.insert(member.leader);
    }
    for (const Classes::Member& member : classes.members()) {
      if (leaders.contains(member.leader) && product.isLatch(member.node))
        roots.push_back(product.next[product.latchOfNode(member.node)]);
    }
  }
  std::vector<uint32_t> neighbours;
  for (const uint32_t leader : leaders) {
    const uint32_t latch = product.latchOfNode(classes.members()[leader].node);
    if (std::ranges::count(latches, latch) == 0) neighbours.push_back(latch);
  }
  return neighbours;
}

}  // namespace

bool refineByCycle(Classes& classes, const Runner& runner) {
  return classes.refine(
      [&](uint32_t member) { return runner.value(literalOf(classes.members()[member].node)); },
      runner.valid());
}

std::optional<Invariant> guessInvariant(const Product& product, Ambition ambition,
                                        uint32_t firstCycle, Runner& runner) {
  Invariant invariant{guessClasses(product, ambition.members, firstCycle, runner), {}};
  if (ambition.states == Ambition::States::None) return invariant;
  Controller& controller = invariant.controller;
  const std::vector<Classes::Member>& members = invariant.classes.members();
  const std::vector<uint8_t> sides = sidesOf(invariant.classes, product);
  const bool takesAll = ambition.states == Ambition::States::All;
  // A flip-flop that only seems constant or paired would be free once it had left its class.
  for (uint32_t at = 1; at < members.size(); at++) {
    const bool isUnpaired = members[at].leader == at && sides[at] != 3;
    if (product.isLatch(members[at].node) && (takesAll || isUnpaired))
      controller.latches.push_back(product.latchOfNode(members[at].node));
  }
  if (controller.latches.empty() || controller.latches.size() > Controller::kMaxLatches)
    return std::nullopt;
  if (takesAll) {
    invariant.classes = Classes();
  } else {
    addPairedBits(product, neighboursOf(product, invariant.classes, controller.latches), firstCycle,
                  runner, controller);
  }
  forCycles(runner, firstCycle, [&] {
    const auto valueOf = [&](size_t place) {
      return runner.value(literalOf(product.nodeOfLatch(controller.latches[place])));
    };
    if (controller.states.size() <= kMaxStates) controller.admit(valueOf, runner.valid());
  });
  const bool isUsable = !controller.states.empty() && controller.states.size() <= kMaxStates;
  return isUsable ? std::optional(std::move(invariant)) : std::nullopt;
}

}  // namespace unate::induction
