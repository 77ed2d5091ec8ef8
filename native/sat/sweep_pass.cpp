#include "sat/sweep_pass.h"

#include <algorithm>

namespace unate {
namespace {

constexpr size_t kRandomRounds = 24;
constexpr size_t kMaxPatternBytes = size_t{1} << 24;
constexpr size_t kQuestionsPerRestart = 200;
constexpr size_t kVariablesWorthRestarting = 1000;
constexpr Work kWorkPerSimulatedNode = 6;
constexpr Work kWorkPerCopiedNode = 30;
// Above a pair that was too hard, most are. Each failure on the way divides the effort by four.
constexpr uint8_t kMaxFailuresBelow = 4;

}  // namespace

SweepPass::SweepPass(const Circuit& source, uint64_t conflictsPerNode,
                     std::vector<Assignment>& patterns, Control& control)
    : source_(source),
      conflictsPerNode_(conflictsPerNode),
      patterns_(patterns),
      control_(control),
      builder_(source, source.nodeCount(), control),
      candidates_(source, control),
      local_(builder_.circuit()),
      windows_(builder_.circuit(), control),
      solver_(builder_.circuit(), CircuitSolver::Tuning::ManyEasy, control),
      failuresBelow_(source.nodeCount()),
      next_(source.firstGate()) {}

bool SweepPass::advance(Budget& budget, Progress& progress) {
  progress.total = source_.nodeCount();
  if (!simulate(budget)) return false;
  Poller poller(control_);
  for (; !witness && next_ < source_.nodeCount(); next_++) {
    if (!merge(next_, budget)) return false;
    progress.done.store(next_, std::memory_order_relaxed);
    poller.tick();
  }
  return true;
}

bool SweepPass::simulate(Budget& budget) {
  Prober& prober = candidates_.prober();
  while (!witness && (rounds_ < kRandomRounds || patternsReplayed_ < patterns_.size())) {
    if (budget.isSpent()) return false;
    budget.spend(kWorkPerSimulatedNode * source_.nodeCount());
    prober.randomiseInputs();
    if (rounds_++ >= kRandomRounds) {
      for (unsigned lane = 0; lane < 64 && patternsReplayed_ < patterns_.size(); lane++) {
        const Assignment& pattern = patterns_[patternsReplayed_++];
        for (uint32_t input = 0; input < source_.inputCount; input++) {
          prober.input(input) = prober.input(input) << 1 | pattern[input];
        }
      }
    } else if (rounds_ % 3 == 0) {
      prober.skewInputs();
    }
    witness = candidates_.refine();
  }
  return true;
}

CircuitSolver::Answer SweepPass::compare(Literal a, Literal b, uint64_t conflicts, Budget& budget) {
  constexpr uint64_t kMaxWindowConflicts = 4000;
  const auto answer = windows_.compare(a, b, std::min(conflicts, kMaxWindowConflicts), budget);
  if (answer == CircuitSolver::Answer::Equal) return answer;
  if (answer == CircuitSolver::Answer::TooHard && conflicts <= kMaxWindowConflicts) return answer;
  if (++questions_ % kQuestionsPerRestart == 0 &&
      solver_.variableCount() > kVariablesWorthRestarting)
    solver_.restart();
  return solver_.compare(a, b, conflicts, budget);
}

// Returns false if the budget ran out first. It can then be called again.
bool SweepPass::merge(uint32_t node, Budget& budget) {
  budget.spend(kWorkPerCopiedNode);
  const Literal copy = builder_.carryOver(node);
  if (!isLeftAlone_.empty() && isLeftAlone_[node]) return true;
  uint8_t failures = std::max(failuresBelow_[nodeOf(source_.left[node])],
                              failuresBelow_[nodeOf(source_.right[node])]);
  while (const std::optional<Literal> partner =
             witness ? std::nullopt : candidates_.partnerOf(node)) {
    assert(nodeOf(*partner) < node);
    const Literal image = builder_.translate(*partner);
    const bool isPlain = image == copy || local_.provesEqual(copy, image, budget);
    auto answer = isPlain ? CircuitSolver::Answer::Equal : CircuitSolver::Answer::TooHard;
    if (!isPlain && failures < kMaxFailuresBelow) {
      control_.check();
      if (budget.isSpent()) return false;
      answer = compare(copy, image, conflictsPerNode_ >> (2 * failures), budget);
    }
    if (answer == CircuitSolver::Answer::OutOfBudget) return false;
    if (answer == CircuitSolver::Answer::Different) {
      budget.spend(kWorkPerSimulatedNode * source_.nodeCount());
      learn();
      continue;
    }
    candidates_.dismiss(node);
    if (answer == CircuitSolver::Answer::Equal) {
      builder_.setImage(node, image);
      failures = failuresBelow_[nodeOf(*partner)];
    } else if (failures < kMaxFailuresBelow) {
      failures++;
    }
  }
  failuresBelow_[node] = failures;
  return true;
}

// Lane 0 gets the solver's assignment, and each other lane that assignment with one input flipped.
void SweepPass::learn() {
  Prober& prober = candidates_.prober();
  Assignment pattern(source_.inputCount);
  for (uint32_t input = 0; input < source_.inputCount; input++) {
    const uint64_t noise = prober.random();
    const std::optional<bool> value = solver_.valueOf(input);
    prober.input(input) = value ? broadcast(*value) : noise;
    pattern[input] = prober.input(input) & 1;
  }
  for (unsigned lane = 1; lane < 64; lane++)
    prober.input(prober.random() % source_.inputCount) ^= 1ULL << lane;
  if (patterns_.size() * pattern.size() < kMaxPatternBytes) {
    patterns_.push_back(std::move(pattern));
    patternsReplayed_++;
  }
  witness = candidates_.refine();
}

}  // namespace unate
