#include "rows/recurrence.h"

#include <algorithm>
#include <stdexcept>

namespace unate {

void Recurrence::validate() const {
  circuit.validate();
  const auto exists = [&](Literal literal) { return nodeOf(literal) < circuit.nodeCount(); };
  bool valid = designNodes >= circuit.firstGate() && designNodes <= circuit.nodeCount() &&
               exists(care) && rows.size() > 1 && circuit.inputCount > 0 && !samples.empty() &&
               samples.size() % circuit.inputCount == 0;
  for (const Row& row : rows) {
    valid = valid && exists(row.invariant) && exists(row.digit) &&
            std::ranges::all_of(row.state, exists) && std::ranges::all_of(row.signals, exists) &&
            std::ranges::all_of(row.inputs,
                                [&](Literal input) { return !circuit.isGate(nodeOf(input)); });
  }
  for (const auto& goal : goals) valid = valid && std::ranges::all_of(goal, exists);
  if (!valid) throw std::invalid_argument("the recurrence does not fit the circuit");
}

}  // namespace unate
