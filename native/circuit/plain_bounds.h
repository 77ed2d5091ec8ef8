// The degree bound that needs no thought: the maximum at an XOR, the sum at an AND.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "circuit/circuit.h"

namespace unate {

// Extends `bounds`, which saturate at 255, to the nodes that it does not cover yet.
inline void extendPlainBounds(const Circuit& circuit, std::vector<uint8_t>& bounds) {
  if (bounds.empty()) {
    bounds.reserve(circuit.left.capacity());
    bounds.assign(circuit.firstGate(), 1);
    bounds[0] = 0;
  }
  for (size_t node = bounds.size(); node < circuit.nodeCount(); node++) {
    const unsigned a = bounds[nodeOf(circuit.left[node])];
    const unsigned b = bounds[nodeOf(circuit.right[node])];
    bounds.push_back(circuit.isXor[node] ? std::max(a, b) : std::min(a + b, 255U));
  }
}

inline bool isPlainlyQuadratic(const Circuit& circuit) {
  std::vector<uint8_t> bounds;
  extendPlainBounds(circuit, bounds);
  return std::ranges::all_of(circuit.outputs,
                             [&](Literal output) { return bounds[nodeOf(output)] <= 2; });
}

}  // namespace unate
