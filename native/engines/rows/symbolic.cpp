#include "engines/rows/symbolic.h"

#include <algorithm>
#include <deque>
#include <map>
#include <utility>

#include "circuit/assignment.h"
#include "circuit/integer_gates.h"
#include "dd/bdd_transforms.h"
#include "util/threads.h"

namespace unate {
namespace {

using Edges = std::vector<Bdd::Edge>;

constexpr Bdd::Edge kUnset = ~Bdd::Edge{1};
constexpr size_t kMaxRowNodes = 4'000'000;
constexpr Work kWorkPerNode = 200;
// A root's older digits are only an operand, and lie in their columns.
constexpr size_t kSteeringDigits = 2;

Bdd::Edge edgeAt(const Edges& word, size_t at) { return at < word.size() ? word[at] : 0; }

Edges sumOf(Bdd& bdd, const Edges& x, const Edges& y) {
  Edges sum;
  Bdd::Edge carry = 0;
  for (size_t at = 0; at <= std::max(x.size(), y.size()); at++) {
    const Bdd::Edge parity = bdd.differ(edgeAt(x, at), edgeAt(y, at));
    sum.push_back(bdd.differ(parity, carry));
    carry = bdd.choose(parity, carry, edgeAt(x, at));
  }
  return sum;
}

Bdd::Edge isBelow(Bdd& bdd, const Edges& x, const Edges& y) {
  Bdd::Edge below = 0;
  for (size_t at = 0; at < std::max(x.size(), y.size()); at++)
    below = bdd.choose(bdd.differ(edgeAt(x, at), edgeAt(y, at)), edgeAt(y, at), below);
  return below;
}

Bdd::Edge fitsIn(Bdd& bdd, const Edges& word, size_t width) {
  Bdd::Edge fits = 1;
  for (size_t at = width; at < word.size(); at++) fits = bdd.both(fits, word[at] ^ 1);
  return fits;
}

}  // namespace

class RowSimulator {
 public:
  RowSimulator(const RowSchedule& schedule, size_t memory, Control& control)
      : schedule_(schedule),
        circuit_(schedule.circuit),
        memory_(memory),
        control_(control),
        lease_(control, circuit_.nodeCount() * (RowSchedule::kBytesPerNode + sizeof(Bdd::Edge))),
        columns_(schedule.isRoot() ? schedule.digits + 2 : schedule.divisor.size()),
        firstDigitRank_(2 * columns_ + 1 + schedule.otherInputs.size()),
        functions_(circuit_.nodeCount(), kUnset) {}

  // Throws Bdd::TooLarge.
  SymbolicRun::Outcome run(Budget& budget, Progress& progress) {
    using enum SymbolicRun::Outcome;
    if (firstDigitRank_ + schedule_.digits >= Bdd::kMaxVariables) return TooLarge;
    while (!budget.isSpent()) {
      if (bdd_)
        advance();
      else
        start();
      progress.log("symbolic row ", row_, ": ", bdd_->nodeCount(), " nodes");
      if (!meetsGoals()) return GoalFails;
      if (row_ == schedule_.digits) return Proved;
      progress.done = row_;
      budget.spend(bdd_->nodeCount() * kWorkPerNode);
    }
    return OutOfBudget;
  }

  size_t rowCount() const { return schedule_.digits; }

  // After a goal has failed. The operand is long division read backwards.
  Assignment candidate() const {
    std::vector<uint8_t> values(firstDigitRank_ + schedule_.digits + 1);
    for (const auto& [rank, value] : bdd_->pathToOne(failure_)) values[rank] = value;
    Assignment inputs(circuit_.inputCount);
    for (const auto& [node, rank] : fixedRanks_) inputs[node - 1] = values[rank];
    const BigInteger result =
        BigInteger::fromBits(row_, [&](size_t at) { return values[digitRank(row_ - at, row_)]; });
    const BigInteger remainder =
        BigInteger::fromBits(remainder_.size(), [&](size_t at) { return values[columnRank(at)]; });
    const BigInteger factor = schedule_.isRoot() ? result : valueOfWord(inputs, schedule_.divisor);
    setWord(inputs, schedule_.operand,
            (result * factor + remainder) << (schedule_.digits - row_) * schedule_.bitsPerRow());
    return inputs;
  }

