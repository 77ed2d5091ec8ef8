#include "engines/rows/engine.h"

#include <algorithm>
#include <utility>

#include "circuit/assignment.h"
#include "circuit/simulator.h"
#include "engines/rows/reference.h"
#include "engines/rows/samples.h"
#include "problem/falsify.h"
#include "problem/rare_nets.h"
#include "term/evaluate.h"

namespace unate {
namespace {

constexpr size_t kFirstSamples = 128;
// Each takes some fifty gates in the detailed reference.
constexpr size_t kMaxDetailedCells = 70'000;

class RowsEngine : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override {
    const StageScope stage(progress, "guess");
    if (!problem.isCarryless()) operations_ = operationsIn(problem, control);
    if (operations_.empty())
      return Bid::refuse("no goal is about a division or root of unsigned input words");
    return {.opening = kEndlessWork};
  }

  void advance(Budget&, Findings& findings) override {
    const StageScope stage(progress, "guess");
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

  std::string status() const override { return status_; }

 private:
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
    const std::vector<Assignment> samples = samplesFor(
        problem, operation, assumptions_, std::min<size_t>(1024 + 48 * shortRows, 16'384), control);
    const size_t cells = operation.divisor ? plan.digits * divisorWidth : width * width / 8;
    for (const bool isDetailed : {false, true}) {
      if (isDetailed && cells > kMaxDetailedCells) break;
      Recurrence recurrence = recurrenceFor(problem, plan, isDetailed, control);
      const MemoryLease lease(control, recurrence.circuit.nodeCount() * Circuit::kBytesPerNode);
      for (size_t first = 0; first < samples.size(); first += 64)
        std::ranges::copy(lanesOf(samples, first), std::back_inserter(recurrence.samples));
      const Induction induction = induct(
          recurrence, workspace.session.settings.threads, [&] { return findsRareBug(findings); },
          progress, control);
      if (findings.counterexample) return;
      const std::string rows = std::to_string(recurrence.rows.size() - 1);
      if (induction.isProved) {
        status_ = "it proved " + rows + " rows";
        for (const auto& [word, role] : plan.roles)
          findings.lemmas.push_back(
              {isDefined(operation), word, termFor(problem.terms, operation, role)});
        return;
      }
      status_ =
          "the design did not match row " + std::to_string(induction.failedRow) + " of " + rows;
      std::vector<Assignment> candidates;
      for (const InductionCounterexample& counterexample : induction.counterexamples)
        candidates.push_back(inputFor(problem.terms, plan, counterexample));
      findings.counterexample = firstCounterexample(problem, candidates, control);
      if (findings.counterexample) return;
    }
    findings.counterexample = firstCounterexample(problem, samples, control);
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

  bool hasSearched_ = false;
  std::vector<RowOperation> operations_;
  // Those that are about the inputs alone.
  std::vector<TermId> assumptions_;
  std::string status_ = "no output word behaves like a quotient, a root or a remainder";
};

}  // namespace

std::unique_ptr<Engine> makeRowsEngine(Workspace& workspace) {
  return std::make_unique<RowsEngine>(workspace);
}

}  // namespace unate
