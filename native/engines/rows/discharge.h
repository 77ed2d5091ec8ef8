// Decides a row's obligation with decision diagrams. For each value of the digits a row is only an
// adder, so they grow with its width alone.
#pragma once

#include <vector>

#include "engines/rows/obligation.h"

namespace unate {

struct Discrepancy {
  // Counted among the obligation's comparisons.
  size_t comparison;
  // By variable.
  Assignment values;
};

// The comparisons that fail. Throws Bdd::TooLarge if the logic is nothing like a row, and
// much sooner if it is to be brief.
std::vector<Discrepancy> discharge(const Obligation& obligation, bool isBrief, Control& control);

}  // namespace unate
