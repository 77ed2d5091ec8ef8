#include "induction/frames.h"

#include <algorithm>
#include <utility>

#include "passes/live_cells.h"

namespace unate::induction {
namespace {

// The inputs of frames are the flip-flops, these for the choice of a controller's state, and then
// the pins of each cycle.
constexpr uint32_t kIndexBits = 16;

Circuit inputsFor(const Product& product, size_t cycles, Control& control) {
  constexpr size_t kBytesPerInput = 32, kMaxInputs = 1 << 28;
  const size_t count = product.latchCount() + kIndexBits + cycles * product.pinCount;
  if (count > std::min(kMaxInputs, control.memoryLeft() / kBytesPerInput))
    throw Stopped(StopReason::Memory);
  return Circuit::withInputs(static_cast<uint32_t>(count), 0);
}

}  // namespace

Frames::Frames(const Product& product, size_t cycles, const Invariant* anywhere, Control& control)
    : product_(product),
      control_(control),
      isFromStart_(!anywhere),
      inputs_(inputsFor(product, cycles, control)),
      builder_(inputs_, inputs_.nodeCount() + product.endOfFrame, control),
      lease_(control),
      own_(product.endOfFrame),
      images_(product.endOfFrame),
      state_(product.latchCount()) {
  const auto wordCount = static_cast<uint32_t>(product.words.size());
  const uint32_t firstPin = product.latchCount() + kIndexBits;
  placeOfInput.resize(inputs_.inputCount);
  for (uint32_t at = 0; at < kIndexBits; at++)
    placeOfInput[product.latchCount() + at] = {wordCount, at};
  for (uint32_t word = 0; word < wordCount; word++) {
    for (uint32_t place = 0; const uint32_t input : product.words[word]) {
      if (input >= product.pinCount) placeOfInput[input - product.pinCount] = {word, place};
      for (uint32_t cycle = 0; cycle < cycles && input < product.pinCount; cycle++)
        placeOfInput[firstPin + cycle * product.pinCount + input] = {
            (cycle + 1) * wordCount + word + 1, place};
      place++;
    }
  }
  // A start variable is the input of the first flip-flop that has it.
  Bus variables(1 + product.startCount, kDropped);
  variables[0] = kFalse;
  for (uint32_t latch = 0; latch < product.latchCount(); latch++) {
    const Literal start = product.starts[latch];
    if (variables[nodeOf(start)] == kDropped) variables[nodeOf(start)] = inputLiteral(latch);
    state_[latch] = anywhere ? inputLiteral(latch) : imageIn(variables, start);
  }
  if (anywhere) enterAnywhere(*anywhere);
}

// As a table, the controller's states need no assumption, which sweeping could not use.
void Frames::enterAnywhere(const Invariant& invariant) {
  const Controller& controller = invariant.controller;
  assert(controller.states.size() <= 1 << kIndexBits);
  for (size_t place = 0; place < controller.latches.size() && !controller.states.empty(); place++) {
    Bus column;
    for (const uint64_t state : controller.states) column.push_back(state >> place & 1);
    for (uint32_t bit = product_.latchCount(); column.size() > 1; bit++) {
      Bus chosen;
      for (size_t at = 0; at < column.size(); at += 2) {
        const Literal low = column[at], high = column[std::min(at + 1, column.size() - 1)];
        chosen.push_back(makeXor(low, makeAnd(inputLiteral(bit), makeXor(low, high))));
      }
      column = std::move(chosen);
    }
    state_[controller.latches[place]] = column[0];
  }
}

// (x + y) + x = y, so that a multiplexer with a known selector leaves nothing of its other side.
Literal Frames::makeXor(Literal a, Literal b) {
  const Circuit& made = circuit();
  const uint32_t sum = nodeOf(std::max(a, b)), term = nodeOf(std::min(a, b));
  if (made.isXor[sum] && (nodeOf(made.left[sum]) == term || nodeOf(made.right[sum]) == term))
    return made.left[sum] ^ made.right[sum] ^ literalOf(term) ^ ((a ^ b) & 1);
  return builder_.makeXor(a, b);
}

void Frames::add(const Invariant* invariant, bool hasGates) {
  constexpr size_t kBytesPerNode = 24;
  const Circuit& source = product_.circuit;
  const auto cycle = static_cast<uint32_t>(size());
  control_.check();
  lease_.resize((circuit().nodeCount() + product_.endOfFrame) * kBytesPerNode);
  for (uint32_t latch = 0; latch < product_.latchCount() && cycle > 0; latch++)
    state_[latch] = imageIn(images_, product_.next[latch]);
  Bus& pins = pins_.emplace_back(product_.heldIn(isFromStart_ ? cycle : product_.steadyFrom));
  const uint32_t firstPin = product_.latchCount() + kIndexBits + cycle * product_.pinCount;
  assert(firstPin + product_.pinCount <= inputs_.inputCount);
  for (uint32_t pin = 0; pin < product_.pinCount; pin++)
    pins[pin] = pins[pin] == kAnything ? inputLiteral(firstPin + pin) : pins[pin];

  const std::span<const Classes::Member> members =
      invariant ? invariant->classes.members() : std::span<const Classes::Member>();
  const uint32_t end = hasGates ? product_.endOfFrame : source.firstGate();
  size_t member = 1;
  for (uint32_t node = 1; node < end; node++) {
    own_[node] = source.isGate(node)      ? copyOf(node)
                 : product_.isLatch(node) ? state_[product_.latchOfNode(node)]
                                          : pins[node - 1];
    images_[node] = own_[node];
    if (member < members.size() && members[member].node == node)
      images_[node] = imageIn(images_, invariant->classes.leaderOf(members[member++]));
  }
  if (!hasGates) return;
  for (const Condition& assumption : product_.assumptions) {
    if (!isFromStart_ || cycle >= assumption.firstCycle) assume(assumption);
  }
  copyCuts(members.empty() || !source.isGate(members.back().node));
  if (isFromStart_ && cycle == 0) assumeStart();
}

// It speaks of the true start, whatever an invariant says.
void Frames::assumeStart() {
  if (product_.startAssumptions.empty()) return;
  const Circuit& source = product_.circuit;
  Bus roots;
  for (const Condition& assumption : product_.startAssumptions) roots.push_back(assumption.wire);
  const std::vector<uint8_t> isRead = markCone(source, roots);
  const Bus speculated = std::exchange(images_, own_);
  for (uint32_t node = source.firstGate(); node < product_.endOfFrame; node++) {
    if (isRead[node]) images_[node] = copyOf(node);
  }
  for (const Condition& assumption : product_.startAssumptions) assume(assumption);
  images_ = speculated;
}

Literal Frames::copyOf(uint32_t gate) {
  const Circuit& source = product_.circuit;
  const Literal a = imageIn(images_, source.left[gate]), b = imageIn(images_, source.right[gate]);
  return source.isXor[gate] ? makeXor(a, b) : makeAnd(a, b);
}

void Frames::assume(const Condition& condition) {
  assumptions.push_back(claimOf(condition));
  isAssumed = makeAnd(isAssumed, imageIn(images_, condition.wire));
}

// No gate inside a cell is a member, so each is still true of its own outputs.
void Frames::copyCuts(bool keepsInstances) {
  constexpr size_t kBytesPerCell = 1000;
  WordCuts cut;
  if (keepsInstances) cut.instances = product_.cuts.instances;
  cut.cells = product_.cuts.cells;
  // An output that the cell makes itself is marked, and does not follow its leader.
  const Literal offset = literalOf(product_.endOfFrame);
  for (WordCell& cell : cut.cells) {
    if (keepsInstances) break;
    for (const uint32_t place : ownPlaces(product_.circuit, cell)) cell.output[place] += offset;
  }
  cut = rewired(cut, [&](Literal wire) {
    return wire < offset ? imageIn(images_, wire) : imageIn(own_, wire - offset);
  });
  std::ranges::move(cut.cells, std::back_inserter(cuts.cells));
  std::ranges::move(cut.instances, std::back_inserter(cuts.instances));
  lease_.grow(cuts.cells.size() * kBytesPerCell);
}

Frames::Reading Frames::read(const Invariant& invariant) {
  Reading reading;
  for (const Classes::Member& member : invariant.classes.members()) {
    reading.own.push_back(own_[member.node]);
    reading.expected.push_back(imageIn(own_, invariant.classes.leaderOf(member)));
  }
  const Controller& controller = invariant.controller;
  if (controller.latches.empty()) return reading;
  for (const uint32_t latch : controller.latches) reading.controller.push_back(state_[latch]);
  Literal isNew = kTrue;
  for (const uint64_t state : controller.states) {
    Literal isThis = kTrue;
    for (size_t place = reading.controller.size(); place-- > 0;)
      isThis = makeAnd(isThis, reading.controller[place] ^ (~state >> place & 1));
    isNew = makeAnd(isNew, isThis ^ 1);
  }
  reading.isKnownState = isNew ^ 1;
  return reading;
}

Claim Frames::claimOf(const Condition& condition) const {
  Claim claim{&condition, {}};
  claim.wires.reserve(condition.nodes.size());
  for (const uint32_t node : condition.nodes) claim.wires.push_back(images_[node]);
  return claim;
}

Trace Frames::traceOf(const Assignment& inputs) const {
  Trace trace{Assignment(product_.startCount), {}, {}};
  for (uint32_t latch = product_.latchCount(); latch-- > 0;) {
    if (const Literal start = product_.starts[latch]; start > kTrue)
      trace.start[nodeOf(start) - 1] = inputs[latch];
  }
  for (const Bus& pins : pins_) {
    Assignment& values = trace.pins.emplace_back();
    for (const Literal wire : pins)
      values.push_back(wire > kTrue ? inputs[nodeOf(wire) - 1] : wire);
  }
  return trace;
}

}  // namespace unate::induction