 private:
  // Of the remainder's bit. The rank below it is for the subtrahend.
  static uint32_t columnRank(size_t column) { return uint32_t(2 * column + 2); }

  // Digits count from 1, as rows do.
  uint32_t digitRank(size_t digit, size_t row) const {
    const size_t age = row - digit;
    if (schedule_.isRoot() && age >= kSteeringDigits) return columnRank(age + 1) - 1;
    return uint32_t(firstDigitRank_ + age);
  }

  Bdd::Edge functionOf(Literal literal) const {
    assert(functions_[nodeOf(literal)] != kUnset);
    return functions_[nodeOf(literal)] ^ (literal & 1);
  }

  Edges divisor() const {
    Edges word(schedule_.divisor.size());
    std::ranges::transform(schedule_.divisor, word.begin(), [&](Literal bit) {
      const auto fixed = fixedRanks_.find(nodeOf(bit));
      return fixed == fixedRanks_.end() ? bit : bdd_->variable(fixed->second) ^ (bit & 1);
    });
    return word;
  }

  // The root of the first digits, after some low bits.
  Edges rootAbove(Edges word, size_t digits) const {
    for (size_t digit = digits; digit > 0; digit--)
      word.push_back(bdd_->variable(digitRank(digit, row_)));
    return word;
  }

  // Returns the old manager.
  std::unique_ptr<Bdd> openRow(size_t remainderWidth) {
    std::unique_ptr<Bdd> old = std::exchange(bdd_, std::make_unique<Bdd>(control_));
    bdd_->allow(kMaxRowNodes);
    remainder_.resize(std::min(remainderWidth, columns_));
    for (size_t at = 0; at < remainder_.size(); at++)
      remainder_[at] = bdd_->variable(columnRank(at));
    return old;
  }

  // Gives an input its function. Returns the condition that it agrees with one that it has.
  Bdd::Edge bind(Literal input, Bdd::Edge function) {
    if (functions_[nodeOf(input)] != kUnset) return bdd_->differ(functionOf(input), function) ^ 1;
    functions_[nodeOf(input)] = function ^ (input & 1);
    live_.push_back(nodeOf(input));
    return 1;
  }

  void start() {
    const Bus above = bitsFrom(schedule_.operand, schedule_.digits * schedule_.bitsPerRow());
    openRow(above.size());
    functions_[0] = 0;
    for (size_t at = 0; at < schedule_.divisor.size(); at++) {
      if (const uint32_t node = nodeOf(schedule_.divisor[at]))
        fixedRanks_.emplace(node, columnRank(at) - 1);
    }
    for (size_t at = 0; at < schedule_.otherInputs.size(); at++)
      fixedRanks_.emplace(schedule_.otherInputs[at], 2 * columns_ + 1 + at);
    for (const auto& [node, rank] : fixedRanks_) bind(literalOf(node), bdd_->variable(rank));
    Bdd::Edge constraint = 1;
    for (size_t at = 0; at < above.size(); at++)
      constraint = bdd_->both(constraint, bind(above[at], edgeAt(remainder_, at)));
    constraints_.push_back(constraint);
    evaluateGates();
    assumed_ = functionOf(schedule_.care);
    findCare();
  }

  void advance() {
    const size_t oldWidth = remainder_.size();
    const std::unique_ptr<Bdd> old = openRow(schedule_.isRoot() ? row_ + 2 : oldWidth + 1);
    row_++;
    Edges subtrahend = schedule_.isRoot() ? rootAbove({1, 0}, row_ - 1) : divisor();
    for (Bdd::Edge& bit : subtrahend) bit = bdd_->both(bit, bdd_->variable(digitRank(row_, row_)));
    const Edges minuend = sumOf(*bdd_, remainder_, subtrahend);

    const size_t entering = schedule_.bitsPerRow();
    Edges images(firstDigitRank_ + row_, kUnset);
    for (const auto& [node, rank] : fixedRanks_) images[rank] = bdd_->variable(rank);
    for (size_t digit = 1; digit < row_; digit++)
      images[digitRank(digit, row_ - 1)] = bdd_->variable(digitRank(digit, row_));
    for (size_t at = 0; at < oldWidth; at++)
      images[columnRank(at)] = edgeAt(minuend, entering + at);
    BddComposer carryOver(*old, *bdd_, std::move(images));
    std::erase_if(live_, [&](uint32_t node) {
      const bool isDead = schedule_.lastUses[node] < row_;
      functions_[node] = isDead ? kUnset : carryOver(functions_[node]);
      return isDead;
    });
    assumed_ = carryOver(assumed_);
    while (constraints_.size() > memory_ && row_ > lastExactRow()) constraints_.pop_front();
    for (Bdd::Edge& constraint : constraints_) constraint = carryOver(constraint);

    Bdd::Edge constraint = fitsIn(*bdd_, minuend, entering + oldWidth);
    for (size_t at = 0; at < entering; at++) {
      const Literal input = schedule_.operand[(schedule_.digits - row_) * entering + at];
      constraint = bdd_->both(constraint, bind(input, minuend[at]));
    }
    constraints_.push_back(constraint);
    findCare();
    if (row_ == lastExactRow()) keepFirstDigits();
    evaluateGates();
  }

