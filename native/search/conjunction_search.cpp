#include "search/conjunction_search.h"

#include <algorithm>
#include <array>
#include <numeric>
#include <random>

#include "search/linear_system.h"

namespace unate {
namespace {

constexpr uint8_t kMaxWeight = 15;
constexpr size_t kMaxIdleSteps = 3;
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

// By output: how many of the inputs it reads, or of the first ones if there are very many.
std::vector<uint32_t> supportSizes(const Circuit& circuit, const std::vector<uint32_t>& inputs,
                                   Control& control) {
  constexpr size_t kMaxInputs = 2048;
  std::vector<uint32_t> sizes(circuit.outputs.size());
  const MemoryLease lease(control, circuit.nodeCount() * sizeof(uint64_t));
  std::vector<uint64_t> reads(circuit.nodeCount());
  for (size_t first = 0; first < std::min(inputs.size(), kMaxInputs); first += 64) {
    control.check();
    std::fill_n(reads.begin(), circuit.firstGate(), 0);
    for (size_t at = first; at < std::min(inputs.size(), first + 64); at++)
      reads[inputs[at] + 1] = 1ULL << (at - first);
    for (uint32_t node = circuit.firstGate(); node < reads.size(); node++)
      reads[node] = reads[nodeOf(circuit.left[node])] | reads[nodeOf(circuit.right[node])];
    for (size_t output = 0; output < sizes.size(); output++)
      sizes[output] += std::popcount(reads[nodeOf(circuit.outputs[output])]);
  }
  return sizes;
}

// Drops the unwanted lanes, unless that leaves none.
bool narrow(Block& lanes, const Block& unwanted) {
  Block rest;
  uint64_t any = 0;
  for (size_t word = 0; word < Block::kWords; word++)
    any |= rest.words[word] = lanes.words[word] & ~unwanted.words[word];
  if (any) lanes = rest;
  return any != 0;
}

// Later lanes lie further from the point, so they keep the search moving.
size_t lastLaneOf(const Block& lanes) {
  size_t word = Block::kWords - 1;
  while (!lanes.words[word]) word--;
  return word * 64 + std::bit_width(lanes.words[word]) - 1;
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
  Block failuresOf(size_t condition) const;
  size_t below(size_t limit) { return (random_() >> 32) * limit >> 32; }

  void restart();
  void spreadPoint();
  void evaluate(Budget& budget);
  Trial bestTrial() const;
  void moveTo(size_t lane);
  uint64_t cost() const;

  void reweigh();
  void tryFlips(Budget& budget);
  void meetInOrder(bool isBackward, Budget& budget);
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
  // Those that read few inputs come first: they are the simpler equations, or a word's low bits.
  const std::vector<uint32_t> sizes = supportSizes(circuit, inputs_, control);
  std::vector<uint32_t> order = allOutputs(circuit);
  std::ranges::stable_sort(order, {}, [&](uint32_t output) { return sizes[output]; });
  const std::vector<Program::Value> unsorted = program_.outputs;
  for (size_t at = 0; at < order.size(); at++) program_.outputs[at] = unsorted[order[at]];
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
    const size_t age = steps_ % kStepsPerStart;
    if (age == 0) {
      restart();
      const bool isBackward = below(2);
      meetInOrder(isBackward, budget);
      meetInOrder(!isBackward, budget);
    } else if (age % (kFlipsPerSolution + 1) == 1) {
      solveFor(operands_[turn++ % operands_.size()], budget);
    } else {
      tryFlips(budget);
      moveTo(bestTrial().lane);
      reweigh();
    }
  }
  return variations(budget);
}

Block ConjunctionSearch::failuresOf(size_t condition) const {
  const Program::Value value = program_.outputs[condition];
  Block lanes = slots_[value.slot];
  for (uint64_t& word : lanes.words) word ^= broadcast(!value.inverted);
  return lanes;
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
    const Block fails = failuresOf(condition);
    Block carry{};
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
  for (size_t digit = length; digit-- > 0;) least = 2 * least + !narrow(best, digits[digit]);
  return {lastLaneOf(best), least};
}

void ConjunctionSearch::moveTo(size_t lane) {
  for (uint32_t variable = 0; variable < point_.size(); variable++)
    point_[variable] = getBit(lanesOf(variable).words, lane);
  for (size_t condition = 0; condition < fails_.size(); condition++)
    fails_[condition] = getBit(failuresOf(condition).words, lane);
}

uint64_t ConjunctionSearch::cost() const {
  return std::inner_product(fails_.begin(), fails_.end(), weights_.begin(), uint64_t{0});
}

void ConjunctionSearch::tryFlips(Budget& budget) {
  spreadPoint();
  budget.spend(kWorkPerLane * Block::kPoints);
  uint64_t noise = random_();
  // The first lanes flip each variable alone, as far as half of them go.
  const size_t singles = std::min(point_.size(), Block::kPoints / 2);
  for (size_t lane = 0, first = below(point_.size()); lane < singles; lane++)
    flipBit(lanesOf((first + lane) % point_.size()).words, lane);
  for (size_t lane = singles; lane < Block::kPoints; lane++) {
    for (size_t flips = 1 + lane * kMaxFlips / Block::kPoints; flips > 0; flips--) {
      noise = noise * 6364136223846793005 + 1442695040888963407;
      flipBit(lanesOf((noise >> 32) * point_.size() >> 32).words, lane);
    }
  }
  evaluate(budget);
}

void ConjunctionSearch::reweigh() {
  for (size_t condition = 0; condition < weights_.size(); condition++) {
    uint8_t& weight = weights_[condition];
    if (fails_[condition] && weight < kMaxWeight) weight++;
    if (!fails_[condition] && weight > 1 && steps_ % kStepsPerDecay == 0) weight--;
  }
}

// Meets the conditions from one end, whatever becomes of the rest. A product is set bit by bit in
// this way, since a flip that mends one bit upsets only those beyond it.
void ConjunctionSearch::meetInOrder(bool isBackward, Budget& budget) {
  for (size_t most = 0, idle = 0; idle < kMaxIdleSteps && cost() > 0;) {
    tryFlips(budget);
    Block best;
    std::ranges::fill(best.words, ~0ULL);
    size_t met = 0;
    for (size_t at = 0; at < fails_.size(); at++)
      met += narrow(best, failuresOf(isBackward ? fails_.size() - 1 - at : at)) && met == at;
    moveTo(lastLaneOf(best));
    idle = met > most ? 0 : idle + 1;
    most = std::max(most, met);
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
    const Block fails = failuresOf(condition);
    std::vector<uint64_t> slopes(words);
    for (size_t word = 0; word < words; word++)
      slopes[word] = fails.words[word] ^ broadcast(fails_[condition]);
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
    tryFlips(budget);
    moveTo(bestTrial().lane);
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
