#include "engines/simulation/engine.h"

#include <algorithm>

#include "circuit/plain_bounds.h"
#include "problem/falsify.h"
#include "problem/rare_nets.h"
#include "search/random_search.h"

namespace unate {
namespace {

class QuickSearch : public Engine {
 public:
  using Engine::Engine;

  // One run through a loop costs as much as a proof of low degree, so that goes first.
  Bid bid() override {
    return problem.prefix.empty() ? Bid{.opening = kEndlessWork} : Bid{.share = 1};
  }

  void advance(Budget&, Findings& findings) override {
    findings.counterexample = problem.prefix.empty() ? searchMiter() : searchLoop();
    findings.isFinished = true;
  }

  std::string status() const override { return "random and extreme inputs showed no bug"; }

 private:
  std::optional<Assignment> searchMiter() {
    constexpr size_t kRandomRounds = 2;
    constexpr size_t kCornerRounds = 4;
    constexpr size_t kMaxNodesOnSpeculation = 200'000;
    const Miter& miter = workspace.miter();
    const Circuit& circuit = miter.circuit();
    const StageScope stage(progress, "search");
    if (auto found = searchRandomly(circuit, kRandomRounds, control)) return found;
    if (circuit.nodeCount() > kMaxNodesOnSpeculation && !speaksOfIntegers()) return std::nullopt;
    if (auto found = searchExtremes(circuit, miter.integerOperands(), control)) return found;
    return searchCorners(circuit, miter.integerOperands(), kCornerRounds, control);
  }

  // Two designs that are only compared may as well be a field's, which has no carries to test.
  bool speaksOfIntegers() const {
    return std::ranges::any_of(problem.terms.partsOf(problem.conditions()), [&](TermId part) {
      return problem.terms[part].sort == Sort::Integer && !problem.terms[part].operands.empty();
    });
  }

  std::optional<Assignment> searchLoop() {
    constexpr size_t kTries = 8;
    const StageScope stage(progress, "search");
    return randomCounterexample(problem, kTries, control);
  }
};

class DeepSearch : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override { return {.share = 1}; }

  void advance(Budget&, Findings& findings) override {
    constexpr size_t kRandomRounds = 64;
    // Rounds times nodes.
    constexpr size_t kCornerWork = 50'000'000;
    findings.isFinished = true;
    Miter& miter = workspace.miter();
    const Circuit cone = coneOf(miter.structural(), workspace.openOutputs(), control);
    const StageScope stage(progress, "search");
    std::optional<Assignment>& found = findings.counterexample;
    found = searchRandomly(cone, kRandomRounds, control);
    if (!found) {
      found = searchCorners(cone, miter.integerOperands(),
                            std::clamp<size_t>(kCornerWork / cone.nodeCount(), 8, 512), control);
    }
  }

  std::string status() const override { return "long carries showed no bug"; }
};

class AimedSearch : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override { return {.opening = 300 * kMillisecondOfWork, .share = 2}; }

  void advance(Budget& budget, Findings& findings) override {
    constexpr Work kLastTurn = 300 * kMillisecondOfWork;
    // After this a bug is unlikely, and a long proof should not pay for the search.
    constexpr Work kEagerWork = 1000 * kMillisecondOfWork;
    const StageScope stage(progress, "search");
    const bool isOpening = !search_;
    // A quadratic output that is not always 0 is 1 on a quarter of the inputs.
    findings.isFinished = isOpening && (!hasRareNets(problem, control) ||
                                        isPlainlyQuadratic(workspace.miter().structural()));
    if (findings.isFinished) return;
    if (isOpening) search_.emplace(problem, workspace.session.settings.kernel, control);
    // A chosen engine is soon left without a rival, and a job ends when the others give up.
    const bool isLast = !isOpening && (workspace.isForced || budget.isEndless());
    const Work share = isLast ? kLastTurn : budget.left() / (spent_ < kEagerWork ? 1 : 16);
    // An attempt cannot be paused, so what it takes beyond its turn comes off the next ones.
    Budget turn(share);
    turn.spend(debt_);
    findings.counterexample = search_->advance(
        isOpening ? RareNetSearch::Reach::Suspects : RareNetSearch::Reach::All, turn);
    findings.isFinished = isLast || search_->isFinished();
    budget.spend(turn.spent() - debt_);
    spent_ += turn.spent() - debt_;
    debt_ = turn.spent() - std::min(turn.spent(), share);
  }

  std::string status() const override { return "nets that are seldom 1 showed no bug"; }

 private:
  std::optional<RareNetSearch> search_;
  Work spent_ = 0, debt_ = 0;
};

}  // namespace

std::unique_ptr<Engine> makeQuickSearch(Workspace& workspace) {
  return std::make_unique<QuickSearch>(workspace);
}

std::unique_ptr<Engine> makeDeepSearch(Workspace& workspace) {
  return std::make_unique<DeepSearch>(workspace);
}

std::unique_ptr<Engine> makeAimedSearch(Workspace& workspace) {
  return std::make_unique<AimedSearch>(workspace);
}

}  // namespace unate
