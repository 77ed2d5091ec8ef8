#include "induction/refiner.h"

#include <algorithm>
#include <stdexcept>

#include "sat/circuit_solver.h"

namespace unate::induction {

Refiner::Refiner(const Product& product, Invariant& invariant, const Invariant* anywhere,
                 size_t skipped, size_t checked, Control& control)
    : product_(product),
      invariant_(invariant),
      control_(control),
      frames_(product, skipped + checked, anywhere, control) {
  const bool hasNets = product.circuit.isGate(invariant.classes.members().back().node);
  while (frames_.size() < skipped) frames_.add(anywhere);
  while (frames_.size() < skipped + checked) {
    const bool isLast = frames_.size() + 1 == skipped + checked;
    frames_.add(&invariant, hasNets || !isLast || frames_.size() == 0);
    readings_.push_back(frames_.read(invariant));
  }
}

// By leader.
std::vector<uint8_t> Refiner::plainPairs() const {
  const std::vector<uint32_t> sizes = invariant_.classes.sizes();
  std::vector<uint8_t> isPair = sidesOf(invariant_.classes, product_);
  for (size_t at = 0; at < sizes.size(); at++)
    isPair[at] = at > 0 && isPair[at] == 3 && sizes[at] == 2;
  return isPair;
}

// Later cycles were built on what has just failed, so only the first failure counts.
bool Refiner::weakenBy(const Simulator& values) {
  const uint64_t lanes = values.value(frames_.isAssumed);
  const std::vector<uint8_t> isKept = keepsPairs ? plainPairs() : std::vector<uint8_t>();
  for (const Frames::Reading& reading : readings_) {
    const bool isSplit = invariant_.classes.refine(
        [&](uint32_t at) {
          const Classes::Member& member = invariant_.classes.members()[at];
          const bool isTrusted = keepsPairs && isKept[member.leader];
          return isTrusted ? broadcast(member.isInverted) : values.value(reading.own[at]);
        },
        lanes);
    const bool hasGrown = invariant_.controller.admit(
        [&](size_t place) { return values.value(reading.controller[place]); }, lanes);
    if (isSplit || hasGrown) return hasWeakened = true;
  }
  return false;
}

// Each lane but the first has one input flipped.
void Refiner::weakenAround(const Assignment& inputs) {
  Simulator simulator(frames_.circuit(), control_);
  for (uint32_t input = 0; input < inputs.size(); input++)
    simulator.input(input) = broadcast(inputs[input]);
  for (unsigned lane = 1; lane < 64; lane++)
    simulator.input(random_() % inputs.size()) ^= 1ULL << lane;
  simulator.run();
  weakenBy(simulator);
}

void Refiner::refineQuickly(Budget& budget) {
  constexpr unsigned kQuietRounds = 6;
  constexpr uint64_t kConflicts = 200;
  constexpr size_t kMaxVariables = 5000;
  const Circuit& circuit = frames_.circuit();
  budget.spend(Work{100} * circuit.nodeCount());
  {
    Simulator simulator(circuit, control_);
    for (unsigned quiet = 0; quiet < kQuietRounds && !budget.isSpent(); quiet++) {
      for (uint32_t input = 0; input < circuit.inputCount; input++) {
        // A third of the lanes are mostly 0, and a third mostly 1.
        const uint64_t even = random_(), rare = even & random_() & random_();
        simulator.input(input) = (even & lowMask(22)) | ((rare ^ ~lowMask(43)) & ~lowMask(22));
      }
      simulator.run();
      budget.spend(Work{4} * circuit.nodeCount());
      if (weakenBy(simulator)) quiet = 0;
    }
  }
  if (hasWeakened) return;

  CircuitSolver solver(circuit, CircuitSolver::Tuning::ManyEasy, control_);
  const auto ask = [&](Literal isWrong) {
    if (solver.variableCount() > kMaxVariables) solver.restart();
    const auto answer =
        solver.compare(frames_.makeAnd(frames_.isAssumed, isWrong), kFalse, kConflicts, budget);
    if (answer != CircuitSolver::Answer::Different) return answer;
    Assignment inputs(circuit.inputCount);
    for (uint32_t input = 0; input < circuit.inputCount; input++)
      inputs[input] = solver.valueOf(input).value_or(random_() & 1);
    budget.spend(Work{20} * circuit.nodeCount());
    weakenAround(inputs);
    return answer;
  };
  const std::vector<Classes::Member> before = invariant_.classes.members();
  const std::vector<uint8_t> isPair = plainPairs();
  const std::vector<Classes::Member>& members = invariant_.classes.members();
  const Frames::Reading& reading = readings_.back();
  std::vector<uint32_t> hardConstants;
  uint8_t hardSides = 0;
  ask(reading.isKnownState ^ 1);
  for (uint32_t at = 1; at < before.size() && !budget.isSpent(); at++) {
    if (isPair[before[at].leader] || members[at].leader != before[at].leader ||
        reading.own[at] == reading.expected[at])
      continue;
    const auto answer = ask(frames_.makeXor(reading.own[at], reading.expected[at]));
    if (answer != CircuitSolver::Answer::TooHard || before[at].leader > 0) continue;
    hardConstants.push_back(at);
    hardSides |= 1 << product_.sides[product_.latchOfNode(before[at].node)];
  }
  // That both designs have them is enough, and is easier to prove.
  if (hasWeakened || hardSides != 3) return;
  invariant_.classes.detach(hardConstants);
  hasWeakened = true;
}

Refiner::Progress Refiner::prove(SolverSession& session, Credits& credits, Budget& budget,
                                 std::vector<uint32_t>& openLatches) {
  // A word of the leaders makes one claim with each design, so that engines see whole numbers.
  std::vector<Claim> claims;
  std::vector<std::vector<uint32_t>> latchesOf;
  const std::vector<Classes::Member>& members = invariant_.classes.members();
  for (const Frames::Reading& reading : readings_) {
    std::map<std::tuple<uint32_t, uint8_t, uint32_t>, std::vector<uint32_t>> bits;
    for (uint32_t at = 1; at < members.size(); at++) {
      if (reading.own[at] == reading.expected[at]) continue;
      const uint32_t named = members[at].leader > 0 ? members[at].leader : at;
      const uint32_t node = members[named].node;
      const auto [word, place] = product_.isLatch(node)
                                     ? frames_.placeOfInput[product_.latchOfNode(node)]
                                     : std::pair(UINT32_MAX, node);
      const uint32_t own = members[at].node;
      bits[{word, product_.isLatch(own) ? product_.sides[product_.latchOfNode(own)] : 2, place}]
          .push_back(at);
    }
    std::optional<std::pair<uint32_t, uint8_t>> last;
    for (const auto& [key, indices] : bits) {
      const std::pair word(std::get<0>(key), std::get<1>(key));
      if (std::exchange(last, word) != word) {
        claims.emplace_back();
        latchesOf.emplace_back();
      }
      for (const uint32_t at : indices) {
        Bus& wires = claims.back().wires;
        wires.insert(wires.begin() + std::ssize(wires) / 2, reading.expected[at]);
        wires.push_back(reading.own[at]);
        for (const uint32_t node : {members[members[at].leader].node, members[at].node}) {
          if (product_.isLatch(node)) latchesOf.back().push_back(product_.latchOfNode(node));
        }
      }
    }
    if (reading.isKnownState == kTrue) continue;
    claims.push_back({nullptr, {reading.isKnownState, kTrue}});
    latchesOf.push_back(invariant_.controller.latches);
  }

  Slicer slicer(product_, frames_, session, credits);
  const auto weaken = [&](const Counterexample& failure) {
    weakenAround(failure.inputs);
    if (!hasWeakened) throw std::logic_error("a failure of an invariant did not weaken it");
  };
  std::vector<uint32_t> open =
      slicer.sweep(claims, Slicer::Effort::Pass, budget, [&](const Counterexample& failure) {
        weaken(failure);
        return true;
      });
  const auto publish = [&] {
    openLatches.clear();
    for (const uint32_t claim : open)
      std::ranges::copy(latchesOf[claim], std::back_inserter(openLatches));
  };
  if (hasWeakened) return Progress::Weakened;
  publish();
  open = slicer.decide(claims, open, budget, [&](const Counterexample& failure) {
    weaken(failure);
    return false;
  });
  publish();
  return hasWeakened ? Progress::Weakened : open.empty() ? Progress::Proved : Progress::Open;
}

}  // namespace unate::induction
