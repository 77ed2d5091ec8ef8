// Builds a ripple-carry adder on a chain's operands, and finds the nodes that equal its sums and
// carries. Only equal decision diagrams count, so a wrong chain finds nothing.
#pragma once

#include <vector>

#include "adders/chains.h"
#include "adders/region.h"

namespace unate {

struct Replacement {
  uint32_t node;
  Literal by;
};

struct RippleAdder {
  // By column.
  std::vector<Literal> sums;
  // None of them closes a loop.
  std::vector<Replacement> replacements;
  // Whether the word's bits above the chain have replacements too.
  bool isBridged = false;
};

// `above` has the bits of the word that the chain did not reach.
RippleAdder buildRippleAdder(Network& network, const ChainFinder& finder, const CarryChain& chain,
                             const std::vector<Literal>& above, Region& region);

}  // namespace unate
