#include "problem/miter.h"

#include <algorithm>
#include <utility>

#include "circuit/degree_lowering.h"
#include "circuit/xor_recovery.h"
#include "lanes/plan.h"
#include "lanes/quadratic.h"

namespace unate {
namespace {

bool isZeroByLanes(const Circuit& circuit, const Grouping& groups, const LanesParameters& lanes,
                   Control& control) {
  if (const QuadraticReduction reduction(circuit, lanes, control); reduction.pays())
    return !reduction.findOne();
  size_t proved = 0;
  for (const Batch& batch : planBatches(circuit, groups, control)) {
    const Circuit cone = coneOf(circuit, batch.outputs, control);
    const std::unique_ptr<Points> points = batch.makePoints(groups, control);
    if (findOneAmong(compile(cone, points->inputs(), control), *points, lanes, control))
      return false;
    proved += batch.outputs.size();
  }
  return proved == circuit.outputs.size();
}

}  // namespace

Circuit blastGoals(const Problem& problem, const std::vector<uint32_t>& goals,
                   BitBlaster::Products products, std::vector<uint32_t>& goalOfOutput,
                   Control& control) {
  Circuit circuit = problem.circuit.withRoom(problem.circuit.nodeCount() * 2);
  GateWriter gates(circuit, control);
  BitBlaster blaster(problem.terms, gates, products);
  const Literal isAssumed = blaster.allHold(problem.assumptions);
  Bus outputs;
  for (const uint32_t goal : goals) {
    const size_t first = outputs.size();
    for (const Literal violation : blaster.violationsOf(problem.goals[goal].condition))
      outputs.push_back(gates.makeAnd(isAssumed, violation));
    outputs.resize(std::max(outputs.size(), first + 1));
    goalOfOutput.resize(outputs.size(), goal);
  }
  gates.finish({&outputs});
  circuit.outputs = std::move(outputs);
  return circuit;
}

Operands wideOperands(Operands operands) {
  constexpr size_t kMaxOperands = 64;
  std::erase_if(operands, [](const std::vector<uint32_t>& word) { return word.size() < 2; });
  operands.resize(std::min(operands.size(), kMaxOperands));
  return operands;
}

Miter::Miter(const Problem& problem, const std::vector<uint32_t>& goals,
             BitBlaster::Products products, const LanesParameters& lanes, Control& control)
    : lanes_(lanes), control_(control), lease_(control) {
  const StageScope stage(lanes.progress, "spec");
  lease_.resize(problem.circuit.nodeCount() * Circuit::kBytesPerNode);
  if (problem.asksForPolynomials()) {
    circuit_ = problem.circuit;
    circuit_.outputs = problem.observed;
    goalOfOutput_.resize(problem.observed.size());
  } else {
    circuit_ = blastGoals(problem, goals, products, goalOfOutput_, control);
  }
  // A pass over it holds a few bytes a node more.
  lease_.resize(circuit_.nodeCount() * (Circuit::kBytesPerNode + 3));
  groupOperands(problem);
  lanes.progress.log("miter: ", circuit_.gateCount(), " gates, ", circuit_.outputs.size(),
                     " outputs");
  lanes.progress.counters["miterGates"] += circuit_.gateCount();
}

void Miter::groupOperands(const Problem& problem) {
  const bool isLoop = !problem.prefix.empty();
  const std::vector<uint8_t> isRead =
      isLoop ? std::vector<uint8_t>(circuit_.firstGate(), 1) : markCone(circuit_, circuit_.outputs);
  std::vector<std::pair<ptrdiff_t, const std::vector<uint32_t>*>> words;
  const bool isCarryless = problem.isCarryless();
  for (const std::vector<uint32_t>& word : problem.operands) {
    const auto width =
        std::ranges::count_if(word, [&](uint32_t input) { return isRead[input + 1]; });
    if (width == 0) continue;
    words.emplace_back(width, &word);
    if (!isCarryless) integerOperands_.push_back(word);
  }
  integerOperands_ = wideOperands(std::move(integerOperands_));
  std::ranges::stable_sort(words, std::greater(), [](const auto& word) { return word.first; });
  groups_.assign(isLoop ? problem.operandCount : circuit_.inputCount, kMaxGroups - 1);
  for (size_t rank = std::min(words.size(), kMaxGroups); rank-- > 0;) {
    for (const uint32_t input : *words[rank].second) groups_[input] = static_cast<uint8_t>(rank);
  }
}

const Circuit& Miter::structural() {
  if (isStructural_) return circuit_;
  const StageScope stage(lanes_.progress, "simplify");
  // From a copy: if memory runs out on the way, another engine may still want it.
  circuit_ = recoverXors(circuit_, control_);
  isStructural_ = true;
  return circuit_;
}

const Circuit& Miter::lowered() {
  if (!hasTriedLowering_) {
    structural();
    hasTriedLowering_ = true;
    const StageScope stage(lanes_.progress, "simplify");
    std::optional<Lowered> lowered = lowerDegrees(circuit_, control_);
    if (lowered && isZeroByLanes(lowered->lemmas, groups_, lanes_, control_)) {
      lease_.grow(lowered->circuit.nodeCount() * Circuit::kBytesPerNode);
      lowered_ = std::move(lowered->circuit);
      lanes_.progress.log("degrees lowered: ", lowered_->gateCount(), " gates");
    }
  }
  return lowered_ ? *lowered_ : circuit_;
}

void Miter::replaceStructural(Circuit simpler) {
  assert(simpler.outputs.size() == goalOfOutput_.size());
  circuit_ = std::move(simpler);
  isStructural_ = true;
  replacements_++;
}

}  // namespace unate
