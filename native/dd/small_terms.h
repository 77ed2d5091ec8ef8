// Polynomials of degree at most 2, as lists of terms.
#pragma once

#include <cstdint>
#include <vector>

#include "dd/diagram.h"

namespace unate {

// Two variables, ascending. A linear term has its variable twice, and the term 1 has kNone twice.
struct SmallTerm {
  static constexpr uint32_t kNone = UINT32_MAX;
  uint32_t first, second;

  int degree() const { return first == kNone ? 0 : 1 + (first != second); }
};

// The terms must be distinct.
Diagram diagramOf(std::vector<SmallTerm> terms, Manager& manager);

}  // namespace unate
