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
    const Bid refusal = Bid::refuse("it needs a product of two words, of 10 to 140 bits");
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
    const bool isOpening = comparisons_.empty();
    if (isOpening) start();
    for (Comparison& comparison : comparisons_) {
      // The rest of the opening is only for a tree that shows.
      Budget glance(isOpening ? std::min(kGlance, budget.left()) : 0);
      comparison.advance(glance);
      budget.spend(glance.spent());
      if (!isOpening || comparison.isPromising()) comparison.advance(budget);
      if (comparison.witness)
        findings.counterexample = firstCounterexample(problem, {&*comparison.witness, 1}, control);
      if (findings.counterexample) return;
    }
    for (const uint32_t goal : goals_) {
      const auto proves = [&](const Comparison& one) { return one.isProved(goal); };
      if (std::ranges::all_of(comparisons_, proves)) findings.goals.push_back(goal);
    }
    findings.isFinished = std::ranges::all_of(comparisons_, &Comparison::isFinished);
  }

  std::string status() const override {
    const auto open = std::ranges::find_if_not(comparisons_, &Comparison::isFinished);
    if (comparisons_.empty()) return "it had nothing to do";
    return (open == comparisons_.end() ? comparisons_.back() : *open).status();
  }

 private:
  static constexpr Work kGlance = 1000 * kMillisecondOfWork, kOpening = 2 * kGlance;
  static constexpr Work kOpeningPerGate = 100'000;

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
      comparisons_.emplace_back(std::move(part), progress, control);
    }
  }

  std::map<uint32_t, TermId> formulas_;
  std::vector<uint32_t> goals_;
  std::list<Comparison> comparisons_;
};

}  // namespace
}  // namespace unate::trees

namespace unate {

std::unique_ptr<Engine> makeTreesEngine(Workspace& workspace) {
  return std::make_unique<trees::TreesEngine>(workspace);
}

}  // namespace unate
