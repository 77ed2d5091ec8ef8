// A circuit whose gates can be redefined in place. Invariant: no node ever changes its function
// or its number, so a certificate can go on speaking of the netlist's own nets.
#pragma once

#include <span>
#include <vector>

#include "adders/signature.h"
#include "circuit/circuit.h"

namespace unate {

struct Gate {
  Literal left = kFalse;
  Literal right = kFalse;
  bool isXor = false;

  static Gate wire(Literal from) { return {kTrue, from, false}; }
  bool isWire() const { return left == kTrue && !isXor; }
  bool operator==(const Gate&) const = default;
};

class Network {
 public:
  // Hears of each redefinition before it is made.
  class Listener {
   public:
    virtual ~Listener() = default;
    virtual void willRedefine(uint32_t node, Gate gate, std::span<const uint32_t> because) = 0;
  };

  Network(const Circuit& circuit, Control& control);

  uint32_t nodeCount() const { return static_cast<uint32_t>(gates_.size()); }
  bool isGate(uint32_t node) const { return node > inputCount_; }
  uint32_t inputCount() const { return inputCount_; }
  const Gate& gate(uint32_t node) const { return gates_[node]; }
  // The longest path from an input, when the network was last tidied. A node appended since has
  // the level of its operands. So a wire to a lower level never closes a loop.
  uint32_t level(uint32_t node) const { return levels_[node]; }
  Signature signature(Literal literal) const {
    return signatures_[nodeOf(literal)].invertedIf(isInverted(literal));
  }
  // Skips wires.
  Literal resolve(Literal literal) const;

  Literal append(Gate gate);
  Literal makeAnd(Literal a, Literal b);
  Literal makeXor(Literal a, Literal b);
  // The new gate must equal the old, which shows when the nodes in `because` are expanded in turn.
  void redefine(uint32_t node, Gate gate, std::span<const uint32_t> because);

  // Folds constants, recovers XORs and merges twins in the logic under the roots. Returns the
  // gates that remain in it, each after its operands.
  std::vector<uint32_t> tidy(const std::vector<Literal>& roots);
  // The gates under the roots, each after its operands.
  std::vector<uint32_t> order(const std::vector<Literal>& roots) const;

  Listener* listener = nullptr;

 private:
  void simplify(uint32_t node);
  void update(uint32_t node);

  uint32_t inputCount_;
  Control& control_;
  MemoryLease lease_;
  std::vector<Gate> gates_;
  std::vector<uint32_t> levels_;
  std::vector<Signature> signatures_;
};

}  // namespace unate
