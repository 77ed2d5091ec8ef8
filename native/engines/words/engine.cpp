#include "engines/words/engine.h"

#include <algorithm>
#include <utility>

#include "circuit/assignment.h"
#include "engines/words/circuit_words.h"
#include "problem/falsify.h"

namespace unate {
namespace {

// Terms as polynomials in the input words.
class TermPolynomials {
 public:
  TermPolynomials(const TermGraph& terms, CircuitWords& words, WordAlgebra& algebra)
      : terms_(terms), words_(words), algebra_(algebra) {}

  // It is 0 just where the goal holds. Nothing if the goal is no equation of polynomials.
  std::optional<WordPolynomial> differenceOf(TermId goal) {
    if (terms_[goal].op != Op::Equal) return std::nullopt;
    std::optional<WordPolynomial> left = of(terms_[goal].operands[0]);
    const std::optional<WordPolynomial> right = left ? of(terms_[goal].operands[1]) : left;
    return left && right ? std::optional(sumOf(std::move(*left), *right)) : std::nullopt;
  }

 private:
  std::optional<WordPolynomial> of(TermId id) {
    const auto known = known_.find(id);
    return known != known_.end() ? known->second : known_[id] = compute(terms_[id]);
  }

  // An integer stands for the element that its bits spell.
  std::optional<WordPolynomial> compute(const Term& term) {
    if (term.op == Op::Word && term.sort == Sort::Integer && !term.isSigned)
      return words_.polynomialOf(term.bits);
    if (term.sort != Sort::Field) return std::nullopt;
    if (term.op == Op::Constant) return constantPolynomial(term.value);
    if (term.op != Op::Cast && term.op != Op::Power && term.op != Op::Sum && term.op != Op::Product)
      return std::nullopt;
    std::optional<WordPolynomial> value = of(term.operands[0]);
    if (value && term.op == Op::Power) return algebra_.power(*value, term.value);
    for (size_t at = 1; value && at < term.operands.size(); at++) {
      const std::optional<WordPolynomial> next = of(term.operands[at]);
      if (!next) return std::nullopt;
      value =
          term.op == Op::Sum ? sumOf(std::move(*value), *next) : algebra_.multiply(*value, *next);
    }
    return value;
  }

  const TermGraph& terms_;
  CircuitWords& words_;
  WordAlgebra& algebra_;
  std::map<TermId, std::optional<WordPolynomial>> known_;
};

// Whether a formula multiplies more than two words, as Horner's rule does.
bool chainsProducts(const Problem& problem) {
  const TermGraph& terms = problem.terms;
  std::map<TermId, size_t> degrees;
  for (const TermId part : terms.partsOf(problem.conditions())) {
    const Term& term = terms[part];
    size_t degree = term.op == Op::Word;
    for (const TermId operand : term.operands) {
      degree =
          term.op == Op::Product ? degree + degrees[operand] : std::max(degree, degrees[operand]);
    }
    if (degree > 2) return true;
    degrees[part] = degree;
  }
  return false;
}

class WordsEngine : public Engine {
 public:
  using Engine::Engine;

  Bid bid() override {
    const Field* field = problem.terms.field().get();
    if (!field || !field->isIrreducible()) return Bid::refuse("it needs a field");
    if (!problem.cuts.instances.empty() || workspace.isForced) return {.opening = kEndlessWork};
    if (problem.cuts.registers.empty())
      return Bid::refuse("no module or register is as wide as the field");
    // A run of low degree is quicker as it is.
    isEarly_ = chainsProducts(problem);
    return {.opening = isEarly_ ? kEndlessWork : 0, .share = 1};
  }

  void advance(Budget&, Findings& findings) override {
    const StageScope stage(progress, "words");
    // A plain bug is for the search, whose inputs are easier to read.
    if (std::exchange(isEarly_, false) && randomCounterexample(problem, kRandomTries, control))
      return;
    findings.isFinished = true;
    std::any& memory = workspace.session.memory["words"];
    if (!memory.has_value())
      memory = std::make_shared<Composer>(problem, kDefaultMaxTerms, workspace.session);
    Composer& composer = *std::any_cast<std::shared_ptr<Composer>&>(memory);
    const bool hasSuspects = !problem.cuts.instances.empty() && composer.hasSuspects();
    findings.modules = composer.reports();
    if (hasSuspects) findings.counterexample = randomCounterexample(problem, kRandomTries, control);
    if (findings.counterexample) return;
    compose(composer, findings);
    findings.modules = composer.reports();
  }

  std::string status() const override { return status_; }

 private:
  // The input words that the formulas name, and then the others.
  std::vector<Bus> variables() const {
    std::vector<Bus> words;
    const auto add = [&](const Bus& word) {
      if (word.size() <= problem.terms.field()->degree() && std::ranges::max(word) > kTrue &&
          std::ranges::count(words, word) == 0)
        words.push_back(word);
    };
    for (const TermId part : problem.terms.partsOf(problem.conditions())) {
      const Term& term = problem.terms[part];
      if (term.op == Op::Word && term.sort == Sort::Integer && problem.isAboutInputs(part))
        add(term.bits);
    }
    for (const std::vector<uint32_t>& operand : problem.operands) {
      Bus word;
      for (const uint32_t input : operand) word.push_back(problem.valueOfInput(input));
      if (words.size() < kMaxVariables) add(word);
    }
    return words;
  }

  void compose(Composer& composer, Findings& findings) {
    WordAlgebra& algebra = composer.algebra;
    const std::vector<Bus> inputs = variables();
    CircuitWords words(problem.circuit, inputs, problem.cuts, composer);
    TermPolynomials polynomials(problem.terms, words, algebra);
    std::vector<WordPoint> points;
    std::vector<uint32_t> proved;
    status_ = "the composed polynomials equal the formulas";
    for (const uint32_t goal : workspace.openGoals()) {
      std::optional<WordPolynomial> difference =
          polynomials.differenceOf(problem.goals[goal].condition);
      if (!difference) {
        status_ = "a word has no short polynomial, so the design was taken flat";
      } else if (const WordPolynomial rest = algebra.simplify(*difference, inputs.size());
                 rest.empty()) {
        proved.push_back(goal);
      } else {
        status_ = "the composed polynomial differs from the formula's, but showed no bug";
        if (auto point = pointWhereNonZero(rest, inputs.size(), algebra))
          points.push_back(std::move(*point));
      }
    }
    for (const Deviation& deviation : words.deviations) {
      status_ = "a block leaves its polynomial on some inputs, but that showed no bug";
      points.push_back(pointToward(deviation, inputs.size(), algebra));
    }
    if (words.deviations.empty() && !proved.empty()) {
      findings.goals = std::move(proved);
      findings.helpers = composer.engines;
    }
    std::vector<Assignment> candidates;
    candidates.reserve(points.size());
    for (const WordPoint& point : points) candidates.push_back(assignmentFor(inputs, point));
    findings.counterexample = firstCounterexample(problem, candidates, control);
  }

  Assignment assignmentFor(const std::vector<Bus>& words, const WordPoint& point) const {
    Assignment inputs(problem.circuit.inputCount);
    for (size_t at = words.size(); at-- > 0;)
      setWord(inputs, words[at], problem.terms.field()->bitsOf(point[at]));
    return inputs;
  }

  static constexpr size_t kRandomTries = 4;
  static constexpr size_t kMaxVariables = 1024;

  bool isEarly_ = false;
  std::string status_ = "it was proving the blocks";
};

}  // namespace

std::unique_ptr<Engine> makeWordsEngine(Workspace& workspace) {
  return std::make_unique<WordsEngine>(workspace);
}

}  // namespace unate
