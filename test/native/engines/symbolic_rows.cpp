#include "circuit/long_division.h"
#include "engines/rows/symbolic.h"
#include "support/circuits.h"

namespace unate::test {
namespace {

constexpr uint32_t kRowInputs = 9;

uint64_t numberOn(const Bus& word, const Wires& wires) {
  uint64_t number = 0;
  for (size_t at = 0; at < word.size(); at++) number |= uint64_t{wires(word[at])} << at;
  return number;
}

// A small divider or root. Its operands have the constants and repeats that tied inputs leave.
class RowDesign {
 public:
  RowDesign(Random& random, bool isMutant) : isRoot_(random.below(3) == 0) {
    const auto tied = [&](Bus word) {
      for (Literal& bit : word) {
        if (random.below(8) == 0) bit = random.below(literalOf(kRowInputs + 1));
      }
      return word;
    };
    const uint32_t width = random.between(3, isRoot_ ? 8 : 5);
    const Bus operand = tied(inputBus(0, width));
    plan.operation.shift = random.below(3);
    x_ = joined(Bus(plan.operation.shift), operand);
    if (!isRoot_) d_ = tied(inputBus(width, random.between(2, 4)));
    plan.digits = random.between(1, int(x_.size()));

    Circuit circuit = Circuit::withInputs(kRowInputs, 0);
    GateWriter gates(circuit, unlimited());
    const LongDivision whole =
        isRoot_ ? longRoot(gates, x_) : longDivision(gates, x_, d_, plan.digits);
    circuit.outputs = joined(whole.result, whole.remainder);
    if (isMutant) circuit = withRareFault(random, circuit);
    result_ = Bus(circuit.outputs.begin(), circuit.outputs.begin() + std::ssize(whole.result));
    remainder_ = bitsFrom(circuit.outputs, result_.size());
    // A word that has lost its top bit.
    if (Bus& word = random.coin() ? result_ : remainder_;
        isMutant && word.size() > 1 && random.below(10) == 0)
      word.pop_back();

    problem = Problem::about(std::move(circuit), TermGraph(), {});
    TermGraph& terms = problem.terms;
    plan.operation.operand = terms.word(operand);
    if (!isRoot_) plan.operation.divisor = terms.word(d_);
    plan.roles[terms.word(remainder_)] = Role::Remainder;
    checksResult_ = plan.roles.emplace(terms.word(result_), Role::Result).second;
    if (!isRoot_ && random.coin()) {
      leastDivisor_ = random.between(2, 5);
      plan.care = {
          terms.apply(Op::Less, {terms.constant(int64_t(leastDivisor_) - 1), terms.word(d_)})};
    }
  }

  bool failsOn(const Assignment& inputs) const {
    const Wires wires(problem.circuit, inputs);
    const uint64_t x = numberOn(x_, wires);
    const uint64_t d = numberOn(d_, wires);
    if (!isRoot_ && (d < leastDivisor_ || x >= d << plan.digits)) return false;
    uint64_t result = isRoot_ ? 0 : x / d;
    while (isRoot_ && (result + 1) * (result + 1) <= x) result++;
    return (checksResult_ && numberOn(result_, wires) != result) ||
           numberOn(remainder_, wires) != x - result * (isRoot_ ? result : d);
  }

  Problem problem;
  RowPlan plan{};

 private:
  // One gate is inverted where some earlier wires are all 1.
  static Circuit withRareFault(Random& random, const Circuit& right) {
    Circuit wrong = Circuit::withInputs(right.inputCount, 0);
    std::vector<Literal> images = joined({kFalse}, inputBus(0, right.inputCount));
    const uint32_t victim = right.firstGate() + random.below(right.gateCount() + 1);
    for (uint32_t node = right.firstGate(); node < right.nodeCount(); node++) {
      images.push_back(wrong.append(right.isXor[node], imageIn(images, right.left[node]),
                                    imageIn(images, right.right[node])));
      if (node != victim) continue;
      Literal trigger = kTrue;
      for (int count = random.between(0, 5); count > 0; count--)
        trigger = wrong.append(false, trigger, anyWire(random, wrong));
      images.back() = wrong.append(true, images.back(), trigger);
    }
    for (const Literal output : right.outputs) wrong.outputs.push_back(imageIn(images, output));
    return wrong;
  }

  bool isRoot_, checksResult_ = true;
  Bus x_, d_, result_, remainder_;
  uint64_t leastDivisor_ = 1;
};

TEST_CASE("symbolic rows prove just the dividers and roots that are right on every input") {
  using enum SymbolicRun::Outcome;
  size_t wrongCount = 0, shownCount = 0, harmlessCount = 0;
  forSeeds(400, [&](Random& random) {
    const bool isMutant = random.below(8) != 0;
    const RowDesign design(random, isMutant);
    bool isWrong = false;
    for (uint64_t point = 0; point < 1U << kRowInputs && !isWrong; point++)
      isWrong = design.failsOn(assignmentOf(point, kRowInputs));
    const std::optional<RowSchedule> schedule =
        scheduleRows(design.problem, design.plan, unlimited());
    REQUIRE(schedule);
    const bool forgets = random.coin();
    SymbolicRun run(*schedule, forgets ? 1 : schedule->digits, unlimited());
    Progress progress;
    SymbolicRun::Outcome outcome = OutOfBudget;
    while (outcome == OutOfBudget) {
      Budget budget(random.coin() ? 1 : kEndlessWork);
      outcome = run.advance(budget, progress);
    }
    if (isWrong) REQUIRE(outcome == GoalFails);
    if (!isMutant && !forgets) CHECK(outcome == Proved);
    wrongCount += isWrong;
    shownCount += isWrong && design.failsOn(run.candidate());
    harmlessCount += isMutant && outcome == Proved;
  });
  CHECK(wrongCount > 50);
  CHECK(shownCount > 0.9 * double(wrongCount));
  CHECK(harmlessCount > 50);
}

}  // namespace
}  // namespace unate::test
