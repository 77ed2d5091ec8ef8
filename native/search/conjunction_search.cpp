#include "search/conjunction_search.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <random>

#include "search/linear_system.h"

namespace unate {
namespace {

constexpr uint8_t kMaxWeight = 15;
constexpr size_t kStepsPerDecay = 4;
constexpr size_t kFlipsPerSolution = 6;
constexpr size_t kRunsPerSolution = 8;
constexpr size_t kStepsPerStart = 256;
constexpr size_t kMaxFlips = 5;
constexpr Work kWorkPerInstruction = 4;
constexpr Work kWorkPerCondition = 100;
constexpr Work kWorkPerLane = 10;

std::vector<uint32_t> inputsReadBy(const Circuit& circuit) {
  const std::vector<uint8_t> isRead = markCone(circuit, circuit.outputs);
  std::vector<uint32_t> inputs;
  for (uint32_t input = 0; input < circuit.inputCount; input++) {
    if (isRead[input + 1]) inputs.push_back(input);
  }
  return inputs;
}

class ConjunctionSearch {
 public:
  ConjunctionSearch(const Circuit& circuit, const Operands& operands, const Kernel& kernel,
                    uint64_t seed, Control& control);

  std::optional<std::vector<uint64_t>> run(size_t steps, Budget& budget);

 private:
  // A variable is an input that some condition reads.
  using Variables = std::vector<uint32_t>;

  struct Trial {
    size_t lane;
    uint64_t cost;
  };

  Block& lanesOf(uint32_t variable) { return slots_[Program::kFirstInput + variable]; }
  uint64_t failuresOf(size_t condition, size_t word) const;
  size_t below(size_t limit) { return (random_() >> 32) * limit >> 32; }

  void restart();
  void spreadPoint();
  void evaluate(Budget& budget);
  Trial bestTrial() const;
  void moveTo(size_t lane);
  uint64_t cost() const;

  void flipSome(Budget& budget);
  void solveFor(Variables variables, Budget& budget);
  std::vector<uint64_t> variations(Budget& budget);

  const Kernel& kernel_;
  Control& control_;
  // By variable.
  std::vector<uint32_t> inputs_;
  std::vector<Variables> operands_;
  Program program_;
  MemoryLease lease_;
  std::vector<Block> slots_;
  std::mt19937_64 random_;

