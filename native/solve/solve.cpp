#include "solve/solve.h"

#include <algorithm>
#include <utility>

#include "passes/propagate.h"
#include "passes/unroll.h"
#include "problem/falsify.h"
#include "solve/portfolio.h"

namespace unate {
namespace {

using Outcome = std::optional<Counterexample>;

// Each split on a control pin may double the work, and a formula's guards could do so without end.
constexpr unsigned kMaxControlSplits = 5;
constexpr size_t kMaxGuardSplits = 512;

// What a case hands down to its own cases.
struct Inherited {
  std::string engine;
  unsigned controlSplits = 0;
};

// Each method takes a problem whose goals are open in the ledger, and closes those that it proves.
class Solver {
 public:
  // An allowance pays for every turn of every case.
  Solver(Session& session, Solution& solution, Budget* allowance = nullptr)
      : session_(session),
        progress_(session.progress),
        control_(session.control),
        ledger_(solution),
        allowance_(allowance) {}

  void run(Problem problem, const std::string& engine) {
    ledger_.open(problem.goals);
    const bool takesPasses = problem.question == Question::Decide;
    ledger_.solution.counterexample = takesPasses ? decide(std::move(problem), {engine})
                                                  : decideUnrolled(std::move(problem), {engine});
    if (hasRunOutOfMemory_ && !ledger_.solution.counterexample && !ledger_.solution.isProved())
      throw Stopped(StopReason::Memory);
  }

 private:
  // Constants and guards come before unrolling, so that they dissolve control logic there too.
  Outcome decide(Problem problem, const Inherited& inherited) {
    control_.check();
    tidyGoals(problem);
    if (problem.goals.empty()) return std::nullopt;
    const std::optional<std::vector<TiedInput>> found = findTiedInputs(problem, control_);
    if (!found) {
      ledger_.close(problem.goals);
      return std::nullopt;
    }
    if (const std::vector<TiedInput>& ties = *found; !ties.empty()) {
      {
        const StageScope stage(progress_, "simplify");
        tieInputs(problem, ties, control_);
      }
      progress_.log("propagate: the assumptions tie ", ties.size(), " input bits");
      progress_.counters["tiedInputs"] += double(ties.size());
      Outcome outcome = decide(std::move(problem), inherited);
      if (outcome) applyTies(outcome->inputs, ties);
      return outcome;
    }
    if (Split split = guardSplits_ < kMaxGuardSplits ? splitOnGuards(problem) : Split();
        !split.empty()) {
      guardSplits_++;
      return decideCases(std::move(problem), std::move(split), "a guard of the formulas",
                         inherited);
    }
    if (!problem.designs.empty()) return decideUnrolled(std::move(problem), inherited);
    if (Outcome outcome = tryWithoutAssumptions(problem, inherited)) return outcome;
    return runEngines(std::move(problem), inherited);
  }

  // Takes conjunctions apart, and closes the goals that are plainly true.
  void tidyGoals(Problem& problem) {
    const TermGraph& terms = problem.terms;
    std::erase_if(problem.assumptions, [&](TermId assumption) { return terms.isTrue(assumption); });
    std::vector<Goal> parts;
    for (std::vector<Goal> pending(problem.goals.rbegin(), problem.goals.rend());
         !pending.empty();) {
      const Goal goal = pending.back();
      const Term& term = terms[goal.condition];
      pending.pop_back();
      if (term.op == Op::And) {
        for (const TermId part : term.operands) pending.push_back({part, goal.label});
      } else if (!terms.isTrue(goal.condition)) {
        parts.push_back(goal);
      }
    }
    ledger_.open(parts);
    ledger_.close(std::exchange(problem.goals, std::move(parts)));
  }

  Outcome decideCases(Problem problem, Split split, const char* cause, const Inherited& inherited) {
    std::erase_if(split, [](const SplitCase& one) { return one.goals.empty(); });
    progress_.log("split: ", split.size(), " cases, on ", cause);
    progress_.counters["splits"]++;
    for (const SplitCase& one : split) ledger_.open(one.goals);
    ledger_.close(problem.goals);
    const MemoryLease lease(control_, problem.circuit.nodeCount() * Circuit::kBytesPerNode);
    for (SplitCase& one : split) {
      Problem part = &one == &split.back() ? std::exchange(problem, Problem()) : problem;
      part.goals = std::move(one.goals);
      part.assumptions.push_back(one.assumption);
      if (Outcome outcome = decide(std::move(part), inherited)) return outcome;
    }
    return std::nullopt;
  }

