#include "engines/integers/engine.h"

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "engines/integers/lifted_case.h"
#include "engines/integers/prover.h"
#include "engines/integers/smt.h"
#include "problem/falsify.h"
#include "util/subprocess.h"

namespace unate::integers {
namespace {

constexpr std::array kEfforts = {
    Effort{.substitutions = 48, .rows = 8, .splits = 3, .work = 60 * kMillisecondOfWork},
    Effort{.substitutions = 400, .rows = 24, .splits = 4, .work = 400 * kMillisecondOfWork},
    Effort{.substitutions = 4000, .rows = 80, .splits = 6, .work = 3000 * kMillisecondOfWork},
};
constexpr unsigned kMaxControlSplits = 6;
// Beyond this, gates that are in no word cell are for the engines that work on gates.
constexpr uint32_t kMaxPlainGates = 60'000;
constexpr Work kWorkPerPlainGate = 100'000;
constexpr size_t kRandomTries = 16;
constexpr size_t kMaxGatesInOpening = 800;

struct OpenCase {
  std::unique_ptr<LiftedCase> lifted;
  unsigned splits = 0;
  // The next of the efforts.
  size_t level = 0;
  // The best of those that came to an end.
  std::optional<size_t> finishedLevel = {};
};

// Z3's work on the first goal of a case.
struct Inquiry {
  Inquiry(const LiftedCase& lifted, const Effort& effort, Control& control)
      : meter(2 * effort.work, control),
        translation(lifted.translate(effort, meter)),
        questions(*translation, lifted.goals[0].condition) {}

  Meter meter;
  std::unique_ptr<Translation> translation;
  Questions questions;
};

class IntegersEngine : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override {
    if (problem.isCarryless()) return Bid::refuse("it needs integer arithmetic");
    if (problem.question != Question::Decide) return Bid::refuse("it writes no certificate");
    const auto computes = [](const WordCell& cell) { return cell.op < CellOp::Less; };
    if (workspace.isForced || std::ranges::any_of(problem.cuts.cells, computes))
      return {.opening = 700 * kMillisecondOfWork, .share = 2};
    if (problem.circuit.gateCount() > kMaxPlainGates)
      return Bid::refuse("the design is large, and has no word-level operators");
    return {.share = 0.5, .firstRound = 2};
  }

  void advance(Budget& budget, Findings& findings) override {
    const StageScope stage(progress, "integers");
    const bool isOpening = !std::exchange(hasBegun_, true);
    if (isOpening && workspace.session.settings.simulates)
      plainFailure_ = randomCounterexample(problem, kRandomTries, control);
    // The search has the first chance at it, since its inputs are easier to read.
    if (plainFailure_ && !isOpening) findings.counterexample = plainFailure_;
    if (plainFailure_) return;
    if (isOpening) begin();
    // A failed attempt on gates is slow, so it waits until its share would have paid for one.
    if (isOpening && !workspace.isForced && cases_[0].lifted->plainGates() > kMaxGatesInOpening)
      debt_ = kWorkPerPlainGate * cases_[0].lifted->plainGates();
    if (isOpening && debt_ > 0) return;
    // An attempt cannot be paused, so what it takes beyond its turn comes off the next ones.
    const Work allowed = budget.left();
    budget.spend(debt_);
    for (dropGoals(); !cases_.empty() && !budget.isSpent() && !findings.counterexample;
         dropGoals()) {
      // Z3 is slow to start, so the other engines have their openings first.
      if (isOpening && cases_.back().level >= 2 && !maySplit(cases_.back())) break;
      step(budget, findings);
    }
    debt_ = budget.spent() - std::min(budget.spent(), allowed);
    for (const uint32_t goal : hoped_) {
      const auto hasIt = [&](const OpenCase& one) {
        return std::ranges::count(one.lifted->goals, goal, &Goal::label) > 0;
      };
      if (std::ranges::none_of(cases_, hasIt)) findings.goals.push_back(goal);
    }
    if (hasUsedZ3_ && !findings.goals.empty()) findings.helpers.insert("z3");
    findings.isFinished = cases_.empty();
  }

  std::string status() const override { return status_; }

 private:
  static bool maySplit(const OpenCase& one) {
    return one.lifted->controlWire() != kFalse && one.splits < kMaxControlSplits;
  }

  void begin() {
    Problem whole = problem;
    whole.goals.clear();
    whole.cuts.instances.clear();
    whole.cuts.registers.clear();
    for (const uint32_t goal : workspace.openGoals()) {
      whole.goals.push_back({problem.goals[goal].condition, goal});
      hoped_.insert(goal);
    }
    cases_.push_back({std::make_unique<LiftedCase>(std::move(whole), control)});
  }

  // Those that it has given up, or that another engine has proved.
  void dropGoals() {
    const std::vector<uint32_t> open = workspace.openGoals();
    std::erase_if(hoped_, [&](uint32_t goal) { return !std::ranges::binary_search(open, goal); });
    const auto isDropped = [&](const Goal& goal) { return !hoped_.contains(goal.label); };
    if (inquiry_ && isDropped(cases_.back().lifted->goals[0])) {
      inquiry_.reset();
      z3_.reset();
    }
    for (OpenCase& one : cases_) std::erase_if(one.lifted->goals, isDropped);
    std::erase_if(cases_, [](const OpenCase& one) { return one.lifted->goals.empty(); });
  }

