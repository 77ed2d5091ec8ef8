// Looks for one change to a design that makes fewer samples fail.
#pragma once

#include <optional>
#include <vector>

#include "repair/fixes.h"

namespace unate {

// A net whose function is to be found. If it has inputs, the function must be of those alone.
struct Hole {
  uint32_t node;
  std::optional<std::vector<uint32_t>> inputs;
};

struct Case {
  Circuit miter;
  uint32_t designNodes = 0;
  // Inputs on which the design, or an earlier repair of it, has failed.
  std::vector<Assignment> lessons;
  Operands operands;
  // Ascending. With none, any net may change.
  std::vector<Hole> holes;
  // How many of the remedies to try.
  size_t remedies = kRemedyCount;

  // Throws std::invalid_argument unless its parts fit together.
  void validate() const;
};

struct Fix {
  uint32_t node;
  Remedy remedy;
  Function function;
};

struct Diagnosis {
  size_t failing = 0;
  std::vector<Suspect> suspects;
  // To be made together.
  std::vector<Fix> fixes;
  size_t failingAfterFixes = 0;
  // One input on which no values of the holes will do. Or two that agree on a hole's inputs, and
  // need different values.
  std::vector<Assignment> obstacle;
};

Diagnosis diagnose(const Case& problem, Control& control);

}  // namespace unate
