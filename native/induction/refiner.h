// Weakens a guessed invariant until it holds in some frames (van Eijk, "Sequential Equivalence
// Checking Based on Structural Similarities", 2000).
#pragma once

#include "circuit/simulator.h"
#include "induction/slices.h"

namespace unate::induction {

// The frames of a step or of a base, with the cycles in which the invariant is to hold.
class Refiner {
 public:
  // It holds in `depth` cycles from any state, and is to hold in the next.
  static Refiner step(const Product& product, Invariant& invariant, size_t depth,
                      Control& control) {
    return {product, invariant, &invariant, depth, 1, control};
  }
  // It is to hold in `depth` cycles from this one on, in every run from the start.
  static Refiner base(const Product& product, Invariant& invariant, size_t firstCycle, size_t depth,
                      Control& control) {
    return {product, invariant, nullptr, firstCycle, depth, control};
  }

  // By simulation, and by a little SAT on the members that are likeliest to fail.
  void refineQuickly(Budget& budget);
  enum class Progress : uint8_t { Proved, Weakened, Open };
  // As it goes, `openLatches` has the flip-flops whose claims are open.
  Progress prove(SolverSession& session, Credits& credits, Budget& budget,
                 std::vector<uint32_t>& openLatches);

  // After that the frames are out of date.
  bool hasWeakened = false;
  // Whether a class of one flip-flop from each design is taken on trust.
  bool keepsPairs = false;

 private:
  Refiner(const Product& product, Invariant& invariant, const Invariant* anywhere, size_t skipped,
          size_t checked, Control& control);

  bool weakenBy(const Simulator& values);
  void weakenAround(const Assignment& inputs);
  std::vector<uint8_t> plainPairs() const;

  const Product& product_;
  Invariant& invariant_;
  Control& control_;
  Frames frames_;
  std::vector<Frames::Reading> readings_;
  std::mt19937_64 random_{3};
};

}  // namespace unate::induction
