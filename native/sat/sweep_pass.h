// One pass of SAT sweeping: copies a circuit from its inputs up, and merges each node with an
// earlier one where SAT proves the two equal. Every merge makes the questions above it easier.
//
// Invariant: each node of the source has the same function as its image in the copy.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "circuit/builder.h"
#include "sat/candidates.h"
#include "sat/circuit_solver.h"
#include "sat/local_prover.h"
#include "sat/window_prover.h"
#include "util/progress.h"

namespace unate {

class SweepPass {
 public:
  // `patterns` are the assignments that told candidates apart in earlier passes; this one adds its
  // own.
  SweepPass(const Circuit& source, uint64_t conflictsPerNode, std::vector<Assignment>& patterns,
            Control& control);

  // The marked nodes are copied, and never compared.
  void leaveAlone(std::vector<uint8_t> marks) { isLeftAlone_ = std::move(marks); }
  // Returns whether the pass has ended: with the last node, or with a witness.
  bool advance(Budget& budget, Progress& progress);

  // An assignment that makes some output 1.
  std::optional<Assignment> witness;
  Circuit finish() && { return std::move(builder_).finish(); }

 private:
  bool simulate(Budget& budget);
  CircuitSolver::Answer compare(Literal a, Literal b, uint64_t conflicts, Budget& budget);
  bool merge(uint32_t node, Budget& budget);
  void learn();

  const Circuit& source_;
  uint64_t conflictsPerNode_;
  std::vector<Assignment>& patterns_;
  Control& control_;
  Builder builder_;
  Candidates candidates_;
  LocalProver local_;
  WindowProver windows_;
  CircuitSolver solver_;
  std::vector<uint8_t> failuresBelow_, isLeftAlone_;
  size_t rounds_ = 0;
  size_t patternsReplayed_ = 0;
  size_t questions_ = 0;
  uint32_t next_;
};

}  // namespace unate
