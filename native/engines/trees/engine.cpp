#include "engines/trees/engine.h"

#include <algorithm>
#include <list>

#include "engines/trees/common_formula.h"
#include "engines/trees/comparison.h"
#include "problem/falsify.h"

namespace unate::trees {
namespace {

class TreesEngine : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override {
    constexpr size_t kMaxGuesses = 4;
    constexpr uint32_t kMaxGates = 1'000'000;
    Bid refusal = Bid::refuse("it needs a product of two words, of 10 to 140 bits");
    if (problem.question != Question::Decide || problem.isCarryless() ||
        problem.circuit.gateCount() > kMaxGates)
      return refusal;
    // A formula that multiplies the design's outputs, as a divider's does, has no tree in it.
    const std::optional<TermId> term = firstProductTerm(problem);
    const bool multiplies =
        term ? problem.isAboutInputs(*term) : firstProductCell(problem).has_value();
    const std::vector<uint32_t> open = workspace.openGoals();
    for (size_t at = 0; !multiplies && at < open.size() && open.size() <= kMaxGuesses; at++) {
      if (const auto formula =
              guessCommonFormula(problem, problem.goals[open[at]].condition, control))
        formulas_[open[at]] = *formula;
    }
    if (!multiplies && formulas_.empty()) return refusal;
    return {.opening = kOpening + kOpeningPerGate * problem.circuit.gateCount(), .share = 4};
  }

  void advance(Budget& budget, Findings& findings) override {
    const bool isOpening = sides_.empty();
    if (isOpening) start();
    for (Side& side : sides_) {
      while (!budget.isSpent() && !side.isFinished()) {
        // The rest of the opening is only for a tree that shows.
        if (isOpening && side.slices > 0 && !side.greedy.isPromising()) break;
        advanceOnce(side, budget, findings);
        if (findings.counterexample) return;
      }
    }
    for (const uint32_t goal : goals_) {
      const auto proves = [&](const Side& side) {
        return side.greedy.isProved(goal) || (side.careful && side.careful->isProved(goal));
      };
      if (std::ranges::all_of(sides_, proves)) findings.goals.push_back(goal);
    }
    findings.isFinished = std::ranges::all_of(sides_, &Side::isFinished);
  }

  std::string status() const override {
    if (sides_.empty()) return "it had nothing to do";
    const auto open = std::ranges::find_if_not(sides_, &Side::isFinished);
    const Side& side = open == sides_.end() ? sides_.back() : *open;
    return (side.careful && side.careful->isFinished() ? *side.careful : side.greedy).status();
  }

 private:
  static constexpr Work kSlice = 1000 * kMillisecondOfWork, kOpening = 3 * kSlice;
  static constexpr Work kOpeningPerGate = 100'000;

  // Goals that one miter decides. If the greedy tree is not soon proved, another is built beside
  // it.
  struct Side {
    Side(Problem asked, Progress& progress, Control& control)
        : problem(std::move(asked)), greedy(problem, Search::Greedy, progress, control) {}
    bool isFinished() const { return greedy.isFinished() || (careful && careful->isFinished()); }

    Problem problem;
    Comparison greedy;
    std::optional<Comparison> careful;
    size_t slices = 0;
  };

  void advanceOnce(Side& side, Budget& budget, Findings& findings) {
    const bool isCareful = side.slices++ % 2 == 0 && side.slices > 1 && side.greedy.hasDoubts();
    if (isCareful && !side.careful)
      side.careful.emplace(side.problem, Search::WithLookahead, progress, control);
    Comparison& comparison = isCareful ? *side.careful : side.greedy;
    Budget own(std::min(kSlice + kOpeningPerGate / 4 * problem.circuit.gateCount(), budget.left()));
    comparison.advance(own);
    budget.spend(own.spent());
    if (comparison.witness)
      findings.counterexample = firstCounterexample(problem, {&*comparison.witness, 1}, control);
  }

  // With a common formula, each side is compared with that.
  void start() {
    for (const uint32_t goal : workspace.openGoals()) {
      if (formulas_.empty() || formulas_.contains(goal)) goals_.push_back(goal);
    }
    for (size_t side = 0; side < (formulas_.empty() ? 1 : 2); side++) {
      Problem part = problem;
      part.goals.clear();
      for (const uint32_t goal : goals_) {
        TermId condition = problem.goals[goal].condition;
        if (!formulas_.empty()) {
          condition =
              part.terms.apply(Op::Equal, {part.terms[condition].operands[side], formulas_[goal]});
        }
        part.goals.push_back({condition, goal});
      }
      sides_.emplace_back(std::move(part), progress, control);
    }
  }

  std::map<uint32_t, TermId> formulas_;
  std::vector<uint32_t> goals_;
  std::list<Side> sides_;
};

}  // namespace
}  // namespace unate::trees

namespace unate {

std::unique_ptr<Engine> makeTreesEngine(Workspace& workspace) {
  return std::make_unique<trees::TreesEngine>(workspace);
}

}  // namespace unate
