// Clocks a product in 64 lanes.
#pragma once

#include <optional>

#include "induction/stimuli.h"
#include "util/budget.h"

namespace unate::induction {

class Runner {
 public:
  Runner(const Product& product, Control& control);

  // Begins a random run. The same seed gives the same run.
  void begin(uint64_t seed);
  // The same pins in all lanes from now on: those of the first.
  void sharePins() { sharesPins_ = true; }
  // Before the first step, it may be changed. By flip-flop.
  std::span<uint64_t> state() { return std::span(inputs_).subspan(product_.pinCount); }
  // Evaluates the next cycle, on random pins or on the given ones.
  void step(Budget& budget, const Assignment* pins = nullptr);

  // These are of the latest cycle.
  uint32_t cycle() const { return cycles_ - 1; }
  uint64_t value(Literal wire) const { return simulator_.value(wire); }
  // The lanes in which the assumptions have held so far, and those of them in which a goal fails.
  uint64_t valid() const { return valid_; }
  uint64_t failing() const;
  // A lane's pins, and its values of the start variables.
  Assignment pinsIn(unsigned lane) const;
  Assignment startIn(unsigned lane) const;

  // How many cycles this much work pays for.
  size_t cyclesFor(Work work) const;

 private:
  const Product& product_;
  Simulator simulator_;
  Walker pinWalker_, startWalker_;
  std::mt19937_64 random_;
  std::optional<Stimuli> stimuli_;
  std::vector<uint64_t> inputs_, start_;
  Bus held_;
  uint32_t cycles_ = 0;
  uint64_t valid_ = 0;
  bool sharesPins_ = false;
};

}  // namespace unate::induction
