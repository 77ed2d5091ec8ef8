// Decides which outputs are evaluated together, on which points, and at what cost.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "circuit/circuit.h"
#include "lanes/domain.h"
#include "lanes/points.h"

namespace unate {

struct Batch {
  static constexpr double kWorkPerCost = 3.3;

  std::vector<uint32_t> outputs;
  Domain domain;  // contains every one of these outputs' domains
  // Whether to visit every assignment to the support, which is cheaper a point.
  bool exhaustive = false;
  double pointCount = 0;

  uint64_t blockCount() const;
  std::unique_ptr<Points> makePoints(const Grouping& groups, Control& control) const;
  // In instructions, each a nanosecond or two.
  double cost(uint32_t gateCount) const;
};

// With no outputs yet.
Batch batchFor(Domain domain, const Grouping& groups);

// Outputs with too many points to visit are in no batch.
std::vector<Batch> planBatches(const Circuit& circuit, const Grouping& groups, Control& control);

}  // namespace unate
