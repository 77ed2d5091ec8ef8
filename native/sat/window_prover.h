// Asks SAT about two nodes with only the gates in which their cones differ, and a few levels of
// those that they share. The solver then cannot lose itself in the logic beneath.
#pragma once

#include <vector>

#include "sat/circuit_solver.h"

namespace unate {

class WindowProver {
 public:
  // The circuit may grow between calls.
  WindowProver(const Circuit& circuit, Control& control) : circuit_(circuit), control_(control) {}

  // Different means only that the window does not prove them equal.
  CircuitSolver::Answer compare(Literal a, Literal b, uint64_t conflicts, Budget& budget);

 private:
  void markCone(uint32_t root, uint8_t side);

  const Circuit& circuit_;
  Control& control_;
  // By node: a bit for each root that reaches it, the levels that may follow it, and its copy.
  std::vector<uint8_t> sides_, levels_;
  Bus images_;
  std::vector<uint32_t> cone_;
};

}  // namespace unate
