#include "integer/identity.h"

#include <algorithm>
#include <stdexcept>

namespace unate {

void Identity::validate(const Circuit& circuit) const {
  const auto areBelow = [](const std::vector<uint32_t>& items, size_t limit) {
    return std::ranges::all_of(items, [&](uint32_t item) { return item < limit; });
  };
  bool valid = width > 0 && areBelow(settles, circuit.outputs.size()) &&
               areBelow(literals(), literalOf(circuit.nodeCount()));
  for (const SumWord& word : words) valid = valid && word.freeBits <= word.bits.size();
  for (const auto& [coefficient, factors] : products) {
    valid = valid && areBelow(factors, words.size()) && coefficient.size() >= wordsFor(width) &&
            coefficient.size() == products[0].coefficient.size();
  }
  if (!valid) throw std::invalid_argument("the identity does not fit the circuit");
}

std::vector<Literal> Identity::literals() const {
  std::vector<Literal> all;
  for (const SumWord& word : words) all.insert(all.end(), word.bits.begin(), word.bits.end());
  return all;
}

}  // namespace unate
