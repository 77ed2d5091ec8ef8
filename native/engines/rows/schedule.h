// Gives each gate of a design the first row of long division in which all that it reads is known.
#pragma once

#include <optional>
#include <vector>

#include "engines/rows/reference.h"

namespace unate {

// Row 0 is the start, and has no digit.
struct RowSchedule {
  // A wire that must be one bit of the result or of the remainder.
  struct Goal {
    Literal wire;
    Role role;
    size_t bit;
  };

  // The design, and the gates of `care`.
  Circuit circuit;
  // Inputs and constants. The operand fills every row. A root has no divisor.
  Bus operand, divisor;
  // The nodes of the inputs that are read, and belong to neither.
  std::vector<uint32_t> otherInputs;
  size_t digits = 0;
  // It is known in row 0.
  Literal care = kTrue;
  // By row.
  std::vector<std::vector<uint32_t>> gates;
  std::vector<std::vector<Goal>> goals;
  // By node, the last row that reads it.
  std::vector<uint32_t> lastUses;

  static constexpr size_t kBytesPerNode = Circuit::kBytesPerNode + 2 * sizeof(uint32_t);

  bool isRoot() const { return divisor.empty(); }
  size_t bitsPerRow() const { return isRoot() ? 2 : 1; }
};

// Nothing unless the operands are wired straight to inputs.
std::optional<RowSchedule> scheduleRows(const Problem& problem, const RowPlan& plan,
                                        Control& control);

}  // namespace unate
