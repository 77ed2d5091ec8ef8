// A quadratic circuit as three layers: XORs of inputs, one layer of ANDs, and XORs of those.
//
// The top layer is reduced for all outputs at once, as a word-level polynomial is: a coefficient
// has one bit for each output. What is left is
//
//     constant + sum of coefficient * input + sum of coefficient * factor * factor.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "circuit/circuit.h"

namespace unate {

class Layers {
 public:
  // Coefficient 0 is zero, and 1 + i has the bit of output i alone. The sums give the others.
  using Coefficient = uint32_t;
  struct Sum {
    Coefficient to, a, b;
  };
  // A linear form. The inputs come first, then the XORs below an AND, each after its operands.
  struct Form {
    uint32_t left, right;
    // No input outside this range occurs in it.
    uint32_t firstInput, lastInput;
  };
  struct Product {
    uint32_t otherFactor;
    Coefficient coefficient;
  };

  // Throws std::logic_error unless the circuit is in Builder's normal form and plainly quadratic.
  Layers(const Circuit& circuit, Control& control);

  // Those of its products in which an input of this factor may meet itself or a later one.
  std::span<const Product> productsOf(uint32_t form) const {
    return {products_.data() + starts_[form], products_.data() + starts_[form + 1]};
  }

  uint32_t inputCount, outputCount, coefficientCount;
  // The inputs below an AND.
  uint32_t multipliedInputCount = 0;
  // In the order in which they must be computed.
  std::vector<Sum> sums;
  Coefficient constant = 0;
  std::vector<Coefficient> ofInput;
  std::vector<Form> forms;

 private:
  std::vector<Coefficient> reduceTop(const Circuit& circuit, Control& control);
  std::vector<uint32_t> numberForms(const Circuit& circuit);

  MemoryLease lease_;
  std::vector<uint32_t> starts_;
  std::vector<Product> products_;
};

}  // namespace unate
