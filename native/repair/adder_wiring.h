// What it takes to see a miswired adder as one wrong net: its pins as nets of their own, and the
// outputs that synthesis has removed because nothing read them any more.
#pragma once

#include <array>
#include <vector>

#include "circuit/circuit.h"

namespace unate {

struct AdderWiring {
  // The gates of one adder that read a net which others read too.
  struct Pin {
    uint32_t net;
    std::vector<uint32_t> readers;
  };
  std::vector<Pin> pins;
  // The inputs of sums that have no carry. The last may be kFalse.
  std::vector<std::array<Literal, 3>> carryless;
};

AdderWiring findAdderWiring(const Circuit& circuit, Control& control);

}  // namespace unate