  // Where it stands, by variable, and how that fares, by condition.
  Assignment point_;
  std::vector<uint8_t> fails_;
  std::vector<uint8_t> weights_;
  size_t steps_ = 0;
};

ConjunctionSearch::ConjunctionSearch(const Circuit& circuit, const Operands& operands,
                                     const Kernel& kernel, uint64_t seed, Control& control)
    : kernel_(kernel),
      control_(control),
      inputs_(inputsReadBy(circuit)),
      program_(compile(circuit, inputs_, control)),
      lease_(control,
             program_.slotCount * sizeof(Block) + program_.code.size() * sizeof(Instruction)),
      slots_(program_.slotCount),
      random_(seed),
      point_(inputs_.size()),
      fails_(circuit.outputs.size(), 1),
      weights_(circuit.outputs.size(), 1) {
  std::ranges::fill(slots_[Program::kOnes].words, ~0ULL);
  for (const std::vector<uint32_t>& word : operands) {
    Variables variables;
    for (const uint32_t input : word) {
      const auto found = std::ranges::lower_bound(inputs_, input);
      if (found != inputs_.end() && *found == input) variables.push_back(found - inputs_.begin());
    }
    if (variables.size() > 1) operands_.push_back(std::move(variables));
  }
  Variables& all = operands_.emplace_back(inputs_.size());
  std::iota(all.begin(), all.end(), 0);
}

std::optional<std::vector<uint64_t>> ConjunctionSearch::run(size_t steps, Budget& budget) {
  assert(!inputs_.empty());
  for (size_t turn = below(operands_.size()); cost() > 0; steps_++) {
    if (steps_ == steps) return std::nullopt;
    if (steps_ % kStepsPerStart == 0) restart();
    if (steps_ % kStepsPerStart % (kFlipsPerSolution + 1) == kFlipsPerSolution) {
      solveFor(operands_[turn++ % operands_.size()], budget);
    } else {
      flipSome(budget);
    }
  }
  return variations(budget);
}

uint64_t ConjunctionSearch::failuresOf(size_t condition, size_t word) const {
  const Program::Value value = program_.outputs[condition];
  return slots_[value.slot].words[word] ^ broadcast(!value.inverted);
}

// The conditions' values are not known until the next step, so all count as failing.
void ConjunctionSearch::restart() {
  std::ranges::generate(point_, [&] { return random_() & 1; });
  std::ranges::fill(fails_, 1);
  std::ranges::fill(weights_, 1);
}

void ConjunctionSearch::spreadPoint() {
  for (uint32_t variable = 0; variable < point_.size(); variable++)
    std::ranges::fill(lanesOf(variable).words, broadcast(point_[variable]));
}

void ConjunctionSearch::evaluate(Budget& budget) {
  control_.check();
  budget.spend(kWorkPerInstruction * (program_.code.size() + 2 * point_.size()) +
               kWorkPerCondition * fails_.size());
  kernel_.run(program_.code, slots_.data());
}

// The sums of the failing conditions' weights are kept with one block for each binary digit.
ConjunctionSearch::Trial ConjunctionSearch::bestTrial() const {
  std::array<Block, 24> digits;
  const size_t length = std::bit_width(std::accumulate(weights_.begin(), weights_.end(), 0U));
  assert(length <= digits.size());
  std::fill_n(digits.begin(), length, Block{});
  size_t most = 0;
  for (size_t condition = 0; condition < weights_.size(); condition++) {
    most += weights_[condition];
    Block fails, carry{};
    for (size_t word = 0; word < Block::kWords; word++)
      fails.words[word] = failuresOf(condition, word);
    for (size_t digit = 0; most >> digit; digit++) {
      const uint64_t isAdded = broadcast(weights_[condition] >> digit & 1);
      for (size_t word = 0; word < Block::kWords; word++) {
        const uint64_t x = digits[digit].words[word], y = fails.words[word] & isAdded;
        digits[digit].words[word] = x ^ y ^ carry.words[word];
        carry.words[word] = (x & y) | ((x ^ y) & carry.words[word]);
      }
    }
  }
  Block best;
  std::ranges::fill(best.words, ~0ULL);
  uint64_t least = 0;
  for (size_t digit = length; digit-- > 0;) {
    Block lower;
    uint64_t any = 0;
    for (size_t word = 0; word < Block::kWords; word++)
      any |= lower.words[word] = best.words[word] & ~digits[digit].words[word];
    if (any) best = lower;
    least = 2 * least + !any;
  }
  // The last, since later lanes lie further from the point.
  size_t word = Block::kWords - 1;
  while (!best.words[word]) word--;
  return {word * 64 + std::bit_width(best.words[word]) - 1, least};
}

void ConjunctionSearch::moveTo(size_t lane) {
  for (uint32_t variable = 0; variable < point_.size(); variable++)
    point_[variable] = getBit(lanesOf(variable).words, lane);
  for (size_t condition = 0; condition < fails_.size(); condition++)
    fails_[condition] = failuresOf(condition, lane / 64) >> lane % 64 & 1;
}

uint64_t ConjunctionSearch::cost() const {
  return std::inner_product(fails_.begin(), fails_.end(), weights_.begin(), uint64_t{0});
}

void ConjunctionSearch::flipSome(Budget& budget) {
  spreadPoint();
  budget.spend(kWorkPerLane * Block::kPoints);
  uint64_t noise = random_();
  for (size_t lane = 0; lane < Block::kPoints; lane++) {
    for (size_t flips = 1 + lane * kMaxFlips / Block::kPoints; flips > 0; flips--) {
      noise = noise * 6364136223846793005 + 1442695040888963407;
      flipBit(lanesOf((noise >> 32) * point_.size() >> 32).words, lane);
    }
  }
  evaluate(budget);
  moveTo(bestTrial().lane);
  for (size_t condition = 0; condition < weights_.size(); condition++) {
    uint8_t& weight = weights_[condition];
    if (fails_[condition] && weight < kMaxWeight) weight++;
    if (!fails_[condition] && weight > 1 && steps_ % kStepsPerDecay == 0) weight--;
  }
}

// The slopes come from flipping each variable alone. Conditions that are not affine are left to
// chance, so it tries many solutions.
void ConjunctionSearch::solveFor(Variables variables, Budget& budget) {
  for (size_t at = 1; at < variables.size(); at++)
    std::swap(variables[at], variables[below(at + 1)]);
  variables.resize(std::min(variables.size(), Block::kPoints));
  spreadPoint();
  for (size_t at = 0; at < variables.size(); at++) flipBit(lanesOf(variables[at]).words, at);
  evaluate(budget);

  const size_t words = wordsFor(variables.size());
  LinearSystem system;
  for (size_t condition = 0; condition < fails_.size(); condition++) {
    std::vector<uint64_t> slopes(words);
    for (size_t word = 0; word < words; word++)
      slopes[word] = failuresOf(condition, word) ^ broadcast(fails_[condition]);
    system.add(std::move(slopes), fails_[condition]);
  }
  const size_t rank = std::min(fails_.size(), variables.size());
  budget.spend(rank * (fails_.size() * words + Block::kWords * variables.size()));

  std::vector<uint64_t> changes(variables.size());
  const auto solve = [&] {
    std::ranges::generate(changes, std::ref(random_));
    system.solve(changes);
  };
  spreadPoint();
  for (size_t word = 0; word < Block::kWords; word++) {
    solve();
    for (size_t at = 0; at < variables.size(); at++)
      lanesOf(variables[at]).words[word] ^= changes[at];
  }
  solve();
  for (size_t run = 0; run < kRunsPerSolution && cost() > 0; run++) {
    evaluate(budget);
    const Trial best = bestTrial();
    if (best.cost <= cost()) moveTo(best.lane);
    // The sum of three solutions is another.
    for (size_t at = 0; at < variables.size(); at++) {
      const uint64_t shift = broadcast((changes[at] >> run ^ changes[at] >> (run + 1)) & 1);
      for (uint64_t& word : lanesOf(variables[at]).words) word ^= shift;
    }
  }
}

// A walk among the solutions, since the bug may show on only some of them.
std::vector<uint64_t> ConjunctionSearch::variations(Budget& budget) {
  constexpr size_t kSteps = 8;
  std::vector<uint64_t> lanes(program_.inputCount);
  std::ranges::generate(lanes, std::ref(random_));
  for (size_t step = 0; step < kSteps; step++) {
    const uint64_t later = ~lowMask(step * 64 / kSteps);
    for (uint32_t variable = 0; variable < point_.size(); variable++) {
      uint64_t& input = lanes[inputs_[variable]];
      input = (input & ~later) | (broadcast(point_[variable]) & later);
    }
    flipSome(budget);
  }
  return lanes;
}

}  // namespace

std::optional<std::vector<uint64_t>> searchConjunction(const Circuit& circuit,
                                                       const Operands& operands, size_t steps,
                                                       uint64_t seed, const Kernel& kernel,
                                                       Budget& budget, Control& control) {
  return ConjunctionSearch(circuit, operands, kernel, seed, control).run(steps, budget);
}

}  // namespace unate
