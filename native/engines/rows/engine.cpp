#include "engines/rows/engine.h"

#include <algorithm>
#include <utility>

#include "circuit/assignment.h"
#include "circuit/simulator.h"
#include "engines/rows/reference.h"
#include "engines/rows/samples.h"
#include "engines/rows/symbolic.h"
#include "problem/falsify.h"
#include "problem/rare_nets.h"
#include "term/evaluate.h"

namespace unate {
namespace {

constexpr size_t kFirstSamples = 128;
// Each takes some fifty gates in the detailed reference.
constexpr size_t kMaxDetailedCells = 70'000;
// Symbolic simulation takes time with the cube of the width. Up to this size, that is less
// than an induction may waste.
constexpr size_t kMaxSmallCells = 4200;
constexpr Work kSymbolicOpening = 1000 * kMillisecondOfWork;
constexpr size_t kLongMemory = 3;

// Whether an induction goes on when a row needs large diagrams.
enum class Patience : uint8_t { Little, Much };

class RowsEngine : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override {
    const StageScope stage(progress, "guess");
    if (!problem.isCarryless()) operations_ = operationsIn(problem, control);
    if (operations_.empty())
      return Bid::refuse("no goal is about a division or root of unsigned input words");
    return {.opening = kEndlessWork, .share = 8};
  }

  void advance(Budget& budget, Findings& findings) override {
    const StageScope stage(progress, "guess");
    if (!std::exchange(hasOpened_, true))
      open(findings);
    else if (run_)
      goOnSymbolically(budget, findings);
    else if (std::exchange(owesPatience_, false))
      settlesByInduction(Patience::Much, findings);
    findings.isFinished = !findings.lemmas.empty() || (!run_ && !owesPatience_);
  }

  std::string status() const override { return status_; }

 private:
  void open(Findings& findings) {
    std::ranges::copy_if(problem.assumptions, std::back_inserter(assumptions_),
                         [&](TermId assumption) { return problem.isAboutInputs(assumption); });
    for (const RowOperation& operation : operations_) {
      const std::vector<Assignment> few =
          samplesFor(problem, operation, assumptions_, kFirstSamples, control);
      if (few.size() < kFirstSamples) continue;
      // A design that is nothing like it is left to the random search, which ignores assumptions.
      if (assumptions_.empty() && rolesOf(operation, {few[0], few[1]}).empty()) continue;
      findings.counterexample = firstCounterexample(problem, few, control);
      if (findings.counterexample) return;
      RowPlan plan{operation, 0, rolesOf(operation, few), careFor(operation)};
      if (plan.roles.empty()) continue;
      status_ = "it was looking for the rows";
      if (!operation.divisor || findDigits(plan, few)) prove(plan, findings);
      return;
    }
  }

  // The words that match the operation on all samples.
  std::map<TermId, Role> rolesOf(const RowOperation& operation,
                                 const std::vector<Assignment>& samples) {
    const std::array wanted = {termFor(problem.terms, operation, Role::Result),
                               termFor(problem.terms, operation, Role::Remainder)};
    std::vector<TermId> roots(wanted.begin(), wanted.end());
    std::vector<std::pair<TermId, Role>> matches;
    for (const TermId word : designWordsOf(problem)) {
      roots.push_back(word);
      matches.insert(matches.end(), {{word, Role::Result}, {word, Role::Remainder}});
    }
    Evaluator values(problem.terms, roots);
    Simulator simulator(problem.circuit, control);
    for (size_t at = 0; at < samples.size() && !matches.empty(); at++) {
      if (at % 64 == 0) {
        simulator.setInputs(lanesOf(samples, at));
        simulator.run();
      }
      values.run([&](Literal wire) { return simulator.value(wire) >> (at % 64) & 1; }, control);
      std::erase_if(matches, [&](const auto& match) {
        return values[match.first] != values[wanted[size_t(match.second)]];
      });
    }
    return {matches.begin(), matches.end()};
  }

  // A row sees the dividend only through the state, so it cannot use what is assumed of that.
  std::vector<TermId> careFor(const RowOperation& operation) const {
    const std::vector<uint8_t> isDividend =
        markCone(problem.circuit, problem.terms[operation.operand].bits);
    std::vector<TermId> care = assumptions_;
    std::erase_if(care, [&](TermId assumption) {
      return std::ranges::any_of(problem.terms.wiresOf({&assumption, 1}), [&](Literal wire) {
        return wire > kTrue && isDividend[nodeOf(wire)];
      });
    });
    return care;
  }

  TermId isDefined(const RowOperation& operation) {
    TermGraph& terms = problem.terms;
    if (!operation.divisor) return terms.truth(true);
    return terms.apply(Op::Not, {terms.apply(Op::Equal, {*operation.divisor, terms.constant(0)})});
  }

  // The fewest that hold the quotient on every allowed input. This starts the induction.
  bool findDigits(RowPlan& plan, const std::vector<Assignment>& samples) {
    TermGraph& terms = problem.terms;
    const TermId divisor = plan.operation.divisor.value_or(0);
    const auto lengthAt = [&](const Assignment& inputs) {
      const BigInteger d = terms.isConstant(divisor) ? terms[divisor].value
                                                     : valueOfWord(inputs, terms[divisor].bits);
      return ((valueOfWord(inputs, terms[plan.operation.operand].bits) << plan.operation.shift) / d)
          .bitLength();
    };
    plan.digits = 1;
    for (const Assignment& sample : samples) plan.digits = std::max(plan.digits, lengthAt(sample));
    const TermId x = terms.scaled(plan.operation.operand, plan.operation.shift);
    while (plan.digits < terms.bounds(x).width()) {
      const TermId fits = terms.apply(Op::Less, {x, terms.scaled(divisor, plan.digits)});
      const TermId defined = isDefined(plan.operation);
      Problem question = Problem::about(Circuit::withInputs(problem.circuit.inputCount, 0), terms,
                                        {fits}, problem.operands);
      question.assumptions = assumptions_;
      question.assumptions.push_back(defined);
      const Solution answer = workspace.session.decide(std::move(question), "sat");
      if (!answer.counterexample) return answer.isProved();
      plan.digits = lengthAt(answer.counterexample->inputs);
    }
    return true;
  }

