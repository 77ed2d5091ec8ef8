#include "induction/product.h"

#include <algorithm>
#include <numeric>
#include <set>
#include <stdexcept>
#include <utility>

#include "term/bit_blaster.h"

namespace unate::induction {
namespace {

void validate(const Problem& problem, const Schedule& schedule) {
  size_t latches = 0;
  bool valid = !problem.designs.empty() && problem.designs.size() <= 2 &&
               schedule.pinCount <= problem.operandCount &&
               schedule.goalsFrom.size() == problem.goals.size() &&
               schedule.assumptionsFrom.size() == problem.assumptions.size() &&
               std::ranges::is_sorted(schedule.holds, {}, &Hold::cycle);
  for (const Design& design : problem.designs) {
    latches += design.initial.size();
    valid = valid && design.intervals.size() == 1 && !design.done;
    for (const auto [input, value] : design.intervals[0].feeds)
      valid = valid && (value == kAnything || nodeOf(value) <= schedule.pinCount);
    for (const Literal value : design.initial)
      valid =
          valid && (value <= kTrue || (nodeOf(value) > schedule.pinCount && !isInverted(value)));
  }
  for (const Hold& hold : schedule.holds)
    valid = valid && hold.pin < schedule.pinCount && hold.value <= Hold::kFree;
  for (const uint32_t operand : schedule.looseOperands)
    valid = valid && operand >= schedule.pinCount && operand < problem.operandCount;
  for (const std::vector<uint32_t>& word : schedule.registers)
    valid = valid && !word.empty() && std::ranges::max(word) < latches;
  if (!valid) throw std::invalid_argument("the schedule does not fit the problem");
}

}  // namespace

TermId copyTerm(const TermGraph& from, TermId root, TermGraph& to,
                const std::function<Literal(Literal)>& imageOf) {
  std::map<TermId, TermId> copies;
  for (const TermId part : from.partsOf(root)) {
    Term term = from[part];
    for (TermId& operand : term.operands) operand = copies[operand];
    for (Literal& bit : term.bits) bit = imageOf(bit);
    copies[part] = to.add(std::move(term));
  }
  return copies[root];
}

Product::Product(const Problem& problem, Schedule schedule, Control& control)
    : pinCount(schedule.pinCount),
      startCount(problem.operandCount - schedule.pinCount),
      designCount(static_cast<uint32_t>(problem.designs.size())),
      latency(schedule.latency),
      holds(schedule.holds),
      steadyFrom(holds.empty() ? 0 : holds.back().cycle),
      terms(problem.terms.field()),
      modules(problem.modules),
      lease_(control) {
  constexpr size_t kBytesPerLatch = 64, kMaxInputs = 1 << 28;
  validate(problem, schedule);
  for (const uint32_t cycle : schedule.assumptionsFrom) steadyFrom = std::max(steadyFrom, cycle);
  size_t latches = 0, nodes = 0;
  for (const Design& design : problem.designs) {
    pinCount += std::ranges::count(design.intervals[0].feeds, kAnything, &Interval::Feed::value);
    latches += design.initial.size();
    nodes += design.circuit->nodeCount();
  }
  std::set<uint32_t> remembered;
  for (const Goal& goal : problem.goals) {
    for (const Literal wire : problem.terms.wiresOf({&goal.condition, 1})) {
      if (wire > kTrue && nodeOf(wire) <= schedule.pinCount) remembered.insert(nodeOf(wire) - 1);
    }
  }
  latches += remembered.size() * size_t{latency};
  if (pinCount + latches > kMaxInputs) throw Stopped(StopReason::Memory);
  lease_.resize(latches * kBytesPerLatch);
  circuit = Circuit::withInputs(static_cast<uint32_t>(pinCount + latches), nodes + latches);
  GateWriter gates(circuit, control);
  const Bus ports = addDesigns(problem, schedule, gates);

  std::vector<uint8_t> isInWord(circuit.inputCount);
  const auto addWord = [&](std::vector<uint32_t> inputs) {
    std::erase_if(inputs, [&](uint32_t input) { return std::exchange(isInWord[input], 1); });
    if (!inputs.empty()) words.push_back(std::move(inputs));
  };
  for (std::vector<uint32_t>& word : schedule.registers) {
    for (uint32_t& latch : word) latch += pinCount;
    addWord(word);
  }
  Bus delayed = ports;
  for (std::vector<uint32_t> word : problem.operands) {
    std::erase_if(word, [&](uint32_t operand) { return operand >= schedule.pinCount; });
    addWord(word);
    std::erase_if(word, [&](uint32_t pin) { return remembered.erase(pin) == 0; });
    for (uint32_t stage = 0; stage < latency && !word.empty(); stage++) {
      std::vector<uint32_t> copy;
      for (const uint32_t pin : word) {
        copy.push_back(pinCount + latchCount());
        next.push_back(std::exchange(delayed[1 + pin], inputLiteral(copy.back())));
      }
      addWord(std::move(copy));
    }
  }
  if (!remembered.empty()) throw std::invalid_argument("a pin is in no word");
  for (uint32_t input = 0; input < circuit.inputCount; input++) addWord({input});
  starts.resize(latchCount(), kFalse);
  sides.resize(latchCount(), kHistory);
  isLoose.resize(latchCount());
  addConditions(problem, schedule, ports, delayed, gates);
  markNeeded();
  lease_.grow(circuit.nodeCount() * Circuit::kBytesPerNode);
}

// Returns the wire here of each node of the problem's own circuit, whose inputs are the ports.
Bus Product::addDesigns(const Problem& problem, const Schedule& schedule, GateWriter& gates) {
  Bus ports(problem.circuit.nodeCount());
  for (uint32_t pin = 0; pin < schedule.pinCount; pin++) ports[1 + pin] = inputLiteral(pin);
  const std::set<uint32_t> loose(schedule.looseOperands.begin(), schedule.looseOperands.end());
  uint32_t unknownPin = schedule.pinCount;
  for (uint8_t side = 0; const Design& design : problem.designs) {
    const Circuit& own = *design.circuit;
    Bus images(own.nodeCount());
    for (const auto [input, value] : design.intervals[0].feeds)
      images[1 + input] = value == kAnything ? inputLiteral(unknownPin++) : value;
    const size_t count = design.initial.size();
    for (size_t at = 0; at < count; at++) {
      const Literal start = design.initial[at];
      const Literal latch = literalOf(nodeOfLatch(static_cast<uint32_t>(starts.size())));
      images[own.firstGate() - count + at] = latch;
      if (start > kTrue) ports[nodeOf(start)] = latch;
      starts.push_back(start > kTrue ? start - literalOf(schedule.pinCount) : start);
      isLoose.push_back(start > kTrue && loose.contains(nodeOf(start) - 1));
      sides.push_back(side);
    }
    for (uint32_t node = own.firstGate(); node < own.nodeCount(); node++) {
      images[node] = gates.makeGate(own.isXor[node], imageIn(images, own.left[node]),
                                    imageIn(images, own.right[node]));
    }
    for (size_t at = own.outputs.size() - count; at < own.outputs.size(); at++)
      next.push_back(imageIn(images, own.outputs[at]));
    for (const auto [output, result] : design.intervals[0].reads)
      ports[1 + problem.operandCount + result] = imageIn(images, own.outputs[output]);
    WordCuts moved = rewired(design.cuts, [&](Literal wire) { return imageIn(images, wire); });
    std::ranges::move(moved.cells, std::back_inserter(cuts.cells));
    std::ranges::move(moved.instances, std::back_inserter(cuts.instances));
    side++;
  }
  return ports;
}

void Product::addConditions(const Problem& problem, const Schedule& schedule, const Bus& ports,
                            const Bus& delayed, GateWriter& gates) {
  const auto conditionOf = [&](TermId original, const Bus& images, uint32_t firstCycle) {
    const auto imageOf = [&](Literal wire) { return imageIn(images, wire); };
    Condition condition{copyTerm(problem.terms, original, terms, imageOf), kFalse, firstCycle, {}};
    std::set<uint32_t> nodes;
    for (const Literal wire : terms.wiresOf({&condition.term, 1})) nodes.insert(nodeOf(wire));
    condition.nodes.assign(nodes.begin(), nodes.end());
    return condition;
  };
  for (size_t at = 0; at < problem.assumptions.size(); at++) {
    Condition assumption =
        conditionOf(problem.assumptions[at], ports, schedule.assumptionsFrom[at]);
    const auto isPin = [&](uint32_t node) { return node <= pinCount; };
    const auto isStart = [&](uint32_t node) { return node == 0 || isLatch(node); };
    if (std::ranges::all_of(assumption.nodes, isPin))
      assumptions.push_back(std::move(assumption));
    else if (std::ranges::all_of(assumption.nodes, isStart))
      startAssumptions.push_back(std::move(assumption));
    else
      throw std::invalid_argument("an assumption must be about the pins or about the start");
  }
  for (size_t at = 0; at < problem.goals.size(); at++)
    goals.push_back(conditionOf(problem.goals[at].condition, delayed, schedule.goalsFrom[at]));
  BitBlaster blaster(terms, gates);
  for (std::vector<Condition>* conditions : {&assumptions, &startAssumptions, &goals}) {
    endOfFrame = circuit.nodeCount();
    for (Condition& condition : *conditions) condition.wire = blaster.truthOf(condition.term);
  }
}

void Product::markNeeded() {
  std::vector<uint8_t> isSeen(circuit.nodeCount());
  std::vector<uint32_t> pending;
  for (const Condition& goal : goals)
    pending.insert(pending.end(), goal.nodes.begin(), goal.nodes.end());
  while (!pending.empty()) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (std::exchange(isSeen[node], 1)) continue;
    if (isLatch(node)) pending.push_back(nodeOf(next[latchOfNode(node)]));
    if (circuit.isGate(node))
      pending.insert(pending.end(), {nodeOf(circuit.left[node]), nodeOf(circuit.right[node])});
  }
  isNeeded.assign(isSeen.begin() + nodeOfLatch(0), isSeen.begin() + circuit.firstGate());
}

Bus Product::heldIn(uint32_t cycle) const {
  Bus values(pinCount, kAnything);
  for (const Hold& hold : holds) {
    if (hold.cycle <= cycle) values[hold.pin] = hold.value == Hold::kFree ? kAnything : hold.value;
  }
  return values;
}

uint32_t Product::firstGoalCycle() const {
  return goals.empty() ? 0 : std::ranges::min(goals, {}, &Condition::firstCycle).firstCycle;
}

}  // namespace unate::induction
