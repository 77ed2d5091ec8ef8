#include "problem/falsify.h"

#include <algorithm>
#include <random>

#include "circuit/simulator.h"
#include "term/evaluate.h"

namespace unate {
namespace {

std::vector<uint64_t> runPrefix(const Chain& prefix, std::vector<uint64_t> lanes,
                                Control& control) {
  for (const auto& [circuit, repeats] : prefix) {
    Simulator simulator(circuit, control);
    for (uint32_t cycle = 0; cycle < repeats; cycle++) {
      simulator.setInputs(lanes);
      simulator.run();
      lanes.resize(circuit.outputs.size());
      for (size_t at = 0; at < lanes.size(); at++) lanes[at] = simulator.value(circuit.outputs[at]);
    }
  }
  return lanes;
}

}  // namespace

std::vector<uint64_t> lanesOf(std::span<const Assignment> assignments, size_t first) {
  std::vector<uint64_t> lanes(assignments[0].size());
  for (size_t lane = 0; lane < 64; lane++) {
    const Assignment& inputs = assignments[(first + lane) % assignments.size()];
    for (size_t input = 0; input < lanes.size(); input++)
      lanes[input] |= uint64_t{inputs[input]} << lane;
  }
  return lanes;
}

std::optional<Assignment> firstCounterexample(const Problem& problem,
                                              std::span<const Assignment> candidates,
                                              Control& control) {
  assert(problem.designs.empty());
  if (candidates.empty()) return std::nullopt;
  Simulator simulator(problem.circuit, control);
  Evaluator values(problem.terms, problem.conditions());
  const auto holds = [&](TermId condition) { return !values[condition].isZero(); };
  for (size_t at = 0; at < candidates.size(); at++) {
    control.check();
    if (at % 64 == 0) {
      simulator.setInputs(runPrefix(problem.prefix, lanesOf(candidates, at), control));
      simulator.run();
    }
    values.run([&](Literal wire) { return simulator.value(wire) >> (at % 64) & 1; }, control);
    if (std::ranges::all_of(problem.assumptions, holds) &&
        !std::ranges::all_of(problem.goals, holds, &Goal::condition))
      return candidates[at];
  }
  return std::nullopt;
}

std::optional<Assignment> randomCounterexample(const Problem& problem, size_t tries,
                                               Control& control) {
  std::mt19937_64 random(1);
  std::vector<Assignment> candidates(
      tries,
      Assignment(problem.prefix.empty() ? problem.circuit.inputCount : problem.operandCount));
  for (Assignment& inputs : candidates) std::ranges::generate(inputs, [&] { return random() & 1; });
  return firstCounterexample(problem, candidates, control);
}

}  // namespace unate
