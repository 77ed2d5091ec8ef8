#include "engines/trees/common_formula.h"

#include <algorithm>
#include <random>

#include "circuit/simulator.h"

namespace unate::trees {

std::optional<TermId> guessCommonFormula(Problem& problem, TermId goal, Control& control) {
  constexpr size_t kMinWidth = 8, kMaxOperands = 6, kLanes = 32;
  TermGraph& terms = problem.terms;
  const auto isWord = [&](TermId side) {
    return terms[side].op == Op::Word && !terms[side].isSigned &&
           terms[side].bits.size() >= kMinWidth;
  };
  if (terms[goal].op != Op::Equal || !std::ranges::all_of(terms[goal].operands, isWord))
    return std::nullopt;
  const Bus result = terms[terms[goal].operands[0]].bits;
  std::vector<Bus> words;
  for (const std::vector<uint32_t>& operand : problem.operands) {
    if (operand.size() < kMinWidth / 2) continue;
    Bus& word = words.emplace_back();
    for (const uint32_t input : operand) word.push_back(problem.valueOfInput(input));
  }
  if (words.size() > kMaxOperands) return std::nullopt;

  std::mt19937_64 random(1);
  Simulator simulator(problem.circuit, control);
  for (uint32_t input = 0; input < problem.circuit.inputCount; input++)
    simulator.input(input) = random();
  simulator.run();
  // Each word twice: unsigned, then signed. The last is 0.
  const size_t none = 2 * words.size();
  const auto valueOf = [&](size_t at, size_t lane) {
    if (at == none) return BigInteger();
    const Bus& word = words[at / 2];
    const BigInteger value = simulator.valueOf(word, lane);
    const bool isNegative = at % 2 == 1 && value.bit(word.size() - 1);
    return isNegative ? value - BigInteger::powerOfTwo(word.size()) : value;
  };
  const auto termOf = [&](size_t at) {
    return at == none ? terms.constant(0) : terms.word(words[at / 2], at % 2 == 1);
  };
  const auto fits = [&](size_t x, size_t y, size_t addend, size_t shift) {
    for (size_t lane = 0; lane < kLanes; lane++) {
      const BigInteger value = valueOf(x, lane) * valueOf(y, lane) + valueOf(addend, lane);
      if ((value >> shift).lowBits(result.size()) != simulator.valueOf(result, lane)) return false;
    }
    return true;
  };
  for (size_t y = 0; y < none; y++) {
    for (size_t x = 0; x <= y; x++) {
      const size_t width = words[x / 2].size() + words[y / 2].size();
      for (size_t addend = 0; addend <= none; addend++) {
        // Its lowest bits, or its highest.
        for (const size_t shift : {size_t{0}, width - std::min(width, result.size())}) {
          if (!fits(x, y, addend, shift)) continue;
          const TermId product = terms.apply(Op::Product, {termOf(x), termOf(y)});
          const TermId sum = terms.apply(Op::Sum, {product, termOf(addend)});
          const auto twoTo = [&](size_t bits) {
            return terms.constant(BigInteger::powerOfTwo(bits));
          };
          return terms.apply(Op::Remainder, {terms.apply(Op::Quotient, {sum, twoTo(shift)}),
                                             twoTo(result.size())});
        }
      }
    }
  }
  return std::nullopt;
}

}  // namespace unate::trees
