#include "repair/adder_wiring.h"

#include <algorithm>

#include "adders/cells.h"

namespace unate {
namespace {

// Empty if the inputs do not cut it off in the circuit as it was written.
std::vector<uint32_t> gatesOf(const Circuit& circuit, const Cell& cell) {
  constexpr size_t kMaxGates = 24;
  std::vector<uint32_t> gates = {nodeOf(cell.sum)};
  if (cell.isAdder()) gates.push_back(nodeOf(cell.carry));
  for (size_t at = 0; at < gates.size(); at++) {
    if (!circuit.isGate(gates[at]) || gates.size() > kMaxGates) return {};
    for (const uint32_t operand :
         {nodeOf(circuit.left[gates[at]]), nodeOf(circuit.right[gates[at]])}) {
      if (operand != 0 &&
          std::ranges::count(cell.inputs, operand, nodeOf) + std::ranges::count(gates, operand) ==
              0)
        gates.push_back(operand);
    }
  }
  return gates;
}

}  // namespace

AdderWiring findAdderWiring(const Circuit& circuit, Control& control) {
  Network network(circuit, control);
  std::vector<Cell> cells = findCells(network, network.tidy(circuit.outputs), control);
  std::vector<uint32_t> readerCounts(circuit.nodeCount());
  for (uint32_t node = circuit.firstGate(); node < circuit.nodeCount(); node++) {
    readerCounts[nodeOf(circuit.left[node])]++;
    readerCounts[nodeOf(circuit.right[node])]++;
  }
  for (const Literal output : circuit.outputs) readerCounts[nodeOf(output)]++;

  // Whole full adders take their gates first.
  std::stable_partition(cells.begin(), cells.end(),
                        [](const Cell& cell) { return cell.isAdder(); });
  std::stable_partition(cells.begin(), cells.end(), [](const Cell& cell) { return cell.isFull(); });
  AdderWiring wiring;
  std::vector<uint8_t> isTaken(circuit.nodeCount());
  Poller poller(control);
  for (const Cell& cell : cells) {
    poller.tick();
    const std::vector<uint32_t> gates = gatesOf(circuit, cell);
    if (gates.empty() || std::ranges::any_of(gates, [&](uint32_t gate) { return isTaken[gate]; }))
      continue;
    for (const uint32_t gate : gates) isTaken[gate] = 1;
    if (!cell.isAdder()) wiring.carryless.push_back(cell.inputs);
    for (const Literal input : cell.inputs) {
      AdderWiring::Pin pin{nodeOf(input), {}};
      std::ranges::copy_if(gates, std::back_inserter(pin.readers), [&](uint32_t gate) {
        return nodeOf(circuit.left[gate]) == pin.net || nodeOf(circuit.right[gate]) == pin.net;
      });
      if (pin.net != 0 && (pin.readers.size() < readerCounts[pin.net] || !circuit.isGate(pin.net)))
        wiring.pins.push_back(std::move(pin));
    }
  }
  return wiring;
}

}  // namespace unate
