#include "states/machine.h"

#include <algorithm>
#include <numeric>
#include <optional>
#include <stdexcept>
#include <utility>

namespace unate {

void Machine::validate() const {
  circuit.validate();
  if (resets.size() > circuit.inputCount || circuit.outputs.size() != resets.size() + 1)
    throw std::invalid_argument("the machine is malformed");
}

// Depth first, the deepest logic first, so that variables which meet in a gate lie together.
std::vector<uint32_t> orderVariables(const Machine& machine, Control& control) {
  const Circuit& circuit = machine.circuit;
  Poller poller(control);
  std::vector<uint32_t> depths(circuit.nodeCount());
  for (uint32_t node = circuit.firstGate(); node < circuit.nodeCount(); node++, poller.tick())
    depths[node] =
        1 + std::max(depths[nodeOf(circuit.left[node])], depths[nodeOf(circuit.right[node])]);
  std::vector<uint32_t> latches(machine.latchCount());
  std::iota(latches.begin(), latches.end(), 0);
  std::ranges::stable_sort(latches, {},
                           [&](uint32_t latch) { return depths[nodeOf(circuit.outputs[latch])]; });

  std::vector<uint32_t> pending(circuit.inputCount);
  std::iota(pending.begin(), pending.end(), 1);
  pending.push_back(nodeOf(circuit.outputs.back()));
  for (const uint32_t latch : latches)
    pending.insert(pending.end(),
                   {machine.firstLatch() + latch + 1, nodeOf(circuit.outputs[latch])});
  std::vector<uint32_t> variables(circuit.inputCount);
  std::vector<uint8_t> isSeen(circuit.nodeCount());
  for (uint32_t next = 0; !pending.empty(); poller.tick()) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (node == 0 || std::exchange(isSeen[node], 1)) continue;
    if (circuit.isGate(node)) {
      uint32_t first = nodeOf(circuit.left[node]), second = nodeOf(circuit.right[node]);
      if (depths[first] < depths[second]) std::swap(first, second);
      pending.insert(pending.end(), {second, first});
    } else {
      variables[node - 1] = next;
      next += node > machine.firstLatch() ? 2 : 1;
    }
  }
  return variables;
}

std::vector<Relation> outputRelations(Manager& manager, const Circuit& circuit,
                                      const std::vector<uint32_t>& variables) {
  std::vector<uint32_t> readers(circuit.nodeCount());
  for (const Literal output : circuit.outputs) readers[nodeOf(output)]++;
  for (uint32_t node = circuit.nodeCount(); circuit.isGate(--node);) {
    if (!readers[node]) continue;
    readers[nodeOf(circuit.left[node])]++;
    readers[nodeOf(circuit.right[node])]++;
  }
  std::vector<std::optional<Relation>> relations(circuit.nodeCount());
  const auto take = [&](Literal literal) {
    std::optional<Relation>& kept = relations[nodeOf(literal)];
    Relation relation = isInverted(literal) ? complement(manager, kept.value()) : kept.value();
    if (--readers[nodeOf(literal)] == 0) kept.reset();
    return relation;
  };
  relations[0] = {manager.constant(false), {}};
  for (uint32_t node = 1; node < circuit.nodeCount(); node++) {
    manager.countWork();
    if (!readers[node]) continue;
    if (circuit.isGate(node)) {
      const Relation a = take(circuit.left[node]), b = take(circuit.right[node]);
      relations[node] = circuit.isXor[node] ? exactlyOne(manager, a, b) : both(manager, a, b);
    } else {
      relations[node] = {manager.variable(variables[node - 1]), {variables[node - 1]}};
    }
  }
  std::vector<Relation> outputs;
  outputs.reserve(circuit.outputs.size());
  for (const Literal output : circuit.outputs) outputs.push_back(take(output));
  return outputs;
}

}  // namespace unate
