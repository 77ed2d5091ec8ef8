#include "problem/rare_nets.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "circuit/xor_recovery.h"
#include "problem/falsify.h"
#include "problem/miter.h"

namespace unate {
namespace {

// A net is left in peace once it was 1 in this many probes: of corner cases, or in all.
constexpr uint8_t kEnoughCornerHits = 2;
constexpr uint8_t kEnoughHits = 6;
constexpr uint8_t kMaxFailures = 16;
constexpr size_t kMaxNodesForSolver = 100'000;
constexpr size_t kFirstSolverCredit = 6;
constexpr double kMaxSuspectRank = 1.0 / 16;
constexpr Work kWorkPerProbedNode = 3;

Circuit gatesOf(const Problem& problem, Control& control) {
  Circuit circuit = problem.circuit;
  circuit.outputs = problem.terms.wiresOf(problem.conditions());
  return recoverXors(std::move(circuit), control);
}

}  // namespace

bool hasRareNets(const Problem& problem, Control& control) {
  const Circuit& circuit = problem.circuit;
  Prober prober(circuit, control);
  std::vector<uint32_t> zeros;
  for (size_t round = 0; round == 0 || (round < NetCensus::kRounds && !zeros.empty()); round++) {
    prober.randomiseInputs();
    prober.run();
    for (uint32_t node = circuit.firstGate(); round == 0 && node < circuit.nodeCount(); node++) {
      if (!prober.value(literalOf(node)) && circuit.isAnd(node)) zeros.push_back(node);
    }
    std::erase_if(zeros, [&](uint32_t node) { return prober.value(literalOf(node)) != 0; });
  }
  return !zeros.empty();
}

RareNetSearch::RareNetSearch(const Problem& problem, const Kernel& kernel, Control& control)
    : problem_(problem),
      kernel_(kernel),
      control_(control),
      circuit_(gatesOf(problem, control)),
      // Each local search makes a copy.
      lease_(control, circuit_.nodeCount() * (3 * Circuit::kBytesPerNode + 1)),
      prober_(circuit_, control),
      solver_(circuit_, CircuitSolver::Tuning::ManyEasy, control),
      census_(circuit_, control),
      watched_(census_.rareNets()),
      hits_(circuit_.nodeCount()),
      solverCredit_(problem.isCarryless() || circuit_.nodeCount() > kMaxNodesForSolver
                        ? 0
                        : kFirstSolverCredit) {}

std::optional<Assignment> RareNetSearch::advance(Reach reach, Budget& budget) {
  const auto isInReach = [&](double rank) {
    return reach == Reach::All || rank <= kMaxSuspectRank;
  };
  std::optional<Assignment> found;
  if (!hasSurveyed_ && reach == Reach::Suspects && std::ranges::none_of(watched_, [&](RareNet net) {
        return isInReach(rankOf({net.literal, net.ownBits}));
      }))
    return found;
  if (!std::exchange(hasSurveyed_, true)) found = survey(budget);
  while (!found && !targets_.empty() && isInReach(targets_.begin()->first) && !budget.isSpent())
    found = attack(budget);
  return found;
}

// Corner cases set most of the nets that are rare by nature, as in a long carry chain.
std::optional<Assignment> RareNetSearch::survey(Budget& budget) {
  constexpr size_t kMaxRounds = 128;
  constexpr size_t kMaxIdleRounds = 8;
  constexpr Work kWorkPerCornerInput = 1000;
  const Operands integers = problem_.isCarryless() ? Operands() : wideOperands(problem_.operands);
  const Work reserve = budget.left() / 4 * 3;
  Corners corners(integers, circuit_.inputCount);
  for (size_t round = 0, idle = 0; round < kMaxRounds && idle < kMaxIdleRounds; round++) {
    if (integers.empty() || watched_.empty() || budget.left() < reserve) break;
    prober_.setInputs(corners.next());
    budget.spend(kWorkPerCornerInput * circuit_.inputCount);
    if (auto found = probe(budget)) return found;
    const auto isDone = [&](RareNet net) {
      return hits_[nodeOf(net.literal)] >= kEnoughCornerHits;
    };
    idle = std::erase_if(watched_, isDone) > 0 ? 0 : idle + 1;
  }
  for (const auto [net, ownBits] : watched_) enqueue({net, ownBits});
  return std::nullopt;
}

// The goals are tried only on the assignments that set some watched net.
std::optional<Assignment> RareNetSearch::probe(Budget& budget) {
  constexpr Work kWorkPerTriedInput = 30;
  prober_.run();
  uint64_t lanes = 0;
  for (const auto [net, ownBits] : watched_) {
    lanes |= prober_.value(net);
    hits_[nodeOf(net)] += prober_.value(net) && hits_[nodeOf(net)] < kEnoughHits;
  }
  std::vector<Assignment> candidates;
  forEachOne(lanes, [&](unsigned lane) {
    Assignment& inputs = candidates.emplace_back(circuit_.inputCount);
    for (uint32_t at = 0; at < inputs.size(); at++) inputs[at] = prober_.input(at) >> lane & 1;
  });
  budget.spend(kWorkPerProbedNode *
                   (circuit_.nodeCount() + (lanes ? problem_.circuit.nodeCount() : 0)) +
               kWorkPerTriedInput * candidates.size() * circuit_.inputCount);
  return firstCounterexample(problem_, candidates, control_);
}

// The cost of its next attempt, which each failure doubles, over the hope of a bug. A net that was
// set to no harm gives less hope.
double RareNetSearch::rankOf(Target target) const {
  const double cost = 1 + target.gates / 10'000.0;
  const double suspicion = 1 + target.ownBits * target.ownBits;
  return std::ldexp(cost / suspicion, target.failures + 2 * hits_[nodeOf(target.literal)]);
}

void RareNetSearch::enqueue(Target target) {
  if (hits_[nodeOf(target.literal)] < kEnoughHits && target.failures < kMaxFailures)
    targets_.emplace(rankOf(target), target);
}

std::optional<Assignment> RareNetSearch::attack(Budget& budget) {
  control_.check();
  const double rank = targets_.begin()->first;
  Target target = targets_.extract(targets_.begin()).mapped();
  // The inputs for another target may have set it since.
  if (rank < rankOf(target)) {
    enqueue(target);
    return std::nullopt;
  }
  Result result = Result::Failed;
  for (const bool asksSolver : {prefersSolver_, !prefersSolver_}) {
    result = asksSolver ? askSolver(target, budget) : searchLocally(target, budget);
    if (result == Result::Failed) continue;
    prefersSolver_ = asksSolver;
    break;
  }
  if (result == Result::Constant) return std::nullopt;
  std::optional<Assignment> found = result == Result::Set ? probe(budget) : std::nullopt;
  target.failures += result == Result::Failed;
  enqueue(target);
  return found;
}

// Many such nets are constant indeed, and a few conflicts show it.
RareNetSearch::Result RareNetSearch::askSolver(Target target, Budget& budget) {
  constexpr Work kWorkPerNewVariable = 1000;
  // For a net that was set before, it would give the same answer again.
  if (hits_[nodeOf(target.literal)] > 0 || solverCredit_ == 0) return Result::Failed;
  const size_t variables = solver_.variableCount();
  Budget spent;
  const CircuitSolver::Answer answer = solver_.compare(
      target.literal, kFalse, uint64_t{16} << std::min<uint8_t>(target.failures, 6), spent);
  budget.spend(spent.spent() + kWorkPerNewVariable * (solver_.variableCount() - variables));
  if (answer == CircuitSolver::Answer::TooHard) {
    solverCredit_--;
    return Result::Failed;
  }
  solverCredit_ += 2;
  if (answer == CircuitSolver::Answer::Equal) return Result::Constant;
  for (uint32_t input = 0; input < circuit_.inputCount; input++) {
    const std::optional<bool> value = solver_.valueOf(input);
    prober_.input(input) = value ? broadcast(*value) : prober_.random();
  }
  for (unsigned lane = 1; lane < 64; lane++) {
    for (unsigned flips = 1 + lane / 16; flips > 0; flips--)
      prober_.input(prober_.random() % circuit_.inputCount) ^= 1ULL << lane;
  }
  return Result::Set;
}

RareNetSearch::Result RareNetSearch::searchLocally(Target& target, Budget& budget) {
  constexpr size_t kFirstSteps = 10;
  constexpr Work kWorkPerCompiledNode = 40;
  // If the net was set to no effect, it may have been masked.
  const size_t gatesToOpen = size_t{2} * hits_[nodeOf(target.literal)];
  std::vector<Literal> conditions = census_.conditionsFor(target.literal, gatesToOpen);
  budget.spend(circuit_.nodeCount());
  if (conditions.empty()) return Result::Failed;
  Circuit whole = circuit_;
  whole.outputs = std::move(conditions);
  const Circuit cone = coneOf(whole, allOutputs(whole), control_);
  target.gates = cone.gateCount();
  budget.spend(kWorkPerCompiledNode * cone.nodeCount());
  const std::optional<std::vector<uint64_t>> lanes =
      searchConjunction(cone, problem_.operands, kFirstSteps << target.failures, prober_.random(),
                        kernel_, budget, control_);
  if (lanes) prober_.setInputs(*lanes);
  return lanes ? Result::Set : Result::Failed;
}

}  // namespace unate
