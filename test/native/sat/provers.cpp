#include "sat/local_prover.h"
#include "sat/window_prover.h"
#include "support/circuits.h"

namespace unate::test {
namespace {

TEST_CASE("a cut or a window proves only pairs that are equal on every input") {
  constexpr uint32_t kInputs = 6;
  size_t byTables = 0, byWindows = 0;
  forSeeds(30, [&](Random& random) {
    Circuit circuit = Circuit::withInputs(kInputs, 0);
    // Deep and narrow, so that a window is less than the whole.
    while (circuit.gateCount() < 300) {
      const auto recent = [&] {
        return random.below(8) == 0 ? anyWire(random, circuit)
                                    : literalOf(circuit.nodeCount()) - 1 - random.below(12);
      };
      const Literal a = recent(), b = recent();
      circuit.append(random.below(3) > 0, a, b);
    }
    std::vector<uint64_t> tables(literalOf(circuit.nodeCount()));
    for (uint64_t point = 0; point < 64; point++) {
      const Wires wires(circuit, assignmentOf(point, kInputs));
      for (Literal wire = 0; wire < tables.size(); wire++)
        tables[wire] |= uint64_t{wires(wire)} << point;
    }
    LocalProver local(circuit);
    WindowProver windows(circuit, unlimited());
    Budget budget;
    for (Literal a = 2; a < tables.size(); a += 2) {
      for (Literal b = a - std::min(a, 16U); b < a; b++) {
        // Near misses are the likeliest to be proved by mistake.
        if (std::popcount(tables[a] ^ tables[b]) > 4) continue;
        const bool inTable = local.provesEqual(a, b, budget);
        const bool inWindow = windows.compare(a, b, 1000, budget) == CircuitSolver::Answer::Equal;
        if (inTable || inWindow) REQUIRE(tables[a] == tables[b]);
        byTables += inTable;
        byWindows += inWindow;
      }
    }
  });
  CHECK(byTables > 100);
  CHECK(byWindows > 100);
}

}  // namespace
}  // namespace unate::test