  // The first rows have few states, so synthesis knows them best and they cost least.
  size_t lastExactRow() const { return 2 * memory_ + 2; }

  // What is known of the digits and the divisor alone stays small in all later rows.
  void keepFirstDigits() {
    std::vector<bool> isHidden(columnRank(columns_));
    for (size_t at = 0; at < columns_; at++) isHidden[columnRank(at)] = true;
    assumed_ = projected(*bdd_, care_, isHidden);
  }

  void findCare() {
    const Bdd::Edge isInRange = schedule_.isRoot()
                                    ? isBelow(*bdd_, rootAbove({0}, row_), remainder_) ^ 1
                                    : isBelow(*bdd_, remainder_, divisor());
    care_ = bdd_->both(assumed_, isInRange);
    for (const Bdd::Edge constraint : constraints_) care_ = bdd_->both(care_, constraint);
  }

  // Outside the care set a net may do anything, and that would pile up from row to row.
  void evaluateGates() {
    BddRestrictor restrict(*bdd_, uint32_t(firstDigitRank_), control_);
    for (const uint32_t node : live_) functions_[node] = restrict(functions_[node], care_);
    for (const uint32_t gate : schedule_.gates[row_]) {
      functions_[gate] = restrict(bdd_->apply(circuit_.isXor[gate], functionOf(circuit_.left[gate]),
                                              functionOf(circuit_.right[gate])),
                                  care_);
      live_.push_back(gate);
    }
  }

  bool meetsGoals() {
    for (const auto& [wire, role, bit] : schedule_.goals[row_]) {
      Bdd::Edge wanted = 0;
      if (role == Role::Remainder)
        wanted = edgeAt(remainder_, bit);
      else if (bit < schedule_.digits)
        wanted = bdd_->variable(digitRank(schedule_.digits - bit, row_));
      failure_ = bdd_->both(care_, bdd_->differ(functionOf(wire), wanted));
      if (failure_ != 0) return false;
    }
    return true;
  }

  const RowSchedule& schedule_;
  const Circuit& circuit_;
  size_t memory_;
  Control& control_;
  MemoryLease lease_;
  size_t columns_, firstDigitRank_;
  // The inputs that are variables of their own in every row.
  std::map<uint32_t, uint32_t> fixedRanks_;

  size_t row_ = 0;
  std::unique_ptr<Bdd> bdd_;
  Edges remainder_;
  // By node. Only the constant and the live nodes have one.
  Edges functions_;
  std::vector<uint32_t> live_;
  // One for each of the last rows.
  std::deque<Bdd::Edge> constraints_;
  Bdd::Edge assumed_ = 1, care_ = 1, failure_ = 0;
};

SymbolicRun::SymbolicRun(const RowSchedule& schedule, size_t memory, Control& control)
    : control_(control), simulator_(std::make_unique<RowSimulator>(schedule, memory, control)) {}

SymbolicRun::~SymbolicRun() = default;

SymbolicRun::Outcome SymbolicRun::advance(Budget& budget, Progress& progress) {
  const StageScope stage(progress, "rows", simulator_->rowCount());
  Outcome outcome = Outcome::TooLarge;
  runTeam(control_, 1, Bdd::kStackBytes, [&](Control&) {
    try {
      outcome = simulator_->run(budget, progress);
    } catch (const Bdd::TooLarge&) {
      outcome = Outcome::TooLarge;
    }
  });
  return outcome;
}

Assignment SymbolicRun::candidate() const { return simulator_->candidate(); }

}  // namespace unate
