#include "sat/window_prover.h"

#include <algorithm>

#include "circuit/gate_writer.h"

namespace unate {

void WindowProver::markCone(uint32_t root, uint8_t side) {
  for (std::vector<uint32_t> pending = {root}; !pending.empty();) {
    const uint32_t node = pending.back();
    pending.pop_back();
    if (node == 0 || sides_[node] & side) continue;
    if (sides_[node] == 0) cone_.push_back(node);
    sides_[node] |= side;
    pending.push_back(nodeOf(circuit_.left[node]));
    pending.push_back(nodeOf(circuit_.right[node]));
  }
}

CircuitSolver::Answer WindowProver::compare(Literal a, Literal b, uint64_t conflicts,
                                            Budget& budget) {
  constexpr uint8_t kSharedLevels = 8, kShared = 3;
  constexpr uint64_t kCheapGates = 10'000;
  constexpr Work kWorkPerNode = 50, kWorkPerSolver = 100'000;
  sides_.resize(circuit_.nodeCount());
  levels_.resize(circuit_.nodeCount());
  images_.resize(circuit_.nodeCount());
  markCone(nodeOf(a), 1);
  markCone(nodeOf(b), 2);
  std::ranges::sort(cone_, std::greater());
  // A node with one level left is an input of the window.
  levels_[nodeOf(a)] = levels_[nodeOf(b)] = kSharedLevels + 1;
  std::vector<uint32_t> gates;
  uint32_t inputCount = 0;
  for (const uint32_t node : cone_) {
    // All of a cone differs from a constant.
    const bool isOwn = sides_[node] != kShared && nodeOf(a) > 0 && nodeOf(b) > 0;
    const uint8_t levels = isOwn && levels_[node] > 1 ? kSharedLevels + 1 : levels_[node];
    sides_[node] = levels_[node] = 0;
    if (levels > 1 && circuit_.isGate(node)) {
      gates.push_back(node);
      for (const Literal operand : {circuit_.left[node], circuit_.right[node]})
        levels_[nodeOf(operand)] = std::max<uint8_t>(levels_[nodeOf(operand)], levels - 1);
    } else if (levels > 0) {
      images_[node] = inputLiteral(inputCount++);
    }
  }
  const bool isWhole = 2 * gates.size() > cone_.size();
  budget.spend(kWorkPerNode * cone_.size());
  cone_.clear();
  if (isWhole) return CircuitSolver::Answer::Different;

  Circuit window = Circuit::withInputs(inputCount, inputCount + gates.size() + 1);
  for (size_t at = gates.size(); at-- > 0;) {
    const uint32_t node = gates[at];
    images_[node] = window.append(circuit_.isXor[node], imageIn(images_, circuit_.left[node]),
                                  imageIn(images_, circuit_.right[node]));
  }
  // Conflicts are cheap in a small window. Its solver cannot go on in a later turn.
  const uint64_t factor = std::clamp<uint64_t>(kCheapGates / (gates.size() + 1), 2, 40);
  Budget own;
  const auto answer =
      CircuitSolver(window, CircuitSolver::Tuning::ManyEasy, control_)
          .compare(imageIn(images_, a), imageIn(images_, b), factor * conflicts, own);
  budget.spend(kWorkPerSolver + own.spent());
  return answer;
}

}  // namespace unate
