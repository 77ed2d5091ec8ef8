// Finds half and full adders, however their gates are arranged: a sum and a carry are two nodes
// whose truth tables over one cut are the parity and the majority of its leaves.
#pragma once

#include <array>
#include <vector>

#include "adders/network.h"

namespace unate {

// Exactly: sum = the parity of the inputs, and if there is a carry, sum + 2 carry = their total.
struct Cell {
  Literal sum;
  // kFalse if no node computes it.
  Literal carry;
  // A half adder's last one is kFalse.
  std::array<Literal, 3> inputs;

  bool isFull() const { return inputs[2] != kFalse; }
  bool isAdder() const { return carry != kFalse; }
};

// Every parity of two or three nodes among the gates, which must be tidy and in order. The cells
// of one sum are adjacent, the likeliest first.
std::vector<Cell> findCells(const Network& network, const std::vector<uint32_t>& gates,
                            Control& control);

}  // namespace unate
