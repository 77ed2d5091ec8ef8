// A clocked circuit, and the ZDD variables that stand for its inputs and flip-flops.
#pragma once

#include <cstdint>
#include <vector>

#include "circuit/circuit.h"
#include "states/relation.h"

namespace unate {

struct Machine {
  static constexpr uint8_t kAnyValue = 2;

  // The flip-flops are its last inputs. Its outputs are their next states, and then one that must
  // never be 1.
  Circuit circuit;
  std::vector<uint8_t> resets;

  uint32_t latchCount() const { return static_cast<uint32_t>(resets.size()); }
  uint32_t firstLatch() const { return circuit.inputCount - latchCount(); }
  uint32_t variableCount() const { return circuit.inputCount + latchCount(); }
  void validate() const;
};

// For each input of the circuit. A flip-flop's next state is the variable just below its own.
std::vector<uint32_t> orderVariables(const Machine& machine, Control& control);

// For each output, the assignments that make it 1.
std::vector<Relation> outputRelations(Manager& manager, const Circuit& circuit,
                                      const std::vector<uint32_t>& variables);

}  // namespace unate
