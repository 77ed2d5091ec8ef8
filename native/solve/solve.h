// The two questions that the core answers about a circuit, and the choice of engine per output.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "circuit/chain.h"
#include "circuit/circuit.h"
#include "core/progress.h"
#include "integer/identity.h"
#include "lanes/degree_bound.h"
#include "lanes/kernel.h"
#include "search/corners.h"
#include "zdd/diagram.h"

namespace unate {

enum class Goal : uint8_t {
  Summaries,    // each output's term count and degree
  Polynomials,  // the same, with its diagram
  FindOne,      // an assignment that makes some output 1, or a proof that there is none
};

enum class Engine : uint8_t { Auto, Lanes, Zdd, Classical, Sat, Rewrite, Simulation };

struct Problem {
  // If there is one, the circuit is the chain's last phase, and the groups are of its operands.
  Chain lead;
  Circuit circuit;
  Grouping groups;
  // Under FindOne: another way to show that some outputs are 0.
  std::vector<Identity> identities;
  bool rewritesFirst = false;
  bool seeksBlocks = false;
  // The input words, if they may be integers.
  Operands operands;
  // Asks for a certificate of the identities, whose axioms are the gates below this node.
  std::optional<uint32_t> certifiedNodes;
  Goal goal = Goal::Summaries;
  Engine engine = Engine::Auto;
  Kernel kernel{};
  size_t threads = 1;
  bool simulateFirst = true;
};

// An output's canonical polynomial. Under FindOne only those proved zero are recorded.
struct Settled {
  Engine engine = Engine::Auto;
  Summary summary;
  std::optional<Diagram> diagram;
  uint64_t steps = 0;
};

struct Witness {
  Engine engine;
  Assignment assignment;
};

// Valid also when solve() throws: it then holds what was settled until then.
struct Solution {
  std::vector<std::optional<Settled>> outputs;
  std::optional<Witness> witness;
  std::optional<std::string> certificate;
  // Whether what SAT settled rests on rewriting too.
  bool hasMergedBlocks = false;
};

// Outputs stay unsettled if there is a witness, or if the chosen engine does not apply to them.
void solve(Problem problem, Solution& solution, Progress& progress, Control& control);

}  // namespace unate
