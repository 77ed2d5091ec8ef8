#include "engines/trees/columns.h"

#include <algorithm>
#include <array>
#include <utility>

namespace unate::trees {

Columns::Columns(const std::vector<uint32_t>& leaves, size_t width, const Nets& nets,
                 Control& control)
    : circuit(Circuit::withInputs(static_cast<uint32_t>(leaves.size()), 0)),
      bits(width),
      leaves_(leaves),
      nets_(nets),
      gates_(circuit, control),
      control_(control) {}

Bit Columns::bitOf(Literal wire) const {
  if (wire <= kTrue) return {wire, nets_.of(wire)};
  const auto input = std::ranges::lower_bound(leaves_, nodeOf(wire)) - leaves_.begin();
  return {inputLiteral(static_cast<uint32_t>(input)) ^ (wire & 1), nets_.of(wire)};
}

Bit Columns::both(const Bit& x, const Bit& y) {
  return {gates_.makeAnd(x.wire, y.wire), x.samples & y.samples, std::max(x.depth, y.depth)};
}

Bit Columns::differ(const Bit& x, const Bit& y) {
  return {gates_.makeXor(x.wire, y.wire), x.samples ^ y.samples, std::max(x.depth, y.depth)};
}

std::pair<Bit, Bit> Columns::addBits(const Bit& x, const Bit& y, const Bit& z) {
  const Bit half = differ(x, y);
  return {differ(half, z), either(both(x, y), both(half, z))};
}

bool Columns::areExclusive(const Bit& x, const Bit& y, Budget& budget) {
  constexpr uint64_t kConflicts = 200;
  constexpr size_t kMaxVariables = 4000;
  if (!(x.samples & y.samples).isZero()) return false;
  const auto [known, isNew] = exclusions_.try_emplace(std::minmax(x.wire, y.wire));
  if (!isNew) return known->second;
  if (!solver_ || solver_->variableCount() > kMaxVariables)
    solver_.emplace(circuit, CircuitSolver::Tuning::ManyEasy, control_);
  // The answer must not depend on where a turn ends.
  Budget own;
  known->second = solver_->compare(gates_.makeAnd(x.wire, y.wire), kFalse, kConflicts, own) ==
                  CircuitSolver::Answer::Equal;
  budget.spend(own.spent());
  return known->second;
}

void Columns::add(const Bit& bit, size_t column, bool isNegative) {
  if (column >= bits.size()) return;
  if (isNegative) constant_ = constant_ - BigInteger::powerOfTwo(column);
  const Bit positive = isNegative ? ~bit : bit;
  if (positive.wire == kTrue) constant_ = constant_ + BigInteger::powerOfTwo(column);
  if (positive.wire > kTrue) bits[column].push_back(positive);
}

void Columns::placeConstant() {
  const BigInteger ones = std::exchange(constant_, 0).lowBits(bits.size());
  for (size_t column = 0; column < bits.size(); column++) {
    if (ones.bit(column)) bits[column].push_back(bitOf(kTrue));
  }
}

void Columns::join(size_t column, const Group& group, Budget& budget) {
  std::vector<Bit>& own = bits[column];
  std::array<Bit, 3> inputs;
  for (size_t at = group.size(); at-- > 0;) {
    inputs[at] = own[group[at]];
    own.erase(own.begin() + group[at]);
  }
  const bool mayCarry = column + 1 < bits.size() &&
                        (group.size() == 3 || !areExclusive(inputs[0], inputs[1], budget));
  std::ranges::stable_sort(inputs, {}, &Bit::depth);
  auto [sum, carry] = addBits(inputs[0], inputs[1], inputs[2]);
  sum.depth = carry.depth = inputs[2].depth + 1;
  own.push_back(sum);
  if (column + 1 == bits.size()) return;
  for (Bit& above : bits[column + 1]) {
    if (above.owner != kFalse && std::ranges::count(inputs, above.owner, &Bit::wire) > 0)
      above.owner = sum.wire;
  }
  carry.owner = sum.wire;
  if (mayCarry && carry.wire != kFalse) bits[column + 1].push_back(carry);
}

}  // namespace unate::trees
