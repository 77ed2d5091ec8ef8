// Follows a carry chain column by column, and takes a guess of operands only if the sum's decision
// diagram agrees. A wrong carry shows within a few columns, so it never goes back far.
#pragma once

#include <memory>

#include "adders/chains.h"
#include "adders/region.h"

namespace unate {

struct ExactChain {
  ExactChain(const Network& network, Control& control)
      : bdd(control), region(network, bdd, control) {}

  CarryChain chain;
  Bdd bdd;
  Region region;
};

// The first `given` columns of the guess are taken as they are. The next one is at `place`.
std::unique_ptr<ExactChain> followExactly(const Network& network, const ChainFinder& finder,
                                          const CarryChain& guess, size_t given,
                                          ChainFinder::Place place, Control& control);

}  // namespace unate