  void step(Budget& budget, Findings& findings) {
    OpenCase& one = cases_.back();
    // Z3 goes before the last effort, which is slow to fail on a wrong design.
    const bool isZ3Next = one.level >= 2 && one.finishedLevel && !inquiry_;
    if (maySplit(one) && one.level >= (one.finishedLevel && !one.lifted->isSteered() ? 2U : 1U))
      return split(budget);
    if (isZ3Next && !workspace.session.settings.z3Command.empty()) return ask(budget);
    if (inquiry_ && (one.level == kEfforts.size() || waited_ < kEfforts[1].work))
      return listen(budget, findings);
    if (one.level < kEfforts.size()) return attempt(budget);
    giveUp(one.finishedLevel ? "algebra and bounds were not enough, and Z3 is not installed "
                               "(npm install z3-solver)"
                             : "its polynomials grew too large");
  }

  void attempt(Budget& budget) {
    OpenCase& one = cases_.back();
    const size_t level = one.level++;
    Meter meter(kEfforts[level].work, control);
    status_ = "it was looking for bounds";
    std::set<uint32_t> proved;
    try {
      const std::unique_ptr<Translation> values = one.lifted->translate(kEfforts[level], meter);
      for (const Goal& goal : one.lifted->goals) {
        if (proves(*values, goal.condition, kEfforts[level])) proved.insert(goal.label);
      }
      one.finishedLevel = level;
      progress.log("integers: effort ", level, ", after ", one.splits, " splits: ", proved.size(),
                   " of ", one.lifted->goals.size(), " goals, with ",
                   values->system.atomCount() - 1, " unknowns and ", values->system.rows().size(),
                   " inequalities");
    } catch (const Exhausted&) {
      progress.log("integers: effort ", level, ", after ", one.splits, " splits: too much work");
    }
    budget.spend(meter.spent() + 1);
    if (inquiry_ && proved.contains(one.lifted->goals[0].label)) {
      inquiry_.reset();
      z3_.reset();
    }
    std::erase_if(one.lifted->goals, [&](const Goal& goal) { return proved.contains(goal.label); });
    status_ = one.lifted->goals.empty() && cases_.size() == 1
                  ? "algebra and bounds proved its goals"
                  : "algebra and bounds were not enough so far";
  }

  void split(Budget& budget) {
    constexpr Work kWorkPerNode = 200;
    const OpenCase whole = std::move(cases_.back());
    cases_.pop_back();
    for (const Literal value : {0, 1}) {
      Problem part = whole.lifted->assuming(whole.lifted->controlWire() ^ value);
      budget.spend(kWorkPerNode * part.circuit.nodeCount());
      cases_.push_back({std::make_unique<LiftedCase>(std::move(part), control), whole.splits + 1});
    }
  }

  void ask(Budget& budget) {
    const OpenCase& one = cases_.back();
    try {
      inquiry_ =
          std::make_unique<Inquiry>(*one.lifted, kEfforts[one.finishedLevel.value_or(0)], control);
    } catch (const Exhausted&) {
      return giveUp("its polynomials grew too large");
    }
    budget.spend(inquiry_->meter.spent());
    if (!z3_) z3_ = std::make_unique<Subprocess>(workspace.session.settings.z3Command, control);
    z3_->ask(inquiry_->questions.next());
    waited_ = 0;
    status_ = "algebra and bounds were not enough, and Z3 had not answered";
  }

  void listen(Budget& budget, Findings& findings) {
    const Work slice = std::min(budget.left(), 100 * kMillisecondOfWork);
    const std::optional<std::string> answer = z3_->await(double(slice) / 1e9);
    budget.spend(slice);
    waited_ += slice;
    if (z3_->isGone()) return giveUp("Z3 stopped without an answer");
    if (!answer) return;
    progress.counters["z3Questions"]++;
    progress.log("integers: Z3 says ", answer->substr(0, answer->find('\n')));
    const Questions::Verdict verdict = inquiry_->questions.read(*answer);
    if (verdict == Questions::Verdict::Proved) {
      std::vector<Goal>& goals = cases_.back().lifted->goals;
      goals.erase(goals.begin());
      hasUsedZ3_ = true;
      status_ = "Z3 proved what algebra and bounds had left";
      return inquiry_.reset();
    }
    if (verdict == Questions::Verdict::Candidate) {
      const Assignment inputs = inquiry_->questions.inputs(problem.circuit.inputCount);
      findings.counterexample = firstCounterexample(problem, {&inputs, 1}, control);
      if (findings.counterexample) return;
    }
    if (const std::string next = inquiry_->questions.next(); !next.empty()) return z3_->ask(next);
    giveUp("the words allow a failure, but no input was found that shows it");
  }

  void giveUp(const char* why) {
    status_ = why;
    hoped_.erase(cases_.back().lifted->goals[0].label);
    inquiry_.reset();
    z3_.reset();
  }

  bool hasBegun_ = false, hasUsedZ3_ = false;
  std::optional<Assignment> plainFailure_;
  // The goals that hold if they do in every open case.
  std::set<uint32_t> hoped_;
  // It works on the last.
  std::vector<OpenCase> cases_;
  std::unique_ptr<Inquiry> inquiry_;
  std::unique_ptr<Subprocess> z3_;
  Work waited_ = 0, debt_ = 0;
  std::string status_ = "it was raising the design to words";
};

}  // namespace
}  // namespace unate::integers

namespace unate {

std::unique_ptr<Engine> makeIntegersEngine(Workspace& workspace) {
  return std::make_unique<integers::IntegersEngine>(workspace);
}

}  // namespace unate
