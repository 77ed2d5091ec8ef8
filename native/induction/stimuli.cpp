#include "induction/stimuli.h"

#include <algorithm>

#include "sat/circuit_solver.h"

namespace unate::induction {

Walker::Walker(const Product& product, const std::vector<Condition>& assumptions,
               Control& control) {
  if (assumptions.empty()) return;
  const Circuit& circuit = product.circuit;
  Bus wires(assumptions.size());
  std::ranges::transform(assumptions, wires.begin(), &Condition::wire);
  const std::vector<uint8_t> isRead = markCone(circuit, wires);
  Bus images(circuit.nodeCount());
  for (uint32_t input = 0; input < circuit.inputCount; input++) {
    if (!isRead[1 + input]) continue;
    images[1 + input] = inputLiteral(static_cast<uint32_t>(support_.size()));
    support_.push_back(input);
  }
  cone_ = Circuit::withInputs(static_cast<uint32_t>(support_.size()), 0);
  for (uint32_t node = circuit.firstGate(); node < circuit.nodeCount(); node++) {
    if (!isRead[node]) continue;
    images[node] = cone_.append(circuit.isXor[node], imageIn(images, circuit.left[node]),
                                imageIn(images, circuit.right[node]));
  }
  for (const Literal wire : wires) cone_.outputs.push_back(imageIn(images, wire));
  simulator_.emplace(cone_, control);
  // With no solution, no lane is ever valid.
  CircuitSolver solver(cone_, CircuitSolver::Tuning::FewHard, control);
  const bool canHold = solver.canAllHold(cone_.outputs);
  for (uint32_t input = 0; input < cone_.inputCount; input++)
    solution_.push_back(broadcast(canHold && solver.valueOf(input).value_or(false)));
  reset();
}

void Walker::mend(std::span<uint64_t> inputs, std::mt19937_64& random) {
  constexpr unsigned kTries = 4;
  if (!simulator_) return;
  // Each try takes fewer of the wanted values.
  for (unsigned tries = 0; tries < kTries; tries++) {
    for (uint32_t at = 0; at < support_.size(); at++) {
      uint64_t taken = ~0ULL;
      for (unsigned thinning = 0; thinning < 2 * tries; thinning++) taken &= random();
      simulator_->input(at) = values_[at] ^ (taken & (values_[at] ^ inputs[support_[at]]));
    }
    simulator_->run();
    uint64_t isMet = ~0ULL;
    for (const Literal output : cone_.outputs) isMet &= simulator_->value(output);
    for (uint32_t at = 0; at < support_.size(); at++)
      values_[at] ^= isMet & (values_[at] ^ simulator_->input(at));
  }
  for (uint32_t at = 0; at < support_.size(); at++) inputs[support_[at]] = values_[at];
}

Stimuli::Stimuli(const Product& product, std::mt19937_64& random) : habits_(product.pinCount) {
  for (const std::vector<uint32_t>& word : product.words) {
    if (word[0] >= product.pinCount) continue;
    uint64_t isSteady = random();
    for (int more = word.size() > 1 ? 2 : 0; more > 0; more--) isSteady &= random();
    const uint64_t isSkewed = ~isSteady & random(), isHigh = random();
    for (const uint32_t pin : word)
      habits_[pin] = {isSteady & isHigh, isSteady & ~isHigh, isSkewed & isHigh, isSkewed & ~isHigh};
  }
  // A reset mostly stays off.
  for (const Hold& hold : product.holds) {
    if (hold.cycle > 0 || hold.value == Hold::kFree) continue;
    const uint64_t half = random();
    const uint64_t isOff = half | random(), isRare = ~isOff & random();
    habits_[hold.pin] = hold.value ? Habit{0, isOff, 0, isRare} : Habit{isOff, 0, isRare, 0};
  }
}

void Stimuli::draw(std::span<uint64_t> pins, std::mt19937_64& random) const {
  for (size_t pin = 0; pin < habits_.size(); pin++) {
    const auto [ones, zeros, dense, sparse] = habits_[pin];
    const uint64_t even = random(),
                   rare = even & random() & std::rotl(even, 23) & std::rotl(even, 41);
    pins[pin] =
        ones | (dense & ~rare) | (sparse & rare) | (even & ~(ones | zeros | dense | sparse));
  }
}

}  // namespace unate::induction
