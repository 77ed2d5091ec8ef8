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

std::optional<Assignment> searchAmong(const Circuit& circuit, const std::vector<uint64_t>& samples,
                                      Control& control) {
  if (samples.empty()) return std::nullopt;
  Prober prober(circuit, control);
  for (size_t first = 0; circuit.inputCount > 0 && first + circuit.inputCount <= samples.size();
       first += circuit.inputCount) {
    for (uint32_t index = 0; index < circuit.inputCount; index++) prober.input(index) = samples[first + index];
    if (auto found = prober.probe()) return found;
  }
  return std::nullopt;
}

}  // namespace unate
