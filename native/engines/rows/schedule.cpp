#include "engines/rows/schedule.h"

#include <algorithm>

#include "term/bit_blaster.h"

namespace unate {
namespace {

constexpr uint32_t kNoRow = UINT32_MAX;

// By input node, the first row that has it. kNoRow for those that are no operand's.
std::vector<uint32_t> entryRowsOf(const RowSchedule& schedule) {
  std::vector<uint32_t> rows(schedule.circuit.firstGate(), kNoRow);
  for (size_t at = 0; at < schedule.operand.size(); at++) {
    const size_t rowsAfter = std::min(at / schedule.bitsPerRow(), schedule.digits);
    rows[nodeOf(schedule.operand[at])] = uint32_t(schedule.digits - rowsAfter);
  }
  for (const Literal bit : schedule.divisor) rows[nodeOf(bit)] = 0;
  rows[0] = 0;
  return rows;
}

void placeGates(RowSchedule& schedule, const std::vector<RowSchedule::Goal>& goals) {
  const Circuit& circuit = schedule.circuit;
  const auto ownRowOf = [&](const RowSchedule::Goal& goal) {
    return uint32_t(schedule.digits -
                    (goal.role == Role::Result ? std::min(goal.bit, schedule.digits) : 0));
  };
  std::vector<uint32_t> rows = entryRowsOf(schedule);
  rows.resize(circuit.nodeCount());
  Bus roots = {schedule.care};
  for (const RowSchedule::Goal& goal : goals) {
    roots.push_back(goal.wire);
    // The rows of a fraction take in no input, so only their digits tell them apart.
    if (goal.role == Role::Result && circuit.isGate(nodeOf(goal.wire)))
      rows[nodeOf(goal.wire)] = ownRowOf(goal);
  }
  const std::vector<uint8_t> isRead = markCone(circuit, roots);
  schedule.gates.resize(schedule.digits + 1);
  schedule.goals.resize(schedule.digits + 1);
  schedule.lastUses.resize(circuit.nodeCount());
  const auto use = [&](Literal wire, uint32_t row) {
    schedule.lastUses[nodeOf(wire)] = std::max(schedule.lastUses[nodeOf(wire)], row);
  };
  for (uint32_t node = 1; node < circuit.nodeCount(); node++) {
    if (!isRead[node]) continue;
    if (circuit.isGate(node)) {
      const Literal left = circuit.left[node];
      const Literal right = circuit.right[node];
      rows[node] = std::max({rows[node], rows[nodeOf(left)], rows[nodeOf(right)]});
      schedule.gates[rows[node]].push_back(node);
      use(left, rows[node]);
      use(right, rows[node]);
    } else if (rows[node] == kNoRow) {
      rows[node] = 0;
      schedule.otherInputs.push_back(node);
    }
  }
  for (const RowSchedule::Goal& goal : goals) {
    const uint32_t row = std::max(rows[nodeOf(goal.wire)], ownRowOf(goal));
    schedule.goals[row].push_back(goal);
    use(goal.wire, row);
  }
  if (rows[nodeOf(schedule.care)] != 0) schedule.care = kTrue;
}

}  // namespace

std::optional<RowSchedule> scheduleRows(const Problem& problem, const RowPlan& plan,
                                        Control& control) {
  const RowOperation& operation = plan.operation;
  RowSchedule schedule;
  schedule.circuit = problem.circuit;
  GateWriter gates(schedule.circuit, control);
  BitBlaster blaster(problem.terms, gates);
  schedule.operand = joined(Bus(operation.shift), blaster.bitsOf(operation.operand).bits);
  if (operation.divisor) schedule.divisor = blaster.bitsOf(*operation.divisor).bits;
  if (schedule.isRoot() == operation.divisor.has_value() ||
      std::ranges::any_of(joined(schedule.operand, schedule.divisor),
                          [&](Literal bit) { return schedule.circuit.isGate(nodeOf(bit)); }))
    return std::nullopt;
  schedule.digits = schedule.isRoot() ? (schedule.operand.size() + 1) / 2 : plan.digits;
  schedule.operand.resize(
      std::max(schedule.operand.size(), schedule.digits * schedule.bitsPerRow()));
  schedule.care = blaster.allHold(plan.care);

  const size_t remainderWidth = schedule.isRoot() ? schedule.digits + 1 : schedule.divisor.size();
  std::vector<RowSchedule::Goal> goals;
  for (const auto& [word, role] : plan.roles) {
    // A word that is too short must have only zeros above it.
    Bus wires = blaster.bitsOf(word).bits;
    wires.resize(std::max(wires.size(), role == Role::Result ? schedule.digits : remainderWidth));
    for (size_t bit = 0; bit < wires.size(); bit++) goals.push_back({wires[bit], role, bit});
  }
  placeGates(schedule, goals);
  return schedule;
}

}  // namespace unate
