#include "induction/runner.h"

#include <algorithm>

namespace unate::induction {
namespace {

Work workPerCycle(const Product& product) {
  return 100 + Work{3} * product.circuit.nodeCount() + Work{15} * product.pinCount;
}

}  // namespace

Runner::Runner(const Product& product, Control& control)
    : product_(product),
      simulator_(product.circuit, control),
      pinWalker_(product, product.assumptions, control),
      startWalker_(product, product.startAssumptions, control),
      inputs_(product.circuit.inputCount),
      start_(product.startCount) {}

void Runner::begin(uint64_t seed) {
  constexpr unsigned kWalk = 8;
  random_.seed(seed);
  stimuli_.emplace(product_, random_);
  pinWalker_.reset();
  startWalker_.reset();
  cycles_ = 0;
  valid_ = ~0ULL;
  sharesPins_ = false;
  const auto spread = [&] {
    for (uint32_t latch = 0; latch < product_.latchCount(); latch++) {
      const Literal start = product_.starts[latch];
      state()[latch] = (start > kTrue ? start_[nodeOf(start) - 1] : 0) ^ broadcast(start & 1);
    }
  };
  // The first lane starts at 0, which makes a trace easy to read.
  for (uint64_t& lanes : start_) lanes = random_() & ~1ULL;
  spread();
  for (unsigned steps = 0; steps < kWalk; steps++) startWalker_.mend(inputs_, random_);
  for (const Condition& assumption : product_.startAssumptions) {
    for (const uint32_t node : assumption.nodes) {
      const Literal start = node > 0 ? product_.starts[product_.latchOfNode(node)] : kFalse;
      if (start > kTrue) start_[nodeOf(start) - 1] = inputs_[node - 1] ^ broadcast(start & 1);
    }
  }
  spread();
}

void Runner::step(Budget& budget, const Assignment* pins) {
  budget.spend(workPerCycle(product_));
  if (cycles_ > 0) {
    for (uint32_t latch = 0; latch < product_.latchCount(); latch++)
      state()[latch] = simulator_.value(product_.next[latch]);
  }
  if (cycles_ <= product_.steadyFrom) held_ = product_.heldIn(cycles_);
  stimuli_->draw(inputs_, random_);
  pinWalker_.mend(inputs_, random_);
  for (uint32_t pin = 0; pin < product_.pinCount; pin++) {
    if (pins || sharesPins_) inputs_[pin] = broadcast(pins ? (*pins)[pin] : inputs_[pin] & 1);
    if (held_[pin] != kAnything) inputs_[pin] = broadcast(held_[pin]);
  }
  simulator_.setInputs(inputs_);
  simulator_.run();
  for (const Condition& assumption : product_.assumptions)
    valid_ &= cycles_ >= assumption.firstCycle ? value(assumption.wire) : ~0ULL;
  for (const Condition& assumption : product_.startAssumptions)
    valid_ &= cycles_ == 0 ? value(assumption.wire) : ~0ULL;
  cycles_++;
}

uint64_t Runner::failing() const {
  uint64_t lanes = 0;
  for (const Condition& goal : product_.goals)
    lanes |= cycle() >= goal.firstCycle ? ~value(goal.wire) : 0;
  return lanes & valid_;
}

Assignment Runner::pinsIn(unsigned lane) const {
  Assignment pins(product_.pinCount);
  for (uint32_t pin = 0; pin < product_.pinCount; pin++) pins[pin] = inputs_[pin] >> lane & 1;
  return pins;
}

Assignment Runner::startIn(unsigned lane) const {
  Assignment start(start_.size());
  for (size_t at = 0; at < start_.size(); at++) start[at] = start_[at] >> lane & 1;
  return start;
}

size_t Runner::cyclesFor(Work work) const { return work / workPerCycle(product_); }

}  // namespace unate::induction
