// Proves two nodes equal by their truth tables over a small common cut. Most merges of a sweep are
// that local, and a SAT solver would load and propagate their whole cones.
#pragma once

#include <vector>

#include "circuit/circuit.h"
#include "util/budget.h"

namespace unate {

class LocalProver {
 public:
  // The circuit may grow between calls.
  explicit LocalProver(const Circuit& circuit) : circuit_(circuit) {}

  // False says nothing.
  bool provesEqual(Literal a, Literal b, Budget& budget);

 private:
  void reach(uint32_t node, uint8_t sides);
  void expand(size_t leaf);
  size_t nextLeaf() const;
  bool haveEqualTables(Literal a, Literal b, Budget& budget);

  const Circuit& circuit_;
  // By node: a bit for each root that reaches it, and where its table is.
  std::vector<uint8_t> sides_;
  std::vector<uint8_t> slots_;
  // Invariant: the operands of each inner node are inner nodes or leaves.
  std::vector<uint32_t> leaves_, inner_;
  std::vector<uint64_t> tables_;
};

}  // namespace unate
