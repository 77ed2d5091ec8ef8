#include "lanes/quadratic.h"

#include <functional>
#include <set>

#include "circuit/simulator.h"
#include "circuit/xor_recovery.h"
#include "dd/reducer.h"
#include "support/circuits.h"

namespace unate::test {
namespace {

using TermSet = std::set<std::vector<uint32_t>>;

// Factors share inputs, and any wire may be inverted or be an output.
Circuit randomQuadratic(Random& random, uint32_t inputs, size_t outputs) {
  Circuit circuit = Circuit::withInputs(inputs, 0);
  const auto addGates = [&](bool asXor, size_t count, Literal operandsBelow) {
    while (count-- > 0) {
      const Literal end = asXor ? literalOf(circuit.nodeCount()) : operandsBelow;
      const Literal a = random.below(end);
      circuit.append(asXor, a, random.below(end));
    }
  };
  addGates(true, random.below(size_t{4} * inputs), 0);
  addGates(false, random.below(200), literalOf(circuit.nodeCount()));
  addGates(true, random.below(600), 0);
  while (circuit.outputs.size() < outputs) circuit.outputs.push_back(anyWire(random, circuit));
  return recoverXors(circuit, unlimited());
}

// A coefficient is the sum of the values at the points below its term.
std::vector<TermSet> termsByDifferences(const Circuit& circuit) {
  std::vector<TermSet> terms(circuit.outputs.size());
  Simulator simulator(circuit, unlimited());
  const auto consider = [&](const std::vector<uint32_t>& term) {
    for (size_t at = 0; at < term.size(); at++) simulator.input(term[at]) = kCountingPatterns[at];
    simulator.run();
    for (size_t output = 0; output < terms.size(); output++) {
      const uint64_t values = simulator.value(circuit.outputs[output]) & lowMask(1U << term.size());
      if (std::popcount(values) % 2 == 1) terms[output].insert(term);
    }
    for (const uint32_t input : term) simulator.input(input) = 0;
  };
  consider({});
  for (uint32_t second = 0; second < circuit.inputCount; second++) {
    consider({second});
    for (uint32_t first = 0; first < second; first++) consider({first, second});
  }
  return terms;
}

TermSet termsOfDiagram(const Diagram& diagram) {
  TermSet terms;
  std::vector<uint32_t> path;
  const std::function<void(uint32_t)> visit = [&](uint32_t node) {
    if (node == 1) terms.insert(path);
    if (node < Diagram::kFirstNode) return;
    const auto [variable, high, low] = diagram.nodes[node - Diagram::kFirstNode];
    path.push_back(variable);
    visit(high);
    path.pop_back();
    visit(low);
  };
  visit(diagram.root);
  return terms;
}

TEST_CASE("all outputs at once have the polynomials that their values give") {
  forSeeds(40, [](Random& random) {
    const bool isWide = random.below(5) == 0;
    const Circuit circuit = randomQuadratic(random, isWide ? 70 : random.between(1, 12),
                                            random.coin() ? random.between(1, 9) : 300);
    const std::vector<TermSet> expected = termsByDifferences(circuit);
    std::vector<TermSet> byLanes(expected.size()), byZdd(expected.size());
    std::vector<Summary> summaries(expected.size());
    Progress progress;
    const LanesParameters lanes{availableKernels()[0], size_t(random.between(1, 3)), progress};
    // With no room for the table, the outputs go in the narrowest slices.
    const QuadraticReduction reduction(circuit, lanes, unlimited(), random.coin() ? 0 : 1 << 24);
    reduction.findPolynomials(true, [&](size_t at, Summary summary, std::optional<Diagram> found) {
      byLanes[at] = termsOfDiagram(found.value_or(Diagram()));
      summaries[at] = std::move(summary);
    });
    const TermOrder order(circuit, unlimited());
    Reducer(order, Division::AllMonomials, unlimited())
        .reduceTogether([&](size_t at, const Remainder& remainder) {
          byZdd[at] = termsOfDiagram(remainder.polynomial);
        });
    REQUIRE((byLanes == expected));
    REQUIRE((byZdd == expected));
    for (size_t at = 0; at < expected.size(); at++) {
      int degree = -1;
      for (const auto& term : expected[at]) degree = std::max(degree, int(term.size()));
      REQUIRE(summaries[at].termCount[0] == expected[at].size());
      REQUIRE(summaries[at].degree == degree);
    }
  });
}

TEST_CASE("one wrong term in any slice gives a point at which an output is 1") {
  forSeeds(60, [](Random& random) {
    constexpr uint32_t kInputs = 140;
    Circuit circuit = Circuit::withInputs(kInputs, 0);
    const auto anyInput = [&] { return inputLiteral(random.below(kInputs)) ^ random.below(2); };
    // a * (b + c) + a * b + a * c
    while (circuit.outputs.size() < 300) {
      const Literal a = anyInput(), b = anyInput(), c = anyInput();
      const Literal whole = circuit.append(false, a, circuit.append(true, b, c));
      const Literal part = circuit.append(true, whole, circuit.append(false, a, b));
      circuit.outputs.push_back(circuit.append(true, part, circuit.append(false, a, c)));
    }
    const uint32_t fault = random.below(4);
    Literal& output = circuit.outputs[random.below(300)];
    const uint32_t first = random.below(kInputs - 1);
    const Literal product = circuit.append(false, inputLiteral(first), inputLiteral(kInputs - 1));
    output = circuit.append(true, output, Bus{kFalse, kTrue, inputLiteral(first), product}[fault]);
    circuit = recoverXors(circuit, unlimited());
    Progress progress;
    const LanesParameters lanes{availableKernels()[0], 2, progress};
    const auto point = QuadraticReduction(circuit, lanes, unlimited(), 0).findOne();
    REQUIRE(point.has_value() == (fault > 0));
    if (point) REQUIRE(std::ranges::any_of(circuit.outputs, Wires(circuit, *point)));
  });
}

}  // namespace
}  // namespace unate::test
