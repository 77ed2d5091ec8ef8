// Builds a small function of some nets that is 1 on some samples and 0 on others.
#pragma once

#include <optional>
#include <vector>

#include "adders/network.h"
#include "repair/experiment.h"

namespace unate {

struct Requirement {
  Samples on, off;

  Requirement within(const Samples& mask) const { return {on & mask, off & mask}; }
  Requirement invertedOn(const Samples& mask) const {
    return {(on & ~mask) | (off & mask), (off & ~mask) | (on & mask)};
  }
};

// Its gates are numbered on from the design's nodes.
struct Function {
  std::vector<Gate> gates;
  Literal root = kFalse;
  Samples values;
};

// Splits the samples by the nets' values, and keeps the parts that need both a 0 and a 1. There is
// a function of the nets if none is left.
std::vector<Requirement> conflictsOver(const Experiment& experiment, std::vector<Requirement> parts,
                                       const std::vector<uint32_t>& nets);

std::optional<Function> synthesise(const Experiment& experiment, const Requirement& requirement,
                                   std::vector<uint32_t> nets);

}  // namespace unate