  void prove(const RowPlan& plan, Findings& findings) {
    const RowOperation& operation = plan.operation;
    const size_t width = problem.terms.bounds(operation.operand).width() + operation.shift;
    const size_t divisorWidth =
        operation.divisor ? problem.terms.bounds(*operation.divisor).width() : 0;
    // Rows that are shorter than the divisor act only when it is short too, which takes more
    // samples.
    const bool hasDivisorWord = operation.divisor && !problem.terms.isConstant(*operation.divisor);
    const size_t shortRows =
        hasDivisorWord ? divisorWidth - std::min(divisorWidth, width - plan.digits) : 0;
    samples_ = samplesFor(problem, operation, assumptions_,
                          std::min<size_t>(1024 + 48 * shortRows, 16'384), control);
    cells_ = operation.divisor ? plan.digits * divisorWidth : width * width / 8;
    plan_ = plan;
    if (settlesByInduction(isSmall() ? Patience::Little : Patience::Much, findings)) return;
    findings.counterexample = firstCounterexample(problem, samples_, control);
    if (findings.counterexample || findsRareBug(findings)) return;
    owesPatience_ = isSmall();
    schedule_ = scheduleRows(problem, plan, control);
    if (schedule_) run_.emplace(*schedule_, memory_, control);
    Budget opening(isSmall() ? kSymbolicOpening : 0);
    goOnSymbolically(opening, findings);
  }

  bool isSmall() const { return cells_ <= kMaxSmallCells; }

  bool settlesByInduction(Patience patience, Findings& findings) {
    return settlesAgainst(recurrenceFor(problem, plan_, false, control), patience, findings) ||
           (cells_ <= kMaxDetailedCells &&
            settlesAgainst(recurrenceFor(problem, plan_, true, control), patience, findings));
  }

  bool settlesAgainst(Recurrence recurrence, Patience patience, Findings& findings) {
    const MemoryLease lease(control, recurrence.circuit.nodeCount() * Circuit::kBytesPerNode);
    for (size_t first = 0; first < samples_.size(); first += 64)
      std::ranges::copy(lanesOf(samples_, first), std::back_inserter(recurrence.samples));
    const auto givesUp = [&] { return findsRareBug(findings) || patience == Patience::Little; };
    const Induction induction =
        induct(recurrence, workspace.session.settings.threads, givesUp, progress, control);
    if (findings.counterexample) return true;
    const std::string rows = std::to_string(recurrence.rows.size() - 1);
    if (induction.isProved) {
      conclude("it proved " + rows + " rows", findings);
      return true;
    }
    status_ = "the design did not match row " + std::to_string(induction.failedRow) + " of " + rows;
    std::vector<Assignment> candidates;
    candidates.reserve(induction.counterexamples.size());
    for (const InductionCounterexample& counterexample : induction.counterexamples)
      candidates.push_back(inputFor(problem.terms, plan_, counterexample));
    findings.counterexample = firstCounterexample(problem, candidates, control);
    return findings.counterexample.has_value();
  }

  void goOnSymbolically(Budget& budget, Findings& findings) {
    using enum SymbolicRun::Outcome;
    while (run_) {
      const SymbolicRun::Outcome outcome = run_->advance(budget, progress);
      if (outcome == OutOfBudget) return;
      if (outcome == Proved) conclude("it simulated all rows symbolically", findings);
      if (outcome == GoalFails)
        findings.counterexample =
            firstCounterexample(problem, std::array{run_->candidate()}, control);
      run_.reset();
      if (outcome == Proved || findings.counterexample) return;
      // It failed in a state that cannot occur.
      if (outcome == GoalFails && std::exchange(memory_, kLongMemory) != kLongMemory)
        run_.emplace(*schedule_, memory_, control);
    }
  }

  void conclude(std::string status, Findings& findings) {
    status_ = std::move(status);
    for (const auto& [word, role] : plan_.roles)
      findings.lemmas.push_back(
          {isDefined(plan_.operation), word, termFor(problem.terms, plan_.operation, role)});
  }

  // A row that reads nets from all over the design is more often a bug than worth its diagrams.
  bool findsRareBug(Findings& findings) {
    const Settings& settings = workspace.session.settings;
    if (std::exchange(hasSearched_, true) || !settings.simulates) return false;
    Budget budget(200 * kMillisecondOfWork);
    findings.counterexample =
        RareNetSearch(problem, settings.kernel, control).advance(RareNetSearch::Reach::All, budget);
    return findings.counterexample.has_value();
  }

  std::vector<RowOperation> operations_;
  // Those that are about the inputs alone.
  std::vector<TermId> assumptions_;
  bool hasOpened_ = false, hasSearched_ = false;
  // Whether the induction is still to be tried with larger diagrams.
  bool owesPatience_ = false;
  RowPlan plan_{};
  std::vector<Assignment> samples_;
  // The full adders of the array.
  size_t cells_ = 0;
  std::optional<RowSchedule> schedule_;
  size_t memory_ = 1;
  std::optional<SymbolicRun> run_;
  std::string status_ = "no output word behaves like a quotient, a root or a remainder";
};

}  // namespace

std::unique_ptr<Engine> makeRowsEngine(Workspace& workspace) {
  return std::make_unique<RowsEngine>(workspace);
}

}  // namespace unate