  Outcome decideUnrolled(Problem problem, const Inherited& inherited) {
    const bool mayLoop = inherited.engine == "auto" || inherited.engine == "lanes";
    if (mayLoop && isWorthLooping(problem, control_)) {
      Problem looped = problem;
      expand(looped, Loops::Kept);
      if (Outcome outcome = tryWithoutAssumptions(looped, inherited)) return outcome;
      if (Outcome outcome = tryUntil(UINT32_MAX, looped, inherited)) return outcome;
      // The labels tell which are proved, since the terms are no longer the same.
      keepGoalsOf(looped, problem);
      if (problem.goals.empty()) return std::nullopt;
    }
    const uint32_t operandCount = problem.operandCount;
    const std::vector<FreeInput> freeInputs = expand(problem, Loops::Unrolled);
    if (problem.asksForPolynomials()) ledger_.solution.freeInputs = freeInputs;
    Outcome outcome = problem.question == Question::Decide
                          ? decide(std::move(problem), inherited)
                          : tryUntil(UINT32_MAX, problem, inherited);
    if (outcome) splitOffFreeInputs(*outcome, operandCount, freeInputs);
    return outcome;
  }

  // Leaves all goals whose label is still open in `attempt`.
  void keepGoalsOf(const Problem& attempt, Problem& problem) {
    std::erase_if(problem.goals, [&](const Goal& goal) {
      return std::ranges::count(attempt.goals, goal.label, &Goal::label) == 0;
    });
    ledger_.open(problem.goals);
    ledger_.close(attempt.goals);
  }

  std::vector<FreeInput> expand(Problem& problem, Loops loops) {
    const bool isClocked = std::ranges::any_of(
        problem.designs, [](const Design& design) { return design.intervals.size() > 1; });
    const StageScope stage(progress_, isClocked ? "unroll" : "spec");
    std::vector<FreeInput> freeInputs = unroll(problem, loops, control_);
    if (isClocked) {
      progress_.log("unroll: ", problem.circuit.gateCount(), " gates, ", freeInputs.size(),
                    " free inputs, ", problem.prefix.size(), " phases before them");
    }
    return freeInputs;
  }

  // An assumption such as `a != 0` ruins a degree bound, and the goals often hold without it. The
  // engines for integers leave assumptions aside by themselves.
  Outcome tryWithoutAssumptions(Problem& problem, const Inherited& inherited) {
    const auto computes = [&](TermId part) {
      return problem.terms[part].sort == Sort::Integer && !problem.terms[part].operands.empty();
    };
    std::vector<TermId> assumptions = std::exchange(problem.assumptions, {});
    const bool mayHelp =
        !assumptions.empty() && !problem.goals.empty() &&
        (problem.isCarryless() ||
         std::ranges::none_of(problem.terms.partsOf(problem.conditions()), computes));
    if (mayHelp) progress_.log("trying without the assumptions");
    Outcome outcome =
        mayHelp ? tryUntil(problem.prefix.empty() ? 0 : UINT32_MAX, problem, inherited) : Outcome();
    problem.assumptions = std::move(assumptions);
    const bool isReal = outcome && firstCounterexample(problem, {&outcome->inputs, 1}, control_);
    return isReal ? outcome : std::nullopt;
  }

  // Runs the engines to the end of a round, and leaves the problem with its open goals.
  Outcome tryUntil(unsigned lastRound, Problem& problem, const Inherited& inherited) {
    Portfolio portfolio(problem, inherited.engine, session_, ledger_);
    portfolio.allowance = allowance_;
    while (!(portfolio.round() >= lastRound && portfolio.isRoundOver()) && portfolio.takeTurn()) {
      // A lemma with a condition makes cases, which are for the full attempt.
      if (!portfolio.lemmas.empty() && !problem.terms.isTrue(portfolio.lemmas[0].condition)) break;
    }
    hasRunOutOfMemory_ |= portfolio.hasRunOutOfMemory;
    problem.goals = goalsAt(problem, portfolio.openGoals());
    return std::move(portfolio.counterexample);
  }

