// Finds bugs that hide behind a net which simulation never saw change, such as a wide AND.
//
// A proof from guesses fails at such a net, because it looks constant and is not. So each is set to
// 1 in turn, by SAT or by local search, and the goals are tried on the inputs that do it.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "problem/problem.h"
#include "sat/circuit_solver.h"
#include "search/conjunction_search.h"
#include "search/net_census.h"
#include "search/prober.h"

namespace unate {

class RareNetSearch {
 public:
  // The designs must be unrolled. It looks at their gates alone, and not at the formulas'.
  RareNetSearch(const Problem& problem, const Kernel& kernel, Control& control);

  // How far it goes: after the nets that look like no part of the arithmetic, or after all.
  enum class Reach : uint8_t { Suspects, All };

  // A counterexample.
  std::optional<Assignment> advance(Reach reach, Budget& budget);
  bool isFinished() const { return hasSurveyed_ && targets_.empty(); }

 private:
  struct Target {
    Literal literal;
    float ownBits;
    uint8_t failures = 0;
    // Of its conditions, once it has been tried.
    uint32_t gates = 0;
  };

  enum class Result : uint8_t { Set, Constant, Failed };

  std::optional<Assignment> survey(Budget& budget);
  std::optional<Assignment> probe(Budget& budget);
  double rankOf(Target target) const;
  void enqueue(Target target);
  std::optional<Assignment> attack(Budget& budget);
  // These leave the inputs that they find in the simulator.
  Result askSolver(Target target, Budget& budget);
  Result searchLocally(Target& target, Budget& budget);

  const Problem& problem_;
  const Kernel& kernel_;
  Control& control_;
  Circuit circuit_;
  MemoryLease lease_;
  Prober prober_;
  CircuitSolver solver_;
  NetCensus census_;
  // The nets that it still watches, and by node, in how many probes each was 1.
  std::vector<RareNet> watched_;
  std::vector<uint8_t> hits_;
  std::multimap<double, Target> targets_;
  bool hasSurveyed_ = false;
  // Whichever settled the last target goes first.
  bool prefersSolver_ = false;
  // The questions that the solver may still fail on. It is no use on a tangle of XORs.
  size_t solverCredit_;
};

// Whether the designs have an AND that random inputs leave at 0. It is much quicker than a search.
bool hasRareNets(const Problem& problem, Control& control);

}  // namespace unate
