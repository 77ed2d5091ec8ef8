#include "search/random_search.h"

#include "search/prober.h"

namespace unate {

std::optional<Assignment> searchRandomly(const Circuit& circuit, size_t rounds, Control& control) {
  Prober prober(circuit, control);
  for (size_t round = 0; round < rounds; round++) {
    prober.randomiseInputs();
    if (round % 2 == 0) prober.skewInputs();
    if (auto found = prober.probe()) return found;
  }
  return std::nullopt;
}

}  // namespace unate