  Outcome runEngines(Problem problem, Inherited inherited) {
    Split split;
    const char* cause = nullptr;
    {
      Portfolio portfolio(problem, inherited.engine, session_, ledger_);
      portfolio.allowance = allowance_;
      bool maySplit = inherited.engine == "auto" && inherited.controlSplits < kMaxControlSplits;
      while (split.empty() && portfolio.takeTurn()) {
        const bool isStalled = maySplit && portfolio.round() > 0 && portfolio.isRoundOver();
        if (portfolio.counterexample || (portfolio.lemmas.empty() && !isStalled)) continue;
        std::vector<Goal> all =
            std::exchange(problem.goals, goalsAt(problem, portfolio.openGoals()));
        if (!portfolio.lemmas.empty()) {
          split = splitOnLemmas(problem, portfolio.lemmas);
          cause = "lemmas";
        }
        if (!split.empty()) {
          for (const Goal& goal : split[0].goals) ledger_.credit(goal, portfolio.lemmasEngine);
          // What the lemmas leave over is no longer of the chosen engine's kind.
          inherited.engine = "auto";
        } else if (isStalled && !problem.goals.empty()) {
          const StageScope stage(progress_, "simplify");
          split = splitOnControlPin(problem, control_);
          cause = "a control pin";
          maySplit = false;
          inherited.controlSplits += !split.empty();
        }
        if (split.empty()) problem.goals = std::move(all);
      }
      hasRunOutOfMemory_ |= portfolio.hasRunOutOfMemory;
      if (split.empty()) return std::move(portfolio.counterexample);
    }
    return decideCases(std::move(problem), std::move(split), cause, inherited);
  }

  static std::vector<Goal> goalsAt(const Problem& problem, const std::vector<uint32_t>& indices) {
    std::vector<Goal> goals;
    goals.reserve(indices.size());
    for (const uint32_t index : indices) goals.push_back(problem.goals[index]);
    return goals;
  }

  Session& session_;
  Progress& progress_;
  Control& control_;
  Ledger ledger_;
  Budget* allowance_;
  size_t guardSplits_ = 0;
  bool hasRunOutOfMemory_ = false;
};

}  // namespace

Solution SolverSession::decide(Problem problem, const std::string& engine) {
  const bool wasVerbose = std::exchange(progress.isVerbose, false);
  progress.counters["sideQuestions"]++;
  Solution solution;
  Solver(*this, solution).run(std::move(problem), engine);
  progress.isVerbose = wasVerbose;
  return solution;
}

Solution SolverSession::decideWithin(Problem problem, Budget& budget) {
  Solution solution;
  Solver(*this, solution, &budget).run(std::move(problem), settings.engine);
  return solution;
}

Solution SolverSession::attempt(Problem problem, const std::string& engine, Budget& budget) {
  // By then the engine has had a turn with all that is left.
  constexpr unsigned kLastRound = 2;
  Settings alone = settings;
  alone.simulates = false;
  SolverSession nested(alone, progress, control);
  nested.isNested = true;
  const bool wasVerbose = std::exchange(progress.isVerbose, false);
  progress.counters["sideQuestions"]++;
  Solution solution;
  Ledger ledger(solution);
  ledger.open(problem.goals);
  Portfolio portfolio(problem, engine, nested, ledger);
  portfolio.allowance = &budget;
  while (!budget.isSpent() && portfolio.round() < kLastRound && portfolio.takeTurn()) continue;
  solution.counterexample = std::move(portfolio.counterexample);
  progress.isVerbose = wasVerbose;
  return solution;
}

void solve(Problem problem, const Settings& settings, Solution& solution, Progress& progress,
           Control& control) {
  if (problem.asksForPolynomials()) {
    solution.reductions.resize(problem.observed.size());
    problem.goals.assign(!problem.observed.empty(), {problem.terms.truth(true), 0});
  }
  SolverSession session(settings, progress, control);
  Solver(session, solution).run(std::move(problem), settings.engine);
}

}  // namespace unate
